import type { Code } from '../edit/code.ts';
import { childAt, childKeys, isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { rangeOf } from '../text/ranges.ts';
import { holeNamesIn, similarity } from './alignment.ts';
import { statementAround } from './positions.ts';
import { childShape, itemsAt, type Shape } from './shape.ts';
import { endOfName, MODIFIER_KEYS, modifierRange, modifierWord } from './token-edits.ts';
import { isAnnotation, isModifier, traitKeysOf, traitOf } from './traits.ts';

// What matched code has beyond its pattern, and how that is carried to new code when the old node does not survive.

/** Type arguments, an annotation, decorators or a modifier that the pattern does not mention. */
interface Extra {
  key: string;
  text: string;
  at: Range;
  node: Node | undefined;
}

/** Code to put into the text of a replacement. */
export interface Insertion {
  at: number;
  code: Code;
}

export function extrasOf(source: Source, shape: Shape, node: Node): Extra[] {
  const extras: Extra[] = [];
  for (const key of traitKeysOf(node)) {
    const value = traitOf(node, key);
    if (!value || !isModifier(node.type, key) || shape.traits.some(([written]) => written === key)) continue;
    // `export interface A {}` counts as a type export, without a word to say so.
    if (key === 'exportKind' && childAt(node, 'declaration')) continue;
    extras.push({ key, text: modifierWord(key, value), at: node, node: undefined });
  }
  for (const key of childKeys(node.type)) {
    if (!isAnnotation(node.type, key) || shape.fields.some((field) => field.key === key)) continue;
    const nodes = [childAt(node, key) ?? []].flat() as Node[];
    if (nodes.length === 0) continue;
    const at = rangeOf(nodes);
    extras.push({ key, text: source.textOf(at), at, node: nodes[0] });
  }
  const overload = overloadOf(source, node);
  if (overload) extras.push({ key: 'overloads', text: source.textOf(overload), at: overload, node: overload });
  const rank = ({ key }: Extra): number => ['decorators', ...MODIFIER_KEYS, 'optional', 'definite', key].indexOf(key);
  return extras.sort((a, b) => rank(a) - rank(b));
}

/** The signature just above a function or a method, which only another of the same kind can follow. */
function overloadOf(source: Source, node: Node): Node | undefined {
  if (!isNode(node, 'FunctionDeclaration', 'MethodDefinition')) return undefined;
  const { parent, key, index } = source.slotOf(statementAround(source, node) ?? node)!;
  const above = index ? (childAt(parent, key) as Node[])[index - 1]! : undefined;
  const inner = above && 'declaration' in above ? above.declaration : above;
  const isSignature = isNode(inner, 'TSDeclareFunction')
    ? !inner.declare
    : isNode(inner, 'MethodDefinition') && !inner.value.body;
  return isSignature ? above : undefined;
}

/** Whether a hole or name here declares something that can have an annotation. */
export function isDeclaring(shape: Shape): boolean {
  const { key, parent } = shape;
  if (!parent) return false;
  if (key === 'id') return parent.type === 'VariableDeclarator' && parent.parent?.key !== 'left';
  if (key === 'left') return parent.type === 'AssignmentPattern' && isDeclaring(parent);
  return key === 'param' || key === 'parameter' || (key === 'params' && !parent.type.startsWith('TSTypeParameter'));
}

/** Nodes of one family have the same extras, so that `f<T>(a)` can hand its `<T>` to `new F(a)`. */
function familyOf(shape: Shape): string {
  if (/^(?:Call|New|TaggedTemplate)Expression$/.test(shape.type)) return 'call';
  if (/^(?:Arrow)?Function(?:Expression|Declaration)$/.test(shape.type)) return 'function';
  if (/^(?:Method|Property)Definition$/.test(shape.type)) return 'member';
  if (/^(?:Identifier|ObjectPattern|ArrayPattern|RestElement)$/.test(shape.type)) {
    return isDeclaring(shape) || !shape.parent ? 'binding' : 'name';
  }
  return /^TS(?:Interface|TypeAlias)Declaration$/.test(shape.type) ? 'type' : shape.type.replace(/^Class\w+/, 'class');
}

/** The one node of the new code that takes the place of a node of the pattern, if that is clear. */
export function heirOf(shape: Shape, written: readonly Shape[]): Shape | undefined {
  const shared = (other: Shape): number =>
    [...holeNamesIn(shape)].filter((name) => holeNamesIn(other).has(name)).length;
  const [first, second] = written
    .filter((other) => !other.hole && familyOf(other) === familyOf(shape))
    .map((other) => ({ other, score: similarity(shape, other) + shared(other) }))
    .sort((a, b) => b.score - a.score);
  return first && first.score !== second?.score ? first.other : undefined;
}

/** Nothing if the heir has no place for it, or has another of its own there. */
export function insertionsFor(extra: Extra, heir: Shape): Insertion[] | undefined {
  const { text } = heir.reading;
  const { key, node } = extra;
  if (key === 'overloads') return isNode(heir.node, 'FunctionDeclaration', 'MethodDefinition') ? [] : undefined;
  if (!node && traitOf(heir.node, key))
    return modifierWord(key, traitOf(heir.node, key)) === extra.text ? [] : undefined;
  if (!(key in heir.node) || heir.fields.some((field) => field.key === key)) return undefined;
  if (key === 'optional' || key === 'definite') {
    return heir.type === 'VariableDeclarator' ? undefined : [{ at: endOfName(text, heir.node), code: extra.text }];
  }
  if (!node) return [{ at: modifierRange(text, heir.node, key).start, code: `${extra.text} ` }];

  const annotation: Code = isNode(node, 'TSTypeAnnotation') ? [': ', node.typeAnnotation] : extra.text;
  switch (key) {
    case 'decorators':
      return [{ at: heir.start, code: `${extra.text} ` }];
    case 'typeAnnotation':
      return [{ at: endOfName(text, heir.node) + Number(traitOf(heir.node, 'optional')), code: annotation }];
    case 'typeArguments':
      return [{ at: heir.fields[0]!.child!.outer.end, code: annotation }];
    case 'typeParameters':
    case 'returnType': {
      if (familyOf(heir) !== 'function') {
        const id = childShape(heir, 'id');
        return id && [{ at: id.end, code: annotation }];
      }
      const { start, end } = parameterRange(heir);
      return [{ at: key === 'returnType' ? end : start, code: annotation }];
    }
    default:
      return undefined;
  }
}

/** The one parameter of an arrow that is written without parentheses. */
export function bareParameter(shape: Shape): Shape | undefined {
  const [only] = shape.type === 'ArrowFunctionExpression' ? itemsAt(shape, 'params') : [];
  return only && !shape.reading.text.slice(shape.start, only.start).includes('(') ? only : undefined;
}

function parameterRange(shape: Shape): Range {
  const { text } = shape.reading;
  const bodyStart = (childShape(shape, 'returnType') ?? childShape(shape, 'body')!).outer.start;
  const start = text.indexOf('(', (childShape(shape, 'typeParameters') ?? childShape(shape, 'id'))?.end ?? shape.start);
  return bareParameter(shape) ?? { start, end: text.lastIndexOf(')', bodyStart - 1) + 1 };
}
