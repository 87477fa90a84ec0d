import type { Node, NodeOfType } from '../../syntax/nodes.ts';
import type { Space } from '../../syntax/semantics.ts';
import type { Tables } from '../../syntax/tables.ts';
import type { Range } from '../../text/edits.ts';
import type { LocatedUse, Usage, Use } from '../summary.ts';
import { placesHolding } from './held-namespace.ts';
import { rangeOfName, type Reading, staticName } from './reading.ts';

/** Something reached from a module by a path of names. */
export interface Trail {
  /** Those of the module's request, which new uses join. */
  uses: LocatedUse[];
  names: readonly string[];
  ranges: readonly Range[];
  bound: number;
  unpacked: number;
}

export function trailFrom(reading: Reading, request: number): Trail {
  return { uses: reading.requests[request]!.uses, names: [], ranges: [], bound: 0, unpacked: 0 };
}

export function extend({ uses, names, ranges, bound, unpacked }: Trail, name: string, range: Range): Trail {
  return { uses, names: [...names, name], ranges: [...ranges, range], bound, unpacked };
}

export function record({ uses, names, ranges, bound, unpacked }: Trail, usage: Usage, { start, end }: Range): void {
  const use: LocatedUse = { names, bound, usage, ranges, start, end };
  if (unpacked > 0) use.unpacked = unpacked;
  uses.push(use);
}

const GAP = String.raw`(?:\s|\/\/.*(?!.)|\/\*(?:[^*]|\*(?!\/))*\*\/)*`;
/** In code that parses, all beyond ASCII that is no space belongs to a name. A Unicode class would be slow to compile. */
const LETTER = String.raw`(?:[\w$]|[^\s\0-\x85\u200b])`;
const NAME = String.raw`(?!\d)${LETTER}+(?!(?:${LETTER}|[\\-])*\\)`;
const MEMBER = new RegExp(
  String.raw`!?(?:${GAP}\??\.${GAP}(${NAME})|(?:${GAP}\?\.)? *\[\s*('[^'\\\n]*'|"[^"\\\n]*"|\x60[^\x60\\$]*\x60)(\s*\]))`,
  'y',
);
const ASSIGNMENT = /\s*(?:[-+*/%&|^]|\*\*|<<|>>>?|&&|\|\||\?\?)?=(?![=>])|[ \t]*(?:\+\+|--)/y;
/** What can follow a name that is used whole. */
const CLOSING = '(),;<>}]:';

/**
 * Records every use of a local name that stands for `trail`. Members are read from the text after each reference:
 * asking for a reference's parent would build all of a call's arguments, and in the end most of the tree.
 */
export function followBinding(reading: Reading, binding: number, from: Trail): void {
  const { tables, located } = reading;
  const { text } = reading.source;
  const { uses, names, ranges, unpacked } = from;
  const bound = names.length;
  const trail = { uses, names, ranges, bound, unpacked };
  // A summary wants each kind of use once, and no places.
  let seen: Set<string> | undefined;
  let last: string | undefined;
  for (let reference = tables.firstTo(binding); reference !== -1; reference = tables.next(reference)) {
    if (tables.isWrite(reference)) continue;
    const usage = usageOf(tables, reference);
    const end = tables.end(reference);
    if (usage === 'value' && bound === 0 && text.charCodeAt(end) !== DOT && mayEndProperty(text, end)) {
      const { semantics } = reading.source;
      for (const place of placesHolding(semantics, semantics.references[reference]!.node))
        followExpression(reading, place, trail, place);
    }
    const plainEnd = located || unpacked > 0 ? -1 : endOfPlainUse(text, end);
    const next = plainEnd === -1 ? 0 : text.charCodeAt(plainEnd);
    const isCalled = next === OPENING || next === LESS;
    const mayBeTaken = usage === 'value' && !isCalled && isAssigned(text, tables.start(reference));
    if (plainEnd === -1 || (mayBeTaken && !(plainEnd > end && tables.initializesName(reference)))) {
      followReference(reading, reference, trail);
      continue;
    }
    const key = plainEnd === end ? usage : usage + text.slice(end, plainEnd);
    if (key === last) continue;
    if (last !== undefined && (seen ??= new Set([last])).has(key)) continue;
    seen?.add(key);
    last = key;
    const use: Use = { names: plainEnd === end ? names : pathAt(text, end, plainEnd, names), bound, usage };
    uses.push(use as LocatedUse);
  }
}

