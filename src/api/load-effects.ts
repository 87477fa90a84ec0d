import type { ModuleGraph } from '../modules/graph.ts';
import { folderOf } from '../modules/resolve/paths.ts';
import { firstSideEffect } from '../names/effects.ts';
import { isDeclarationPath, isSourcePath } from '../syntax/languages.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';

const PURE_GLOBALS =
  /^(?:Map|Set|WeakMap|WeakSet|RegExp|Symbol(?:\.for)?|Object\.(?:freeze|create|keys|values|entries)|require)$/;
const PURE_MARK = /[#@]__PURE__\s*\*\/\s*$/;

const verdicts = new WeakMap<ModuleGraph, Map<string, boolean>>();

/** Whether anything can tell that a module, or one that it loads, was loaded. It errs on the side of yes. */
export function loadingHasSideEffects(graph: ModuleGraph, path: string): boolean {
  if (!verdicts.has(graph)) verdicts.set(graph, new Map());
  const known = verdicts.get(graph)!;
  const loaded = new Set([path]);
  for (const module of loaded) {
    if (
      known.get(module) === false ||
      graph.resolver.packages.around(folderOf(module))[0]?.manifest['sideEffects'] === false
    )
      continue;
    if (known.get(module) || hasOwnEffects(graph, module)) {
      known.set(module, true).set(path, true);
      return true;
    }
    for (const request of graph.summary(module).requests) {
      if (request.typeOnly || (request.kind !== 'static' && request.kind !== 'require')) continue;
      const target = graph.resolveRequest(request, module);
      if (target.kind === 'file') loaded.add(target.path);
    }
  }
  for (const module of loaded) known.set(module, false);
  return false;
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
  if (PURE_MARK.test(source.text.slice(Math.max(0, node.start - 30), node.start))) return true;
  const callee = source.textOf(node.callee);
  return PURE_GLOBALS.test(callee) && !source.semantics.rootScope.find(callee.split('.')[0]!);
}
