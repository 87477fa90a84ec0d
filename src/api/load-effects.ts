import type { ModuleGraph } from '../modules/graph.ts';
import { folderOf } from '../modules/resolve/paths.ts';
import type { ModuleRequest } from '../modules/summary.ts';
import { firstSideEffect, isMarkedPure } from '../names/effects.ts';
import { isDeclarationPath, isSourcePath, isTypeScriptPath } from '../syntax/languages.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';

const PURE_GLOBALS =
  /^(?:Map|Set|WeakMap|WeakSet|RegExp|Symbol(?:\.for)?|Object\.(?:freeze|create|keys|values|entries)|require)$/;

const verdicts = new WeakMap<ModuleGraph, Map<string, boolean>>();

/** Whether anything can tell that a module, or one that it loads, was loaded. It errs on the side of yes. */
export function loadingHasSideEffects(graph: ModuleGraph, path: string): boolean {
  if (!verdicts.has(graph)) verdicts.set(graph, new Map());
  const known = verdicts.get(graph)!;
  const loaded = new Set([path]);
  for (const module of loaded) {
    if (known.get(module) === false || isDeclaredPure(graph, module)) continue;
    if (known.get(module) || hasOwnEffects(graph, module)) {
      known.set(module, true).set(path, true);
      return true;
    }
    for (const server of eagerServers(graph, module)) loaded.add(server);
  }
  for (const module of loaded) known.set(module, false);
  return false;
}

/** The files that may be loaded as soon as a file is, sorted. */
export function eagerServers(graph: ModuleGraph, path: string): string[] {
  const { requests, exports, stars } = graph.summary(path);
  const passedOn = new Set([...exports, ...stars].map(({ request }) => request));
  const mayDrop = dropsTypeImports(graph, path);
  const found = requests.flatMap((request, index) => {
    if (request.typeOnly || (request.kind !== 'static' && request.kind !== 'require')) return [];
    if (mayDrop && !passedOn.has(index) && isForTypes(request)) return [];
    const target = graph.resolveRequest(request, path);
    return target.kind === 'file' ? target.path : [];
  });
  return [...new Set(found)].sort();
}

const KEEP_IMPORTS = [
  'verbatimModuleSyntax',
  'preserveValueImports',
  'importsNotUsedAsValues',
  'emitDecoratorMetadata',
];

/** By default, TypeScript drops an import whose names are used only in types. */
function dropsTypeImports(graph: ModuleGraph, path: string): boolean {
  return isTypeScriptPath(path) && !KEEP_IMPORTS.some((option) => graph.resolver.tsconfigs.of(path)?.options[option]);
}

function isForTypes({ uses }: ModuleRequest): boolean {
  const inCode = uses.filter(({ usage }) => usage !== 'import');
  return inCode.length > 0 && inCode.every(({ usage }) => usage === 'type' || usage === 'typeof');
}

/** Whether its package says `"sideEffects": false`. */
export function isDeclaredPure(graph: ModuleGraph, path: string): boolean {
  const declared = graph.resolver.packages.around(folderOf(path))[0]?.manifest['sideEffects'];
  return declared === false || (Array.isArray(declared) && declared.length === 0);
}

function hasOwnEffects(graph: ModuleGraph, path: string): boolean {
  if (isDeclarationPath(path)) return false;
  if (!isSourcePath(path)) return !/\.(?:json|svg|png|jpe?g|gif|webp|avif|txt)$/.test(path);
  const source = graph.source(path);
  // The styles of a component apply once it is loaded.
  if (!source || source.problem || source.scripts) return true;
  return source.program.body.some((statement) => {
    if (statement.type !== 'ImportDeclaration') return !!firstSideEffect(statement, (node) => isHarmless(source, node));
    // A package that is imported for no name is imported for what it does.
    return statement.specifiers.length === 0 && graph.resolve(statement.source.value, path).kind !== 'file';
  });
}

function isHarmless(source: Source, node: Node): boolean {
  if (node.type === 'AssignmentExpression')
    return /^(?:module\.exports|exports)(?:\.[\w$]+)?$/.test(source.textOf(node.left));
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return false;
  if (isMarkedPure(source, node)) return true;
  const callee = source.textOf(node.callee);
  return PURE_GLOBALS.test(callee) && !source.semantics.rootScope.find(callee.split('.')[0]!);
}
