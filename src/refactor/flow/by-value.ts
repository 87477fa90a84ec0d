import type { Node } from '../../syntax/nodes.ts';
import type { Binding } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { contains } from '../../text/ranges.ts';
import { activationOf } from './enclosing.ts';
import { reassignmentsOf } from './footprint.ts';

/**
 * A parameter holds a copy. This gives an assignment that some code would miss, or make in vain, if it got a variable
 * as a parameter each time that it starts. `activation` is the function that the code runs in; `outlives` says that
 * the rest of the program goes on while it is under way.
 */
export function assignmentMissedByCopy(
  source: Source,
  binding: Binding,
  code: Range,
  activation: Node,
  outlives: boolean,
): Node | undefined {
  const writes = reassignmentsOf(source, binding);
  const home = activationOf(source, binding.declarations[0]!);
  const isReadLater = binding.references.some(
    ({ node }) => contains(code, node) && activationOf(source, node) !== activation,
  );
  return (
    writes.find((write) => contains(code, write)) ??
    writes.find((write) => outlives || isReadLater || activationOf(source, write) !== home)
  );
}
