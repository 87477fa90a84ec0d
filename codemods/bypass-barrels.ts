import { code, type Codemod, defineCodemod, type Export, type File, type NodeOfType, type Project } from 'regraft';
import { mentions } from './parts/specifiers.ts';

type Statement = NodeOfType<'ImportDeclaration'>;
/** An imported name, and where it is declared. */
type Detour = ReturnType<File['imports']['list']>[number] & { origin: Export };

const codemod: Codemod = defineCodemod({
  name: 'bypass-barrels',
  description: 'Imports names from the modules that declare them, where the order of loading cannot matter.',
  gather: (file, project): unknown => detoursOf(file, project).length > 0 || undefined,
  act(facts, project) {
    const verdicts = new Map<string, boolean>();
    const maySkip = (barrel: string): boolean => {
      if (!verdicts.has(barrel)) verdicts.set(barrel, !loadingMatters(project, barrel));
      return verdicts.get(barrel)!;
    };
    for (const path of facts.keys()) {
      const file = project.file(path);
      const detours = detoursOf(file, project).filter(({ isType, from }) => isType || maySkip(from));
      for (const statement of file.program.body) {
        if (statement.type !== 'ImportDeclaration') continue;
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
  ],
});
export default codemod;

/** A package's barrel is its public face, so none is bypassed from outside. */
function detoursOf(file: File, project: Project<unknown>): Detour[] {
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

function loadingMatters(project: Project<unknown>, barrel: string): boolean {
  if (project.loadingHasSideEffects(barrel) || reachesCycle(project, barrel)) return true;
  // A test that mocks the barrel expects its clients to go through it.
  return project.clients(barrel).some((client) => mentions(project, client, barrel));
}

/** In a cycle, the module that is entered first decides which class exists before which. */
function reachesCycle(project: Project<unknown>, start: string): boolean {
  const [open, finished] = [new Set([start]), new Set<string>()];
  const trail = [{ path: start, rest: project.servers(start) }];
  for (let top = trail.at(-1); top; top = trail.at(-1)) {
    const next = top.rest.pop();
    if (next === undefined) {
      open.delete(top.path);
      finished.add(trail.pop()!.path);
    } else if (open.has(next)) return true;
    else if (!finished.has(next)) {
      open.add(next);
      trail.push({ path: next, rest: project.servers(next) });
    }
  }
  return false;
}

function bypass(file: File, project: Project<unknown>, statement: Statement, detours: readonly Detour[]): void {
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
