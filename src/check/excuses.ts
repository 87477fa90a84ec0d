import type { ModuleGraph } from '../modules/graph.ts';
import { folderOf, foldersUpFrom, isRelative, joinPath } from '../modules/resolve/paths.ts';
import { isDeclarationPath, isTypeScriptPath } from '../syntax/languages.ts';
import type { Node } from '../syntax/nodes.ts';
import { nodesAround } from '../syntax/nodes-around.ts';
import type { Source } from '../syntax/source.ts';
import { ambientModules, globalsAmong, isAddedElsewhere } from './declared-elsewhere.ts';
import { isKnownGlobal } from './known-globals.ts';
import { isTestedFor } from './member-tests.ts';
import type { Link, Problem } from './problem.ts';

/** Whether a problem is none after all, for a reason that summaries show. */
export function isExcusedByModules(graph: ModuleGraph, problem: Problem): boolean {
  const { path, subject } = problem;
  // For the compiler, `declare module 'name'` comes before any file that the name leads to.
  const specifier = 'module' in problem && isTypeScriptPath(path) ? problem.request.specifier : '.';
  if (!isRelative(specifier) && ambientModules(graph).includes(specifier)) return true;
  switch (problem.cause) {
    case 'syntax':
      // Flow needs no pragma in a project that is set up for it.
      return (
        !isTypeScriptPath(path) &&
        foldersUpFrom(folderOf(path)).some((folder) => graph.snapshot.has(joinPath(folder, '.flowconfig')))
      );
    case 'no-name':
      return isAlwaysThere(graph, problem) || isAddedElsewhere(graph, problem.module, subject);
    case 'no-type':
    case 'only-a-type':
      // Where an import has no meaning of the kind that is needed, the compiler goes on to the globals.
      if (problem.index < problem.use.bound && isKnownGlobal(subject, path)) return true;
      return (
        isAddedElsewhere(graph, problem.module, subject) ||
        isAddedElsewhere(graph, problem.origin.path, problem.origin.name ?? subject)
      );
    case 'type-as-value':
      return globalsAmong(graph, path, [subject]).size > 0;
    default:
      return false;
  }
}

function isAlwaysThere(graph: ModuleGraph, { path, subject, module, request, use }: Problem & Link): boolean {
  if (subject === '__esModule' || (use.usage !== 'import' && subject in Object.prototype)) return true;
  if (request.kind === 'require' && graph.resolveExport(module, 'module.exports').kind !== 'missing') return true;
  if (subject !== 'default') return false;
  // A module that is compiled to CommonJS is its own default export for an importer that is not.
  const target = graph.resolveRequest(request, path);
  const isEsm = (file: string): boolean =>
    /\.m[jt]s$/.test(file) ||
    (!/\.c[jt]s$/.test(file) && graph.resolver.packages.around(folderOf(file))[0]?.manifest['type'] === 'module');
  if (isEsm(module)) return false;
  if (isDeclarationPath(module) || module.endsWith('.cts') || (target.kind === 'file' && target.built)) return true;
  const byNode = /^node(?:1[6-9]|2|next)/i.test(String(graph.resolver.tsconfigs.of(module)?.options['module']));
  return byNode && isTypeScriptPath(module) && (isEsm(path) || request.kind === 'dynamic');
}

/** Whether a located problem is none after all, for a reason that the code around it shows. */
export function isExcusedByCode(source: Source, problem: Problem): boolean {
  const { range, cause } = problem;
  if (!range || cause === 'syntax') return false;
  if (isExpected(source, range.start)) return true;
  // A closing tag repeats its opening one.
  if (/<\/\s*[\w$.]*$/.test(source.text.slice(Math.max(0, range.start - 80), range.start))) return true;
  const around = (): Node[] => nodesAround(source, range.start);
  switch (problem.cause) {
    case 'no-file':
      // A `require` that may fail is how an optional file is loaded.
      return (
        (problem.request.kind === 'require' ||
          (problem.request.kind === 'dynamic' && problem.formerly === undefined)) &&
        isGuarded(around())
      );
    case 'no-name': {
      const checked = source.dialect !== 'jsx' && (problem.request.kind !== 'require' || problem.use.usage === 'type');
      return problem.use.usage !== 'import' && !checked && isTestedFor(source, problem);
    }
    case 'assigned-member':
      // Compiled to CommonJS for Jest, a namespace can be assigned to, and tests do so.
      return /\bjest\./.test(source.text);
    case 'imported-as-type':
    case 'exported-as-type':
      return isErased(around(), range.start);
    case 'undeclared-export':
      return source.path.endsWith('.svelte');
    default:
      return false;
  }
}

/** Whether the author has told the compiler that this line is wrong on purpose. */
function isExpected({ text, lines }: Source, offset: number): boolean {
  if (!text.includes('@ts-')) return false;
  for (let line = lines.position(offset).line - 1; line > 0; line--) {
    const above = lines.text(line).trim();
    if (/(?:\/\/|\/\*|^\*)[\s*/]*@ts-(?:expect-error|ignore)/.test(above)) return true;
    if (above !== '' && !above.startsWith('//')) break;
  }
  return false;
}

/** Whether a failure to load is caught or expected, or the load depends on a test that the file exists. */
function isGuarded(around: readonly Node[]): boolean {
  return around.some((node, index) => {
    const inner = around[index - 1];
    if (node.type === 'TryStatement') return node.block === inner && node.handler !== null;
    if (node.type === 'MemberExpression' && inner?.type === 'ImportExpression') return nameOfCallee(node) === 'catch';
    if (node.type === 'CallExpression')
      return node.callee !== inner && /^(?:throws|rejects|expect)$/.test(nameOfCallee(node.callee) ?? '');
    if (node.type !== 'IfStatement' && node.type !== 'ConditionalExpression') return false;
    return node.test.type === 'CallExpression'
      ? /exist/i.test(nameOfCallee(node.test.callee) ?? '')
      : /exist/i.test(nameOfCallee(node.test) ?? '');
  });
}

function nameOfCallee(node: Node): string | undefined {
  const named = node.type === 'MemberExpression' ? node.property : node;
  return named.type === 'Identifier' ? named.name : undefined;
}

/** Whether an expression is part of a declaration that leaves no code, where `import type` is enough. */
function isErased(around: readonly Node[], offset: number): boolean {
  return around.some((node) => {
    if ('declare' in node && node.declare) return true;
    const bodiless = node.type.startsWith('TSAbstract') || (node.type === 'MethodDefinition' && !node.value.body);
    return bodiless && 'key' in node && offset < node.key.end;
  });
}
