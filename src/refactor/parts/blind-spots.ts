import type { File } from '../../api/file.ts';
import { type Project, runOf } from '../../api/project.ts';
import { isTopLevel, referencesNamed } from '../../names/scope.ts';
import type { Node } from '../../syntax/nodes.ts';
import { BindingFlags } from '../../syntax/semantics.ts';
import type { Range } from '../../text/edits.ts';
import { contains } from '../../text/ranges.ts';
import { usesBeyondBlock } from '../flow/sloppy-functions.ts';
import { markupUses } from '../implicit-uses/markup-uses.ts';
import { declaredHere, sourceOf, type Subject } from './site.ts';

/** A place that may use a binding in a way that no static reading can update. */
export interface BlindSpot {
  file: File;
  range: Range;
  /** Completes "`name` may be used here: …". */
  reason: string;
}

/** The calls of `eval` that can see the names of a node's inside. */
export function evalsIn(file: File, scope: Range): Node[] {
  const source = sourceOf(file);
  return referencesNamed(source, 'eval')
    .filter(({ binding, node }) => !binding && contains(scope, node) && source.slotOf(node)?.key === 'callee')
    .map(({ node }) => node);
}

/** The top level of a script is the global scope. */
export function globalUsesOf(project: Project, { file, source, binding, node }: Subject): BlindSpot[] {
  const spots: BlindSpot[] = [];
  if (file.format !== 'script' || /\.[cm][jt]s$/.test(file.path) || source.scripts) return spots;
  if (project.packageOf(file.path)?.manifest['type'] === 'module' || source.text.includes('require(')) return spots;
  const { graph } = runOf(project);
  graph.prefetch(graph.modules());
  for (const path of graph.modules()) {
    if (path === file.path || !graph.summary(path).free.some((name) => name.replace(/^:/, '') === binding.name))
      continue;
    const other = project.file(path);
    const range = referencesNamed(sourceOf(other), binding.name).find((use) => !use.binding)?.node ?? node;
    spots.push({ file: other, range, reason: 'it is a global, since its file is no module' });
  }
  return spots;
}

export function localBlindSpots(project: Project, subject: Subject): BlindSpot[] {
  const { file, source, binding } = subject;
  const isAtTop = isTopLevel(source, binding);
  const spots = evalsIn(file, binding.scope.node).map((range): BlindSpot => ({
    file,
    range,
    reason: '`eval` can see it',
  }));
  for (const range of isAtTop ? markupUses(source, binding.name) : []) {
    spots.push({ file, range, reason: 'the markup mentions it' });
  }
  for (const range of usesBeyondBlock(file, binding)) {
    spots.push({ file, range, reason: 'outside strict mode, a function is known beyond its block' });
  }
  if (binding.scope.kind === 'tsModule' && binding.has(BindingFlags.Exported)) {
    spots.push({ file, range: binding.scope.node, reason: `it is a member of this namespace` });
  }
  return isAtTop ? [...spots, ...globalUsesOf(project, subject)] : spots;
}

export function refuseBlindSpots(subject: Subject, [spot]: readonly BlindSpot[], force: boolean | undefined): void {
  if (!spot || force) return;
  spot.file.refuse(spot.range, `${subject.label} may be used here: ${spot.reason}.`, {
    code: 'cannot-follow',
    related: [declaredHere(subject)],
    hint: 'If this needs no change, or you will make it yourself, use --force.',
  });
}
