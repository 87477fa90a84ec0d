import type { ScriptRun } from '../../api/script-run.ts';
import type { ModuleGraph } from '../../modules/graph.ts';
import { outline } from '../../modules/summarize.ts';
import { nameRange } from '../../names/describe-conflict.ts';
import { declaredBindings, referencesIn } from '../../names/scope.ts';
import type { Node } from '../../syntax/nodes.ts';
import { BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { offsetsBefore } from '../../text/edits.ts';
import { findCycles } from '../../xref/cycles.ts';
import type { Objections } from '../objections.ts';
import type { Declared } from '../target-bindings.ts';
import { statementOf } from './cargo.ts';
import { Evaluation } from './evaluation.ts';
import { directLoadsOf, loadedWith } from './load-order.ts';
import type { Moving } from './moving.ts';

/** Objects if the modules as they now stand would fail at load, or do things in another order. */
export function objectToLoading(moving: Moving, changed: readonly string[]): void {
  const { run, to } = moving;
  const after = run.graph.after(new Map(changed.map((path) => [path, Buffer.from(run.open(path).editor.text())])));
  const reached = loadedWith(after, to);
  const cycle = findCycles(
    new Map([...reached].map((path) => [path, directLoadsOf(after, path)])),
    (path) => path === to,
  )[0];
  if (cycle) objectToCycle(moving, after, new Set(cycle.files), new Set(changed));
  moving.objections.stopAtErrors();
  const needsOld = reached.has(moving.cargo.source.path);
  objectToPassing(moving, needsOld && !loadedWith(after, moving.cargo.source.path).has(to));
  if (needsOld || !moving.isNew) objectToOtherTime(moving);
  for (const path of changed) objectToNewLoads(moving, after, path);
}

/** The moved code runs before all that stays, or after all if its new module loads the old one. */
function objectToPassing({ cargo, order, objections }: Moving, runsLater: boolean): void {
  const { source, parts } = cargo;
  for (const part of parts) {
    const own = order.conductOf(source, part);
    if (!own.acts && !own.observes) continue;
    const passed = source.program.body
      .flatMap((statement): Node[] =>
        parts.some((each) => each !== statement && statementOf(source, each) === statement)
          ? declaratorsOf(statement)
          : [statement],
      )
      .filter(
        (other) =>
          !parts.includes(other) && other.type !== 'ImportDeclaration' && other.start > part.start === runsLater,
      );
    const rival = passed.find((other) => {
      const { acts, observes } = order.conductOf(source, other);
      return acts || (own.acts && observes);
    });
    if (!rival) continue;
    const message = `\`${cargo.subject.name}\` would be evaluated ${runsLater ? 'after' : 'before'} this, and the order can be told.`;
    return objections.doubt(source, rival, message, 'side-effect');
  }
}

/** Only a new module that the old one loads first runs when the old one did. Any other has a time of its own. */
function objectToOtherTime({ cargo, order, objections, to }: Moving): void {
  const { source, parts } = cargo;
  const part = parts.find((each) => order.dependsOnTime(source, each));
  if (!part || objections.has('side-effect', source.path)) return;
  const message = `This would be evaluated when ${to} loads instead of ${source.path}, and the order can be told.`;
  objections.doubt(source, part, message, 'side-effect');
}

function declaratorsOf(statement: Node): Node[] {
  const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
  return declaration?.type === 'VariableDeclaration' ? declaration.declarations : [];
}

/** A module that gains an import must not thereby run code that it did not run before. */
function objectToNewLoads(
  { run, order, objections, to, cargo, isNew }: Moving,
  after: ModuleGraph,
  path: string,
): void {
  const { graph } = run;
  if (isNew && path === to) return;
  const had = new Set(directLoadsOf(graph, path));
  const gained = directLoadsOf(after, path).filter((module) => !had.has(module) && !(isNew && module === to));
  const before = gained.length > 0 ? loadedWith(graph, path) : new Set();
  for (const module of gained.flatMap((each) => [...loadedWith(after, each)])) {
    const actor = before.has(module) || !graph.snapshot.has(module) ? undefined : order.actorIn(module);
    if (!actor || (actor.source === cargo.source && cargo.holds(actor.statement))) continue;
    return objections.doubt(actor.source, actor.statement, `Loading ${path} would now run this too.`, 'side-effect');
  }
}

/**
 * In a cycle, whichever module is imported first runs last. So none may read at load what another of them declares,
 * other than a function, which is there from the start. Cycles that were there before are taken to work as they are.
 */
function objectToCycle(
  moving: Moving,
  after: ModuleGraph,
  members: ReadonlySet<string>,
  changed: ReadonlySet<string>,
): void {
  const { run, cargo, to, objections } = moving;
  const { graph } = run;
  const existing = [...members].filter((path) => graph.snapshot.has(path));
  const edges = new Map(existing.map((path) => [path, directLoadsOf(graph, path).filter((next) => members.has(next))]));
  const formerCycle = new Map(findCycles(edges, () => true).flatMap(({ files }) => files.map((path) => [path, files])));
  const isMoved = ({ source, binding }: Declared): boolean => source.path === to && moving.movedNames.has(binding.name);
  if (moving.isCommonJs) {
    const message = `${to} and ${cargo.source.path} would require each other, and one would find the other's exports missing.`;
    const [need] = [...cargo.needs].filter((binding) => !binding.has(BindingFlags.Import));
    return objections.refuse(cargo.source, nameRange((need ?? cargo.subject).declarations[0]!), 'side-effect', message);
  }

  const evaluation = new Evaluation(after);
  const following = { everyCallback: true, enters: (path: string) => members.has(path) };
  const importers = after.clients(to);
  for (const path of members) {
    const home =
      changed.has(path) || formerCycle.get(path)?.length !== existing.length ? evaluation.source(path) : undefined;
    for (const statement of home?.program.body ?? []) {
      const hasMoved =
        path === to && declaredBindings(home!, statement).some((binding) => isMoved({ source: home!, binding }));
      for (const { source, node, declared } of evaluation.nodesOf(home!, statement, following)) {
        const owner = declared?.source.path;
        if (!declared || owner === path || declared.binding.has(BindingFlags.Function | BindingFlags.ConstEnum))
          continue;
        if (!members.has(owner!) && (source === home || isLoadedFirst(after, source, node, members))) continue;
        if (
          !hasMoved &&
          !isMoved(declared) &&
          source.path !== to &&
          formerCycle.get(path)?.includes(members.has(owner!) ? owner! : source.path)
        )
          continue;
        // A module that only this one imports always runs first.
        const through = members.has(owner!) ? owner : source.path;
        if (through === to && moving.isNew && importers.every((importer) => importer === path)) continue;
        return refuseRead(run, objections, moving, path, { source, node, declared });
      }
    }
  }
}

/** Whether a module imports a name before it imports any member of the cycle. */
function isLoadedFirst(graph: ModuleGraph, source: Source, use: Node, members: ReadonlySet<string>): boolean {
  const name = use.type === 'MemberExpression' ? use.object : use;
  const { start } = source.semantics.bindingOf(name)!.declarations[0]!;
  return !outline(source).requests.some((request) => {
    const found = request.kind === 'static' && request.start < start && graph.resolveRequest(request, source.path);
    return found && found.kind === 'file' && members.has(found.path);
  });
}

function refuseRead(
  run: ScriptRun,
  objections: Objections,
  { cargo, to }: Moving,
  reader: string,
  read: { source: Source; node: Node; declared: Declared },
): void {
  const { source, node, declared } = read;
  const { name } = declared.binding;
  const message = `${to} would be in an import cycle, in which ${reader} reads \`${name}\` at load, when it may not be initialized.`;
  const hint =
    name === cargo.subject.name ? 'First move what it needs to a module of its own.' : `Move \`${name}\` first.`;
  // Places are those before the move.
  const text = source.textOf(node.type === 'MemberExpression' ? node.property : node);
  const inCargo =
    source.path === to &&
    cargo.parts.flatMap((part) => referencesIn(cargo.source, part)).find((use) => use.name === text);
  if (inCargo || !run.graph.snapshot.has(source.path)) {
    return objections.refuse(cargo.source, inCargo ? inCargo.node : cargo.parts[0]!, 'side-effect', message, { hint });
  }
  const file = run.open(source.path);
  const start = offsetsBefore(file.editor.finish())(node.start);
  objections.refuse(file.source, { start, end: start + node.end - node.start }, 'side-effect', message, { hint });
}
