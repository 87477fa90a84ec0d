import { code, type Codemod, defineCodemod, type File, type Node, type NodeOfType, type Project } from 'regraft';
import { dropsUnusedImports, jsxFactories } from './parts/elision.ts';

type Statement = NodeOfType<'ImportDeclaration'>;
type Item = Statement['specifiers'][number];

const codemod: Codemod = defineCodemod({
  name: 'type-imports',
  description: 'Marks with `type` the imports that are used as types alone.',
  files: ['!*.d.{ts,mts,cts}'],
  transform(file, project) {
    if (!file.isTypeScript) return;
    // The compiler then turns the types of decorated members into values.
    if (project.compilerOptions(file.path)['emitDecoratorMetadata'] && file.find('Decorator').length > 0) return;
    const factories = jsxFactories(file, project);
    for (const node of file.program.body) {
      if (node.type !== 'ImportDeclaration' || node.importKind === 'type' || node.phase || node.attributes.length > 0)
        continue;
      const types = node.specifiers.filter(
        (item) => !isMarked(item) && !factories.includes(item.local.name) && isOnlyType(file, item),
      );
      if (types.length > 0) mark(file, project, node, types);
    }
  },
  examples: [
    {
      before: "import { A, type B } from 'a';\nimport C, { D, e } from 'c';\nlet x: A | B | C | D = e;",
      after:
        "import type { A, B } from 'a';\nimport type C from 'c';\nimport { type D, e } from 'c';\nlet x: A | B | C | D = e;",
    },
    {
      name: 'a module that is loaded today still is',
      before: {
        'tsconfig.json': '{ "compilerOptions": { "verbatimModuleSyntax": true } }',
        'a.ts': 'export class A {}\nregister(A);',
        'b.ts': "import { A } from './a.js';\nlet a: A;",
      },
      after: { 'b.ts': "import { type A } from './a.js';\nlet a: A;" },
    },
    { name: 'JSX uses its factory', before: "import React from 'react';\nconst a: React.ReactNode = <p />;" },
  ],
});
export default codemod;

function isMarked(item: Item): boolean {
  return item.type === 'ImportSpecifier' && item.importKind === 'type';
}

function isOnlyType(file: File, item: Item): boolean {
  const { uses = [], markupUses = [], identifiers = [] } = file.names.bindingOf(item.local) ?? {};
  // `import a = b.c` may not start from a name that was imported as a type.
  const isErased = ({ node, isType }: { node: Node; isType: boolean }): boolean =>
    isType && !file.closest(node, 'TSImportEqualsDeclaration');
  return uses.length > 0 && markupUses.length === 0 && identifiers.length === 1 && uses.every(isErased);
}

function mark(file: File, project: Project, statement: Statement, types: readonly Item[]): void {
  const { specifiers, source } = statement;
  const target = project.resolve(source.value, file.path);
  const mustLoad =
    !dropsUnusedImports(file, project) && (target === undefined || project.loadingHasSideEffects(target));
  const named = specifiers.filter(({ type }) => type === 'ImportSpecifier');
  const isOneClause = specifiers.length === 1 || named.length === specifiers.length;
  const whole = !mustLoad && isOneClause && specifiers.every((item) => types.includes(item) || isMarked(item));
  // A default or a namespace has no mark of its own, and needs a statement to itself.
  const apart =
    whole || specifiers.length === 1
      ? []
      : types.filter((item) => !named.includes(item)).slice(0, specifiers.length - 1);
  const inline = whole ? [] : types.filter((item) => named.includes(item));
  if (!whole && apart.length + inline.length === 0) return;
  const rest = specifiers.filter((item) => !apart.includes(item));
  const restIsTypes = !mustLoad && rest.every((item) => types.includes(item) || isMarked(item));

  const list = types.map(({ local }) => `\`${local.name}\``).join(', ');
  file.report(types[0]!, `${list} ${types.length > 1 ? 'are' : 'is'} used only in types.`, {
    fix() {
      const insert = (at: number, text: string): void => file.replaceText({ start: at, end: at }, text);
      for (const item of apart) {
        file.insertBefore(statement, code`import type ${file.text(item)} from ${file.text(source)};`);
        file.remove(item);
      }
      if (!restIsTypes) return inline.forEach(({ start }) => insert(start, 'type '));
      insert(statement.start + 'import'.length, ' type');
      for (const { start } of rest.filter(isMarked)) {
        file.replaceText(
          { start, end: start + /^type\s*/.exec(file.source.slice(start, source.start))![0].length },
          '',
        );
      }
    },
  });
}
