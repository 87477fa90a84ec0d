import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { rangeOf } from '../text/ranges.ts';
import type { Pairing } from './matcher.ts';
import type { Shape } from './shape.ts';
import type { Captured, Captures, Matched } from './spec.ts';

/** The code that a hole matched. */
export interface Capture {
  /** One, unless the hole is a run. */
  nodes: Node[];
  run: boolean;
  /** The hole, where it first stands in the pattern. */
  shape: Shape;
}

export function nodesOf({ items, from, to }: Pairing): Node[] {
  return items.slice(from, to).filter((item) => item !== null);
}

export function captureOf(binding: Pairing): Capture {
  return { nodes: nodesOf(binding), run: binding.shape.hole!.run && !binding.shape.quoted, shape: binding.shape };
}

export function capturesIn(trail: readonly Pairing[]): Map<string, Capture> {
  const captures = new Map<string, Capture>();
  for (const binding of trail) {
    const name = binding.shape.hole?.name;
    if (name !== undefined && !captures.has(name)) captures.set(name, captureOf(binding));
  }
  return captures;
}

/** The text of a capture: without the quotes for `'$X'`, and without the annotation for a name. */
export function textOfCapture(source: Source, { nodes, run, shape }: Capture): string {
  const [first] = nodes;
  if (first?.type === 'Identifier' && !run) return first.name;
  const text = source.textOf(rangeOf(nodes));
  return shape.quoted ? text.slice(1, -1) : shape.type === 'PrivateIdentifier' ? text.slice(1) : text;
}

/** Code as the functions of a rule see it. */
export function asCaptured(nodes: readonly Node[], text: string): Captured {
  return Object.defineProperty({ text, node: nodes[0], nodes }, 'toString', { value: () => text });
}

export function presentCaptures(source: Source, captures: ReadonlyMap<string, Capture>): Captures {
  return Object.fromEntries(
    [...captures].map(([name, capture]) => [name, asCaptured(capture.nodes, textOfCapture(source, capture))]),
  );
}

export function presentMatch(source: Source, nodes: readonly Node[]): Matched {
  const range = rangeOf(nodes);
  const place = { path: source.path, ...source.lines.position(range.start) };
  return Object.assign(asCaptured(nodes, source.textOf(range)), place);
}
