import { type Codemod, defineCodemod, type File, isNode, type Node, type Project } from 'regraft';
import { hiddenClients } from './parts/hidden-clients.ts';
import { membersRead } from './parts/members.ts';
import { isEntryPoint } from './parts/entry-points.ts';
import { mentions, specifiersOf } from './parts/specifiers.ts';

/** Tools and frameworks read the default export of such files, and no import shows it. */
const BY_CONVENTION =
  /(?:^|\/)(?:pages|routes)\/|(?:^|\/)(?:page|layout|template|loading|error|not-found|middleware)\.\w+$|\.(?:config|stories|d)\.\w+$|\.(?:vue|svelte|astro)$/;

type Edit = () => void;

const codemod: Codemod = defineCodemod({
  name: 'default-to-named-export',
  description: 'Turns a default export into a named one, in its clients too.',
  gather: (file): unknown =>
    (!BY_CONVENTION.test(file.path) && file.format === 'esm' && !!defaultOf(file)) || undefined,
  act(facts, project) {
    const claimed = new Set<string>();
    const hidden = facts.size > 0 ? hiddenClients(project) : [];
    for (const path of facts.keys()) {
      const file = project.file(path);
      const node = defaultOf(file)!;
      const own = planExport(file, node);
      const clients = project.clients(path);
      if (!own || clients.length === 0 || file.exports.clashes(own.name).length > 0) continue;
      if (isEntryPoint(project, path) || project.has(path.replace(/\.\w+$/, '.d.ts'))) continue;
      if (hidden.some(({ prefix }) => prefix !== undefined && path.startsWith(prefix))) continue;
      // A star would pass the new name on, and two modules may want the same one.
      const claims = starringModules(project, path).map((barrel) => `${barrel}#${own.name}`);
      if (claims.some((claim) => claimed.has(claim))) continue;
      const edits = clients.map((client) => planClient(project, project.file(client), path, own.name));
      if (edits.includes(undefined) || edits.flat().length === 0) continue;
      for (const claim of claims) claimed.add(claim);
      file.report(node, `Export \`${own.name}\` by name.`, {
        fix: () => [own.edit, ...edits.flat()].forEach((edit) => edit!()),
      });
    }
  },
  examples: [
    {
      before: {
        'fee.js': 'export default function fee() {}',
        'tax-rate.js': 'export default 0.2;',
        'index.js': "export { default as fee } from './fee.js';",
        'use.js': "import cost from './fee.js';\nimport * as tax from './tax-rate.js';\ncost(tax.default);",
      },
      after: {
        'fee.js': 'export function fee() {}',
        'tax-rate.js': 'export const taxRate = 0.2;',
        'index.js': "export { fee } from './fee.js';",
        'use.js': "import { fee as cost } from './fee.js';\nimport * as tax from './tax-rate.js';\ncost(tax.taxRate);",
      },
    },
    {
      name: 'a client that needs the default',
      before: { 'Page.js': 'export default function Page() {}', 'use.js': "lazy(() => import('./Page.js'));" },
    },
    {
      name: 'a client with a computed specifier',
      before: {
        'commands/go.js': 'export default function go() {}',
        'use.js': "import go from './commands/go.js';\nrun(go, import(`./commands/${name}.js`));",
      },
    },
    {
      name: 'a package offers it',
      before: {
        'package.json': '{ "exports": { "./ui/*": "./dist/ui/*.js" } }',
        'src/ui/Button.js': 'export default function Button() {}',
        'src/use.js': "import Button from './ui/Button.js';\nuse(Button);",
      },
    },
    {
      name: 'one name in two barrels',
      before: {
        'a.js': 'export default function go() {}',
        'b.js': 'export default function go() {}',
        'all-a.js': "export * from './a.js';\nexport { default as a } from './a.js';",
        'all-b.js': "export * from './b.js';\nexport { default as b } from './b.js';",
      },
      after: {
        'a.js': 'export function go() {}',
        'b.js': 'export function go() {}',
        'all-a.js': "export * from './a.js';\nexport { go as a } from './a.js';",
        'all-b.js': "export * from './b.js';\nexport { go as b } from './b.js';",
      },
    },
  ],
});
export default codemod;

/** The statement or the item that makes the default export, unless overloads make several. */
function defaultOf(file: File): Node | undefined {
  const found = file.program.body.flatMap((node): Node[] => {
    if (node.type === 'ExportDefaultDeclaration') return [node];
    return node.type === 'ExportNamedDeclaration' && !node.source
      ? node.specifiers.filter(({ exported }) => isDefault(exported))
      : [];
  });
  return found.length === 1 ? found[0] : undefined;
}

function isDefault(name: Node): boolean {
  return name.type === 'Identifier' && name.name === 'default';
}