const OPENING = 40;
const COMMA = 44;
const DOT = 46;
const LESS = 60;
const EQUALS = 61;
const OPENING_BRACE = 123;
const CLOSING_BRACE = 125;
/** Most uses are a name and perhaps members without any spacing, followed by something that ends them and assigns nothing. */
const PLAIN_USE =
  /(?:\.[A-Za-z$_][\w$]*)*(?=\s*(?:[(),;{}\]:]|\[\]|<[\w{[(\s]|>(?!>*=)|\? |[=!]=|=>|[&|]{1,2}\s|[-+*/] )|\s+[\w$])/y;

const END_OF_PROPERTY = /\s*[,}]/y;

function mayEndProperty(text: string, offset: number): boolean {
  END_OF_PROPERTY.lastIndex = offset;
  return END_OF_PROPERTY.test(text);
}

function endOfPlainUse(text: string, offset: number): number {
  const next = text.charCodeAt(offset);
  if (next === OPENING || next === OPENING + 1 || next === COMMA) return offset;
  PLAIN_USE.lastIndex = offset;
  return PLAIN_USE.test(text) ? PLAIN_USE.lastIndex : -1;
}

/** `names`, and then those of the `.a.b` in a stretch of the text. */
function pathAt(text: string, start: number, end: number, names: readonly string[]): string[] {
  const members = text.slice(start + 1, end);
  if (names.length > 1 || members.includes('.')) return [...names, ...members.split('.')];
  return names.length === 0 ? [members] : [names[0]!, members];
}

/** Whether a single `=` comes before an offset. */
function isAssigned(text: string, offset: number): boolean {
  const at = offsetBefore(text, offset);
  return text.charCodeAt(at) === EQUALS && text.charCodeAt(at - 1) !== EQUALS;
}

function followReference(reading: Reading, reference: number, trail: Trail): void {
  const { tables, source } = reading;
  const { text } = source;
  const name = { start: tables.start(reference), end: tables.end(reference) };
  let usage = usageOf(tables, reference);
  const members = membersAfter(text, name.end, tables.space(reference));
  const end = members.length === 0 ? name.end : members.at(-1)!.index + members.at(-1)![0].length;
  if (usage === 'value' && text[end] !== '(') {
    if (isAssigned(text, name.start) && !tables.initializesName(reference) && isDestructured(text, name.start)) {
      const { node } = source.semantics.references[reference]!;
      return followExpression(reading, node, trail, node);
    }
    if (members.length === 0 && reading.aliasing.has(reference)) usage = 'export';
    ASSIGNMENT.lastIndex = end;
    if (members.length > 0 && ASSIGNMENT.test(text)) usage = 'write';
  }
  record(members.reduce(extendByMember, trail), usage, name);
}

function membersAfter(text: string, offset: number, space: Space): RegExpExecArray[] {
  const members: RegExpExecArray[] = [];
  for (let end = offset; !CLOSING.includes(text[end] ?? ';'); end = MEMBER.lastIndex) {
    MEMBER.lastIndex = end;
    const member = MEMBER.exec(text);
    // `T['key']` is a property of a type.
    if (!member || (member[2] && (space === 'type' || space === 'namespace'))) break;
    members.push(member);
  }
  return members;
}

function extendByMember(
  trail: Trail,
  { 0: whole, 1: name, 2: quoted, 3: closing = '', index }: RegExpExecArray,
): Trail {
  const end = index + whole.length - closing.length;
  return extend(trail, name ?? quoted!.slice(1, -1), { start: end - (name ?? quoted!).length, end });
}

function usageOf(references: Tables, reference: number): Usage {
  const space = references.space(reference);
  if (space === 'namespace') return references.inTypePosition(reference) ? 'type' : 'any';
  return space === 'any' ? 'export' : space;
}

const LONGEST_PATTERN = 20_000;

/** Where the last character before an offset stands that is no space. */
function offsetBefore(text: string, offset: number): number {
  while (text.charCodeAt(--offset) <= 32);
  return offset;
}

/** Whether the `=` before an offset looks like that of `const { … } =`, and not like that of `const a: { … } =`. */
function isDestructured(text: string, offset: number): boolean {
  let at = offsetBefore(text, offsetBefore(text, offset));
  if (text[at] !== '}') return false;
  const limit = Math.max(0, offset - LONGEST_PATTERN);
  for (let depth = 1; depth > 0 && at > limit;) {
    const code = text.charCodeAt(--at);
    if (code === CLOSING_BRACE) depth++;
    else if (code === OPENING_BRACE) depth--;
  }
  at = offsetBefore(text, at);
  return /(?:const|let|var|[,(])$/.test(text.slice(Math.max(0, at - 4), at + 1));
}

/** Records what becomes of an expression that stands for `trail`. `origin` is the place to report. */
export function followExpression(reading: Reading, expression: Node, from: Trail, origin: Range): void {
  let [node, trail] = [expression, from];
  for (
    let parent = reading.source.semantics.parentOf(node);
    parent;
    parent = reading.source.semantics.parentOf((node = parent))
  ) {
    if (isTransparent(parent)) continue;
    if (parent.type === 'MemberExpression' && parent.object === node) {
      const name = staticName(parent.property, parent.computed);
      if (name === undefined) break;
      trail = extend(trail, name, rangeOfName(parent.property));
      continue;
    }
    if (parent.type === 'VariableDeclarator') return followPattern(reading, parent.id, trail, origin);
    if (parent.type === 'AssignmentExpression' && parent.left === node) return record(trail, 'write', origin);
    if (parent.type === 'AssignmentExpression' && parent.left.type === 'ObjectPattern') {
      return followPattern(reading, parent.left, trail, origin);
    }
    if (parent.type === 'ExpressionStatement' && trail.names.length === 0) return;
    break;
  }
  record(trail, 'value', origin);
}

function isTransparent({ type }: Node): boolean {
  return type === 'ParenthesizedExpression' || type === 'ChainExpression' || type === 'TSNonNullExpression';
}

/** Records what a variable, a parameter or a destructuring takes from `trail`. */
export function followPattern(reading: Reading, pattern: Node, trail: Trail, origin: Range): void {
  if (pattern.type === 'ObjectPattern') {
    const { length } = trail.names;
    if (length > 0) record(trail, 'unpack', origin);
    return followProperties(reading, pattern, { ...trail, bound: length, unpacked: length });
  }
  const binding = pattern.type === 'Identifier' ? reading.source.semantics.bindingOf(pattern) : null;
  const fixed = binding?.declarations.length === 1 && !binding.references.some(({ isWrite }) => isWrite);
  if (!fixed || reading.exportRows.some((row) => row.binding === binding.id)) {
    return record(trail, 'value', origin);
  }
  if (trail.names.length > trail.bound) record(trail, 'take', origin);
  followBinding(reading, binding.id, trail);
}

function followProperties(reading: Reading, pattern: NodeOfType<'ObjectPattern'>, trail: Trail): void {
  for (const property of pattern.properties) {
    const name = property.type === 'Property' ? staticName(property.key, property.computed) : undefined;
    if (property.type !== 'Property' || name === undefined) record(trail, 'value', property);
    else {
      const range = rangeOfName(property.key);
      followPattern(reading, property.value, extend(trail, name, range), range);
    }
  }
}

/** Records what becomes of the promise that `import()` gives. */
export function followPromise(reading: Reading, promise: Node, trail: Trail): void {
  const { semantics } = reading.source;
  let node = promise;
  let parent = semantics.parentOf(node);
  while (parent && isTransparent(parent)) parent = semantics.parentOf((node = parent));
  if (parent?.type === 'AwaitExpression') return followExpression(reading, parent, trail, promise);
  if (parent?.type === 'ExpressionStatement') return;
  if (parent?.type === 'MemberExpression' && staticName(parent.property, parent.computed) === 'then') {
    const call = semantics.parentOf(parent);
    const callback = call?.type === 'CallExpression' && call.callee === parent ? call.arguments[0] : undefined;
    if (callback?.type === 'ArrowFunctionExpression' || callback?.type === 'FunctionExpression') {
      return callback.params[0] && followPattern(reading, callback.params[0], trail, promise);
    }
  }
  const pattern = parent?.type === 'ArrayExpression' ? patternAwaitingAll(reading, parent) : undefined;
  const element = parent?.type === 'ArrayExpression' && pattern?.elements[parent.elements.findIndex((e) => e === node)];
  if (element) followPattern(reading, element, trail, promise);
  else record(trail, 'value', promise);
}

/** The pattern in `const [a, b] = await Promise.all(list)`. */
function patternAwaitingAll(
  { source }: Reading,
  list: NodeOfType<'ArrayExpression'>,
): NodeOfType<'ArrayPattern'> | undefined {
  const { semantics } = source;
  const call = semantics.parentOf(list);
  if (call?.type !== 'CallExpression' || source.textOf(call.callee) !== 'Promise.all') return undefined;
  if (list.elements.some((element) => element?.type === 'SpreadElement')) return undefined;
  const awaited = semantics.parentOf(call);
  const declarator = awaited?.type === 'AwaitExpression' ? semantics.parentOf(awaited) : null;
  return declarator?.type === 'VariableDeclarator' && declarator.id.type === 'ArrayPattern' ? declarator.id : undefined;
}
