import { code, type Code, type Codemod, defineCodemod, type File, type NodeOfType, type Project } from 'regraft';
import { dropsUnusedImports } from './parts/elision.ts';

type Statement = NodeOfType<'ImportDeclaration'>;

const codemod: Codemod = defineCodemod({
  name: 'merge-duplicate-imports',
  description: 'Joins imports of one module into one statement, keeping the order in which modules load.',
  transform(file, project) {
    const groups = new Map<string, Statement[]>();
    for (const node of file.program.body) {
      if (node.type !== 'ImportDeclaration' || node.phase) continue;
      // The two scripts of a component are apart.
      const script = file.source.lastIndexOf('<script', node.start);
      const key = [node.source.value, node.importKind, script, ...node.attributes.map(file.text)].join('\0');
      groups.set(key, [...(groups.get(key) ?? []), node]);
    }
    for (const statements of groups.values()) if (statements.length > 1) merge(file, project, statements);
  },
  examples: [
    {
      before:
        "import { a } from 'x';\nimport { other } from 'y';\nimport b, { c as d } from 'x';\nuse(a, b, d, other);",
      after: "import b, { a, c as d } from 'x';\nimport { other } from 'y';\nuse(a, b, d, other);",
    },
    {
      name: 'a namespace, and types beside values',
      before: "import * as x from 'x';\nimport { a } from 'x';\nimport type { T } from 'x';\nuse(x, a as T);",
    },
    { name: 'a comment', before: "import { a } from 'x';\nimport {\n  b,\n  // c,\n} from 'x';\nuse(a, b);" },
    {
      name: 'TypeScript loads the module where a value is imported',
      before: "import { T } from 'x';\nimport 'setup';\nimport { a } from 'x';\nuse(a as T);",
      after: "import 'setup';\nimport { a, T } from 'x';\nuse(a as T);",
    },
  ],
});
export default codemod;

function merge(file: File, project: Project, statements: readonly Statement[]): void {
  const loads = (statement: Statement): boolean =>
    !dropsUnusedImports(file, project) ||
    statement.specifiers.length === 0 ||
    file.names
      .declared(statement)
      .some(({ uses, markupUses }) => markupUses.length > 0 || uses.some(({ isType }) => !isType));
  const hasNames = ({ specifiers }: Statement): boolean =>
    specifiers.length > 0 && specifiers.every(({ type }) => type !== 'ImportNamespaceSpecifier');
  const named = statements.filter(hasNames);
  const host = named.find(loads) ?? named[0];
  if (!host) return;
  const guests = statements.filter((statement) => {
    const { leading, trailing } = file.comments.of(statement);
    const isRedundant = statement.specifiers.length === 0 && statement.start > host.start && loads(host);
    const hasComment = leading.length + trailing.length + file.comments.all(statement).length > 0;
    return statement !== host && (hasNames(statement) || isRedundant) && !hasComment;
  });
  if (!guests[0]) return;

  file.report(guests[0], `\`${host.source.value}\` is imported more than once.`, {
    fix() {
      const items = guests.flatMap(({ specifiers }) => specifiers);
      const takesDefault = host.importKind !== 'type' && host.specifiers[0]!.type !== 'ImportDefaultSpecifier';
      const first = takesDefault ? items.find(({ type }) => type === 'ImportDefaultSpecifier') : undefined;
      const rest = items
        .filter((item) => item !== first)
        .map((item): Code => (item.type === 'ImportSpecifier' ? item : `default as ${item.local.name}`));
      const [own] = host.specifiers;
      const afterKeyword = host.start + 'import'.length;
      if (first) file.replaceText({ start: afterKeyword, end: afterKeyword }, ` ${first.local.name},`);
      // `import type A, { B }` is not allowed.
      if (host.importKind === 'type' && own?.type === 'ImportDefaultSpecifier') {
        file.replace(host, code`import type { default as ${own.local.name}, ${rest} } from ${host.source};`);
      } else for (const item of rest) file.insertInto(host, 'specifiers', item);
      for (const guest of guests) file.remove(guest);
    },
  });
}