/** A module, and those that pass on its names by `export *`. */
function starringModules(project: Project, path: string): string[] {
  const found = new Set([path]);
  for (const module of found) {
    for (const client of project.clients(module)) {
      const stars = project.read(client)!.matchAll(/\bexport\s*(?:type\s*)?\*\s*from\s*(['"])(.+?)\1/g);
      if ([...stars].some(([, , specifier]) => project.resolve(specifier!, client) === module)) found.add(client);
    }
  }
  return [...found];
}

function planExport(file: File, node: Node): { name: string; edit: Edit } | undefined {
  if (node.type === 'ExportSpecifier') {
    const name = file.text(node.local);
    return { name, edit: () => file.replace(node, node.exportKind === 'type' ? `type ${name}` : name) };
  }
  if (node.type !== 'ExportDefaultDeclaration') return undefined;
  const { declaration } = node;
  const keyword = /\bdefault\s*/.exec(file.text({ start: node.start, end: declaration.start }));
  if (!keyword) return undefined;
  const word = { start: node.start + keyword.index, end: node.start + keyword.index + keyword[0].length };
  if (isNode(declaration, 'FunctionDeclaration', 'ClassDeclaration', 'TSInterfaceDeclaration') && declaration.id) {
    // Merged declarations must all be exported, or none.
    if (file.names.bindingOf(declaration.id)?.identifiers.length !== 1) return undefined;
    return { name: declaration.id.name, edit: () => file.replaceText(word, '') };
  }
  const binding = declaration.type === 'Identifier' ? file.names.bindingOf(declaration) : undefined;
  if (binding) {
    // `export default a` gives the value of that moment, and `export { a }` every later one too.
    if (binding.isWritten) return undefined;
    const { name, kind } = binding;
    return { name, edit: () => file.replace(node, `export ${kind === 'type' ? 'type ' : ''}{ ${name} };`) };
  }

  const stem = file.path.replace(/(?:\/index)?\.\w+$/, '').replace(/.*\//, '');
  const camel = stem.replace(/[-_. ]+(\w)/g, (_, letter: string) => letter.toUpperCase());
  const name = declaration.type === 'ClassDeclaration' ? camel.replace(/^\w/, (letter) => letter.toUpperCase()) : camel;
  if (!file.names.isValid(name) || file.names.fresh(name) !== name) return undefined;
  if (!isNode(declaration, 'FunctionDeclaration', 'ClassDeclaration')) {
    return { name, edit: () => file.replaceText(word, `const ${name} = `) };
  }
  // A function stays a declaration, since a client in a cycle may call it before this module has run.
  const head = /^(?:async\s+)?function\s*\*?|^(?:abstract\s+)?class/.exec(file.text(declaration))?.[0];
  if (!head) return undefined;
  const gap =
    declaration.type === 'ClassDeclaration'
      ? 0
      : /^\s*/.exec(file.source.slice(declaration.start + head.length, declaration.end))![0].length;
  return {
    name,
    edit: () =>
      file.replaceText({ start: word.start, end: declaration.start + head.length + gap }, `${head.trimEnd()} ${name}`),
  };
}

/** The edits that a client needs; nothing if it uses the module in a way that cannot be followed. */
function planClient(project: Project, client: File, path: string, name: string): Edit[] | undefined {
  if (mentions(project, client.path, path)) return undefined;
  const as = (local: string): string => (local === name ? name : `${name} as ${local}`);
  const edits: Edit[] = [];
  for (const { text, owner } of specifiersOf(client)) {
    if (project.resolve(text, client.path) !== path || (owner.type === 'ExportAllDeclaration' && !owner.exported))
      continue;
    if (!isNode(owner, 'ImportDeclaration', 'ExportNamedDeclaration')) return undefined;
    for (const item of owner.specifiers) {
      if (item.type === 'ImportNamespaceSpecifier') {
        const members = membersRead(client, client.names.bindingOf(item.local)!);
        if (!members || owner.specifiers.length > 1) return undefined;
        for (const member of members) if (member.name === 'default') edits.push(() => client.replaceText(member, name));
      } else if (item.type === 'ImportDefaultSpecifier') {
        // There is no item to put the name beside in `import a, {} from`.
        if (owner.specifiers.length === 1 && client.source.slice(item.end, owner.source!.start).includes('{'))
          return undefined;
        edits.push(() => {
          if (owner.specifiers.length === 1) return client.replaceText(item, `{ ${as(item.local.name)} }`);
          client.remove(item);
          client.insertBefore(owner.specifiers[1]!, as(item.local.name));
        });
      } else {
        const [taken, given] =
          item.type === 'ImportSpecifier' ? [item.imported, item.local] : [item.local, item.exported];
        if (isDefault(taken))
          edits.push(() => client.replaceText({ start: taken.start, end: item.end }, as(client.text(given))));
      }
    }
  }
  return edits;
}
