import { childAt, type Node, walk } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { capturesIn, textOfCapture } from './captures.ts';
import { examinationOf, matchAt, type MatchContext } from './find.ts';
import { spellHole } from './holes.ts';
import type { Mismatch } from './matcher.ts';
import type { Rule, Variant } from './rule.ts';
import { childShape, itemsAt, type Shape } from './shape.ts';
import { modifierWord } from './token-edits.ts';
import { itemsOf, traitOf } from './traits.ts';
import { quote, withArticle } from './wording.ts';

/** The code that came closest to matching a rule, and what stood in the way. */
interface NearMiss {
  at: Range;
  reason: string;
}

/** Tries the rule at every node that `isNear` accepts. Nothing if it accepts none. */
export function nearestMiss(
  source: Source,
  rule: Rule,
  context: MatchContext,
  isNear: (node: Node) => boolean,
): NearMiss | undefined {
  let best: (NearMiss & { score: number }) | undefined;
  walk(source.program, (node) => {
    if (node.type === 'Program' || !isNear(node)) return;
    for (const variant of rule.variants) {
      const miss = missAt(source, rule, variant, context, node);
      if (miss && miss.score > (best?.score ?? -1)) best = miss;
    }
  });
  return best && { at: best.at, reason: best.reason };
}

/** Any failed condition means that all of the pattern matched, which is closer than any mismatch. */
const WHOLE_PATTERN = 1_000_000;

function missAt(
  source: Source,
  rule: Rule,
  variant: Variant,
  context: MatchContext,
  node: Node,
): (NearMiss & { score: number }) | undefined {
  const examination = examinationOf(source, rule, context);
  const { matcher } = examination;
  let condition: string | undefined;
  matcher.furthest = null;
  examination.onFailure = (path) => {
    const hole = path[0] === 'where' ? capturesIn(matcher.trail).get(String(path[1]).replace(/^\$+/, '')) : undefined;
    const subject = hole ? ` for ${quote(textOfCapture(source, hole))}` : '';
    const key = path.includes('any') ? path.slice(0, path.indexOf('any') + 1) : path;
    const outcome = key.at(-1) === 'not' ? 'rules it out' : 'does not hold';
    condition ??= `The pattern matches, but the condition \`${key.join('.')}\` ${outcome}${subject}.`;
  };
  if (matchAt(examination, variant, node)) return undefined;
  if (condition !== undefined) return { at: node, reason: condition, score: WHOLE_PATTERN };
  const furthest = matcher.furthest as Mismatch | null;
  if (furthest) {
    const score = furthest.progress + (furthest.reason === 'type' ? 0 : 0.5);
    return { at: furthest.node ?? node, reason: describe(source, furthest), score };
  }
  const { category, shapes } = variant.form;
  if (node.type !== shapes[0]!.type) return undefined;
  const reason =
    shapes.length > 1
      ? `The pattern is a run of ${shapes.length} siblings, and there are too few here.`
      : `The code has the form of the pattern, but here it is not ${withArticle(category)}.`;
  return { at: node, reason, score: shapes.length > 1 ? 0.25 : WHOLE_PATTERN / 2 };
}

const textOfShape = ({ reading, start, end, hole }: Shape): string =>
  quote(hole ? spellHole(hole) : reading.text.slice(start, end));

function describe(source: Source, { shape, node, reason }: Mismatch): string {
  const [kind, key = ''] = reason.split(':');
  const [wanted, present] = [textOfShape(shape), node ? quote(source.textOf(node)) : 'nothing'];
  switch (kind) {
    case 'import':
      return `${present} does not refer to the export \`${shape.imported!.name}\` of '${shape.imported!.specifier}'.`;
    case 'shadowed':
      return `${present} is declared in this file, and the rule lists it under \`globals\`.`;
    case 'unequal':
      return `${wanted} stands twice in the pattern, and ${present} is not the same code as it matched before.`;
    case 'label':
      return `The pattern has ${wanted} where the code has ${present}.`;
    case 'trait':
      return describeTrait(shape, node!, key);
    case 'field':
      return childShape(shape, key)
        ? `The pattern has ${FIELDS[key] ?? `\`${key}\``}, ${textOfShape(childShape(shape, key)!)}, and the code has none.`
        : `The code has ${FIELDS[key] ?? `\`${key}\``}, ${quote(source.textOf(childAt(node!, key) as Node))}, that the pattern lacks.`;
    case 'list': {
      const items = itemsAt(shape, key);
      const fixed = items.filter(({ hole }) => !hole?.run).length;
      const counts = `${fixed < items.length ? 'at least ' : ''}${fixed} in \`${key}\`, and the code has ${itemsOf(node!, key).length}`;
      return `The pattern has ${counts}.${fixed < items.length ? '' : ' A hole such as $$$REST stands for any number.'}`;
    }
    default:
      if (node?.type === 'ChainExpression') return `${present} has a \`?.\` that the pattern lacks.`;
      return `The pattern has ${wanted} (${shape.type}) where the code has ${present} (${node?.type}).`;
  }
}

const FIELDS: Readonly<Record<string, string>> = {
  alternate: 'an `else`',
  finalizer: 'a `finally`',
  handler: 'a `catch`',
  id: 'a name',
  init: 'a value',
  returnType: 'a return type',
  superClass: 'a base class',
  typeAnnotation: 'an annotation',
  typeArguments: 'type arguments',
};

function describeTrait(shape: Shape, node: Node, key: string): string {
  const [wanted, present] = [traitOf(shape.node, key), traitOf(node, key)];
  const isLink = key === 'optional' && /^(?:Member|Call)Expression$/.test(node.type);
  const word = (value: string | boolean): string =>
    `\`${isLink ? '?.' : key === 'computed' ? '[ ]' : key === 'generator' ? '*' : modifierWord(key, value)}\``;
  if (wanted && present) return `The pattern has ${word(wanted)} where the code has ${word(present)}.`;
  return wanted
    ? `The pattern has ${word(wanted)}, and the code does not.`
    : `The code has ${word(present)}, which the pattern lacks.`;
}
