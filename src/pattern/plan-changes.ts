import { memoize } from '../plan/memoize.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { rangeOf } from '../text/ranges.ts';
import { addedComments } from './alignment.ts';
import { Changes } from './changes.ts';
import type { Match } from './find.ts';
import { statementAround } from './positions.ts';
import type { Shape } from './shape.ts';
import type { Form } from './template.ts';
import { quote } from './wording.ts';

/** The changes for one match. An expression that becomes a statement takes the place of the statement that it was. */
export function changesFor(
  source: Source,
  match: Match,
  replacement: Form,
  renames: ReadonlyMap<Shape, string>,
): Changes {
  const changes = new Changes(source, match, replacement, renames);
  let before = match.variant.form.shapes;
  const [[root], [node]] = [before, match.nodes];
  if (match.variant.form.category === 'expression' && replacement.category === 'statement') {
    const statement = statementAround(source, node!);
    if (!statement && !match.variant.anyNode) {
      const message = `The replacement is a statement, but the value of ${quote(source.textOf(node!))} is used`;
      changes.refusals.push({ code: 'would-drop', message, final: true });
      return changes;
    }
    if (statement) {
      before = [asStatement(root!)];
      changes.places.set(before[0]!, [statement]);
    }
  }
  const { shapes } = replacement;
  const isOutside = ({ start }: Range): boolean => !shapes.some((shape) => shape.start <= start && start < shape.end);
  if (addedComments(root!, shapes[0]!).some(isOutside)) changes.replaceAll(before);
  else if (before.length === 1 && shapes.length === 1 && !root!.hole?.run) changes.transform(before[0]!, shapes[0]!);
  else changes.changeList(before, shapes);
  return changes;
}

const asStatement = memoize((expression: Shape): Shape => {
  const node = { type: 'ExpressionStatement', ...rangeOf([expression]), expression: expression.node } as Node;
  const fields = [{ key: 'expression', child: expression }];
  const plain = { hole: undefined, quoted: false, imported: undefined, global: false, label: undefined, traits: [] };
  return { ...expression, ...plain, type: node.type, node, fields };
});
