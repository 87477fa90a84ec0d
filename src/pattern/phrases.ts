import { childShape, childShapes, itemsAt, type Shape } from './shape.ts';
import type { Form } from './template.ts';
import { hasAnySpelling, mayEscapeNames } from './tokens.ts';
import { stringValueOf, traitOf } from './traits.ts';

// Most files have both `===` and `undefined`, and far fewer have one right after the other. A phrase is a run of a
// pattern's tokens with no hole between them, as a regular expression that errs towards matching.

/** Stands between two tokens if other code may. */
const BREAK = undefined;
type Piece = string | typeof BREAK;

const DOT = '\\.';
/** Spacing of any kind, and parentheses. */
const GAP = "[^!-'*-~]*";
/** A comment, type arguments or a non-null mark. What follows them is not looked at. */
const INTERRUPTION = '[/<]|-->|!(?!=)';

/** The phrases that any code matching a form must have, the longest and so likely the rarest first. */
export function phrasesOf({ shapes }: Form): RegExp[] {
  const runs: string[][] = [[]];
  for (const piece of apart(shapes)) {
    if (piece === BREAK) runs.push([]);
    else runs.at(-1)!.push(piece);
  }
  return runs
    .filter((run) => run.length > 1)
    .sort((a, b) => b.join('').length - a.join('').length)
    .map(expressionOf);
}

function expressionOf(run: readonly string[]): RegExp {
  // A dot that an interruption may follow is in every relative specifier.
  const tokens = run[0] === DOT ? run.slice(1) : run;
  const end = /\w$/.test(tokens.at(-1)!) ? '\\b' : '';
  return new RegExp(
    tokens.slice(0, -1).reduceRight((rest, token) => `${token}${GAP}(?:${rest}|${INTERRUPTION})`, tokens.at(-1) + end),
    'g',
  );
}

export function hasPhrases(text: string, phrases: readonly RegExp[]): boolean {
  return phrases.every((phrase) => text.search(phrase) !== -1) || mayEscapeNames(text);
}

/** Every offset at which a phrase starts, in order. */
export function offsetsOf(text: string, phrase: RegExp): number[] {
  const offsets: number[] = [];
  phrase.lastIndex = 0;
  for (let found; (found = phrase.exec(text)); phrase.lastIndex = found.index + 1) offsets.push(found.index);
  return offsets;
}

function apart(shapes: readonly Shape[]): Piece[] {
  return [BREAK, ...shapes.flatMap((shape) => [...piecesOf(shape), BREAK])];
}

function piecesOf(shape: Shape): Piece[] {
  const { node, label = '' } = shape;
  const part = (key: string): Piece[] => piecesOf(childShape(shape, key)!);
  const operator = (): string => literally(String(traitOf(node, 'operator')));
  if (hasAnySpelling(shape)) return [BREAK];
  switch (shape.type) {
    case 'Identifier':
      return shape.fields.length === 0 && /^[\w$]+$/.test(label) ? [literally(label)] : apart(childShapes(shape));
    case 'Literal':
      if (/^(?:true|false|null)$/.test(label)) return [label];
      return [startOfString(shape) ?? (/^\d/.test(label) ? '[\\d.]' : BREAK), BREAK];
    case 'BinaryExpression':
    case 'LogicalExpression':
      return [...part('left'), operator(), ...part('right')];
    case 'UnaryExpression':
      return [operator(), ...part('argument')];
    case 'MemberExpression':
      if (traitOf(node, 'computed') || childShape(shape, 'object')!.imported) return apart(childShapes(shape));
      return [...part('object'), traitOf(node, 'optional') ? '\\?\\.' : DOT, ...part('property')];
    case 'CallExpression':
      return [...part('callee'), ...apart(itemsAt(shape, 'arguments'))];
    case 'NewExpression':
      return ['new', ...part('callee'), ...apart(itemsAt(shape, 'arguments'))];
    default:
      return apart(childShapes(shape));
  }
}

/** A quote and the first word, unless an escape or an entity comes within that. */
function startOfString({ node, quoted }: Shape): string | undefined {
  const value = stringValueOf(node);
  if (value === undefined) return undefined;
  return quoted || !/^\w/.test(value) ? `['"]` : `['"](?:${/^\w+/.exec(value)![0]}|\\w*[\\\\&])`;
}

function literally(text: string): string {
  return text.replace(/\W/g, '\\$&');
}
