import {
  code,
  type Codemod,
  defineCodemod,
  type Export,
  type File,
  type Import,
  type NodeOfType,
  type Project,
} from 'regraft';
import { barrelJudge } from './barrels/judge.ts';
import { dropsUnusedImports } from './parts/elision.ts';

type Statement = NodeOfType<'ImportDeclaration'>;
/** An imported name, and where it is declared. */
type Detour = Import & { origin: Export };

const codemod: Codemod = defineCodemod({
  name: 'bypass-barrels',
  description: 'Imports names from the modules that declare them, where the order of loading cannot matter.',
  gather: (file, project): unknown => detoursOf(file, project).length > 0 || undefined,
  act(facts, project) {
    const maySkip = barrelJudge(project);
    for (const path of facts.keys()) {
      const file = project.file(path);
      const detours = detoursOf(file, project).filter(
        (detour) => isErased(file, project, detour) || (maySkip(detour.from) && !isVariable(project, detour.origin)),
      );
      for (const statement of file.program.body) {
        if (statement.type !== 'ImportDeclaration' || file.comments.all(statement).length > 0) continue;
        const own = detours.filter(({ binding }) => file.parent(binding.definitions[0]!) === statement);
        if (own.length > 0)
          file.report(statement, `\`${statement.source.value}\` only passes these names on.`, {
            fix: () => bypass(file, project, statement, own),
          });
      }
    }
  },
  examples: [
    {
      before: {
        'lib/a.js': 'export const a = 1, b = 2;',
        'lib/c.js': 'export default 3;',
        'lib/index.js': "export * from './a.js';\nexport { default as c } from './c.js';\nexport const own = 4;",
        'use.js': "import { a, b as two, c, own } from './lib/index.js';\nuse(a, two, c, own);",
      },
      after: {
        'use.js':
          "import { own } from './lib/index.js';\nimport { a, b as two } from './lib/a.js';\nimport c from './lib/c.js';\nuse(a, two, c, own);",
      },
    },
    {
      name: 'the barrel loads something that has side effects',
      before: {
        'a.js': 'export const a = 1;',
        'b.js': 'register();',
        'index.js': "export * from './a.js';\nimport './b.js';",
        'use.js': "import { a } from './index.js';\nuse(a);",
      },
    },
    {
      name: 'a cycle in which nothing is used during loading',
      before: {
        'a.js': "import { b } from './index.js';\nexport const a = () => b;",
        'b.js': 'export const b = 1;',
        'index.js': "export * from './b.js';\nexport * from './a.js';",
      },
      after: { 'a.js': "import { b } from './b.js';\nexport const a = () => b;" },
    },
    {
      name: 'a cycle whose order the barrel sets',
      before: {
        'base.js': "import { Sub } from './index.js';\nexport class Base { make = () => new Sub(); }",
        'sub.js': "import { Base } from './index.js';\nexport class Sub extends Base {}",
        'index.js': "export * from './base.js';\nexport * from './sub.js';",
      },
    },
    {
      name: 'a barrel on the way is mocked',
      before: {
        'a.js': 'export const a = 1;',
        'inner.js': "export * from './a.js';",
        'index.js': "export * from './inner.js';",
        'use.js': "import { a } from './index.js';\nvi.mock('./inner.js');\nuse(a);",
      },
    },
    {
      name: 'the barrel holds an earlier value',
      before: {
        'a.js': 'export let a = 1;\nexport const bump = () => a++;',
        'index.js': "import { a } from './a.js';\nexport default a;",
        'use.js': "import a from './index.js';\nuse(a);",
      },
    },
  ],
});
export default codemod;

/** A package's barrel is its public face, so none is bypassed from outside. */
function detoursOf(file: File, project: Project): Detour[] {
  const home = project.packageOf(file.path)?.folder;
  const isNear = (path: string): boolean => project.has(path) && project.packageOf(path)?.folder === home;
  return file.imports.list().flatMap((imported) => {
    if (imported.isCommonJs || imported.name === '*' || !isNear(imported.from)) return [];
    const origin = project.originOf(imported);
    const isPlain = origin && (origin.name === '*' || project.exportsOf(origin.from).includes(origin.name));
    return isPlain && origin.from !== imported.from && origin.from !== file.path && isNear(origin.from)
      ? { ...imported, origin }
      : [];
  });
}

/** An import of a type loads nothing, before or after. */
function isErased(file: File, project: Project, { isType, binding }: Import): boolean {
  if (isType) return true;
  if (!dropsUnusedImports(file, project) || project.compilerOptions(file.path)['emitDecoratorMetadata']) return false;
  return binding.markupUses.length === 0 && binding.uses.length > 0 && binding.uses.every((use) => use.isType);
}

/** `export default a` on the way would pass on the value of that moment, and not every later one. */
function isVariable(project: Project, { from, name }: Export): boolean {
  if (name === '*' || !/\b(?:let|var)\b/.test(project.read(from)!)) return false;
  return project
    .file(from)
    .exports.list()
    .some((each) => each.name === name && each.binding?.isWritten);
}

function bypass(file: File, project: Project, statement: Statement, detours: readonly Detour[]): void {
  const keyword = statement.importKind === 'type' ? 'import type' : 'import';
  const statements = [...new Set(detours.map(({ origin }) => origin.from))].flatMap((from) => {
    const specifier = JSON.stringify(project.specifierFor(from, file.path, statement.source.value));
    const [named, alone] = [[] as string[], [] as string[]];
    const taken = detours.filter(({ origin }) => origin.from === from);
    for (const {
      origin: { name },
      binding,
      isType,
    } of taken) {
      const mark = isType && keyword === 'import' ? 'type ' : '';
      if (name === '*') alone.push(`${mark}* as ${binding.name}`);
      else if (name === 'default') alone.push(mark + binding.name);
      else
        named.push(
          mark +
            (name === binding.name
              ? name
              : `${file.names.isValid(name) ? name : JSON.stringify(name)} as ${binding.name}`),
        );
    }
    const clauses = named.length > 0 ? [...alone, `{ ${named.join(', ')} }`] : alone;
    return clauses.map((clause) => code`${keyword} ${clause} from ${specifier};`);
  });
  if (detours.length === statement.specifiers.length) return file.replace(statement, statements);
  for (const { binding } of detours) file.imports.remove(binding);
  file.insertAfter(statement, statements);
}
