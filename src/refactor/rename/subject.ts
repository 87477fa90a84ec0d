import { unwrapBinding } from '../../api/binding.ts';
import { insideOf } from '../../api/file.ts';
import { type Project, runOf } from '../../api/project.ts';
import type { ScriptRun } from '../../api/script-run.ts';
import { outline } from '../../modules/summarize.ts';
import { targetsOf } from '../../modules/uses.ts';
import { nameRange } from '../../names/describe-conflict.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import type { Binding } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { jsDocTypeUses } from '../implicit-uses/jsdoc-uses.ts';
import { bindingAt, locate } from '../target.ts';
import { assignedValues } from './commonjs.ts';

/** What is to be renamed. Without a binding it is only the name of an export, as the `b` of `export { a as b }`. */
export interface Subject {
  source: Source;
  name: string;
  range: Range;
  binding: Binding | undefined;
}

export function subjectOf(project: Project, target: string): Subject {
  const run = runOf(project);
  const { file, names, start } = locate(project, target);
  const { source } = insideOf(file);
  const named =
    names?.length === 1
      ? { module: file.path, name: names[0]! }
      : start === undefined
        ? undefined
        : exportAt(run, source, start);
  const own = names && source.semantics.rootScope.find(names[0]!);
  const isOwnMeant = own && !source.semantics.exports.some(({ name, local }) => local === own && name === own.name);
  const exported = named && named.name !== 'default' && !isOwnMeant && subjectOfExport(run, named.module, named.name);
  if (exported) return exported;

  const found = bindingAt(project, target, { keepImport: true });
  const home = insideOf(found.file).source;
  const binding = unwrapBinding(home, found.binding);
  return augmented(run, home, binding) ?? subjectOfBinding(home, binding);
}

function subjectOfBinding(source: Source, binding: Binding): Subject {
  return { source, binding, name: binding.name, range: nameRange(binding.declarations[0]!) };
}

/** Goes back through the barrels that hand a name on unchanged, to where it is given. */
export function subjectOfExport(run: ScriptRun, module: string, name: string): Subject | undefined {
  const hops = run.graph.hopsOf(module, name);
  const last = hops.find(({ entry }) => entry.imported !== name) ?? hops.at(-1);
  if (!last) {
    const source = run.graph.summary(module).documented.includes(name) ? run.open(module).source : undefined;
    return source && { source, name, range: jsDocTypeUses(source, name)[0]!, binding: undefined };
  }
  const { source } = run.open(last.path);
  const { semantics } = source;
  const local =
    semantics.exports.find((each) => each.name === name)?.local ??
    assignedValues(source, name)
      .map((value) => semantics.bindingOf(value))
      .find((each) => each?.name === name);
  if (local?.name === name) return subjectOfBinding(source, local);
  return { source, name, range: outline(source).exports.find((entry) => entry.name === name)!, binding: undefined };
}

/** The export whose name is written at an offset. The name of an import, where it is also the local one, is not meant. */
function exportAt(run: ScriptRun, source: Source, offset: number): { module: string; name: string } | undefined {
  const holds = ({ start, end }: Range): boolean => start <= offset && offset <= end && end > 0;
  const { exports, requests } = outline(source);
  const entry = exports.find(holds);
  if (entry) return { module: source.path, name: entry.name };
  const isLocal = source.semantics.bindings.some((binding) =>
    binding.declarations.some((node) => holds(nameRange(node))),
  );
  for (const request of isLocal ? [] : requests) {
    const use = request.uses.find(({ ranges }) => ranges.some(holds));
    const [target] = use ? targetsOf(run.graph, request, source.path) : [];
    if (!use || target === undefined) continue;
    const index = use.ranges.findIndex(holds);
    const step = run.graph.trace(target, use.names)[index];
    if (step) return step;
  }
  return undefined;
}

/** A declaration inside `declare module './a'` is one with the export that it merges with. */
function augmented(run: ScriptRun, source: Source, binding: Binding): Subject | undefined {
  if (binding.scope.kind !== 'tsModule') return undefined;
  const block = nodesAround(source, binding.declarations[0]!.start).find((node) => node.type === 'TSModuleDeclaration');
  const found = block?.id.type === 'Literal' ? run.graph.resolve(block.id.value, source.path) : undefined;
  return found?.kind === 'file' ? subjectOfExport(run, found.path, binding.name) : undefined;
}
