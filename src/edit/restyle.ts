import { childAt, isNode, type Node, walk } from '../syntax/nodes.ts';
import { applyEdits, type TextEdit } from '../text/edits.ts';
import { contains } from '../text/ranges.ts';
import { isLoopHead, separatorAt } from './goals.ts';
import { literalAt } from './literal-text.ts';
import { isClassMember, takesSemicolon } from './node-kinds.ts';
import { indentUnit, type Style } from './style.ts';
import { contentOf, PLACEHOLDER, type Template, withText } from './template.ts';
import { indentAt, lineBreaksIn, nextToken, previousToken, skipSpaces, spansLines, startsLine } from './trivia.ts';

/** A hole whose content takes several lines, so that a block or list on one line around it is to be opened up. */
export interface TallHole {
  index: number;
  /** The separator after the last item of the list that it comes from, if there is one. Nothing if only blocks are to open. */
  trailing: string | undefined;
}

interface Variants {
  hasStrings: boolean;
  hasStatements: boolean;
  hasLines: boolean;
  byStyle: Map<string, Template>;
}

const variantsOf = new WeakMap<Template, Variants>();

/** The template with a file's indentation, quotes and semicolons. */
export function restyle(template: Template, style: Style, tall: readonly TallHole[]): Template {
  if (template.goal === 'text') return template;
  let variants = variantsOf.get(template);
  if (!variants) {
    const text = template.source.textOf(template.range);
    let hasStatements = false;
    for (const root of template.nodes) walk(root, (node) => void (hasStatements ||= takesSemicolon(node)));
    variants = { hasStrings: /['"]/.test(text), hasStatements, hasLines: text.includes('\n'), byStyle: new Map() };
    variantsOf.set(template, variants);
  }
  // A trait is read only if it matters here, since working it out takes a pass over the file.
  const wanted = {
    quote: variants.hasStrings ? style.quote : undefined,
    jsxQuote: variants.hasStrings ? style.jsxQuote : undefined,
    semicolons: variants.hasStatements ? style.semicolons : undefined,
    indent: variants.hasLines || tall.length > 0 ? style.indent : '',
  };
  const key = `${wanted.quote}${wanted.jsxQuote}${wanted.semicolons}${wanted.indent}${tall.length > 0 ? JSON.stringify(tall) : ''}`;
  let result = variants.byStyle.get(key);
  if (!result) {
    result = variants.hasLines ? edited(template, indentation(template, wanted.indent)) : template;
    if (tall.length > 0) result = edited(result, openings(result, tall, wanted.indent));
    result = edited(result, punctuation(result, wanted));
    variants.byStyle.set(key, result);
  }
  return result;
}

function edited(template: Template, edits: TextEdit[]): Template {
  if (edits.length === 0) return template;
  const { text } = template.source;
  const { start, end } = contentOf(template);
  const whole = applyEdits(
    text,
    edits.toSorted((a, b) => a.start - b.start || a.end - b.end),
  );
  return withText(template, whole.slice(start, whole.length - (text.length - end)));
}

function indentation(template: Template, unit: string): TextEdit[] {
  const { source, range, nodes } = template;
  const lines = [...source.textOf(range).matchAll(/\n([ \t]*)(?=\S)/g)]
    .map((match) => ({ start: range.start + match.index + 1, indent: match[1]! }))
    .filter(({ start }) => literalAt(source, start - 1) !== 'string');
  const own = indentAt(source, range.start);
  // Code written in a script opens right after the backtick, and its other lines have the script's indentation.
  const least = lines.reduce((width, { indent }) => Math.min(width, indent.length), Infinity);
  const isOutermost = (offset: number): boolean =>
    (/[)\]}<]/.test(source.text[offset]!) && !source.text.startsWith('<', offset)) ||
    source.text.startsWith('</', offset) ||
    nodes.some((node) => node.start === offset);
  const hangs =
    own === '' &&
    lines.some(({ start, indent }) => indent.length === least && isOutermost(start + least)) &&
    lines.every(({ start, indent }) => indent.length > least || !/[.?]/.test(source.text[start + least]!));
  const margin = hangs ? least : own.length;
  const relative = lines.map(({ indent }) => indent.slice(margin));
  const sample = [
    '{',
    ...lines.map(
      ({ start, indent }, index) => relative[index] + (source.text[start + indent.length] === '*' ? '*' : '{'),
    ),
  ];
  const step = indentUnit({ text: sample.join('\n'), scripts: undefined }) ?? unit;
  const edits = lines.map(({ start, indent }, index) => ({
    start,
    end: start + indent.length,
    text: relative[index]!.replace(new RegExp(`^(?:${step})+`), (steps) => unit.repeat(steps.length / step.length)),
  }));
  edits.push({ start: range.start - own.length, end: range.start, text: '' });
  return edits.filter((edit) => edit.text !== source.textOf(edit));
}

/** Gives each item a line of its own, in the blocks and lists on one line that a tall hole stands in. */
function openings({ source, holes, nodes }: Template, tall: readonly TallHole[], unit: string): TextEdit[] {
  const lists = new Map<Node, { key: string; trailing: string }>();
  let opensBlocks = false;
  for (const { index, trailing } of tall) {
    const { node } = holes[index]!;
    const slot =
      node &&
      source.slotOf(
        node.type === 'Identifier' && source.parentOf(node)?.type === 'ExpressionStatement'
          ? source.parentOf(node)!
          : node,
      );
    if (!slot || nodes.includes(node)) continue;
    if (trailing === undefined) {
      opensBlocks ||= nodes.some((root) => hasBlockAround(root, node));
      continue;
    }
    if (slot.index === undefined) continue;
    if (separatorAt(slot) === 'line') opensBlocks = true;
    else if (separatorAt(slot) !== 'none') lists.set(slot.parent, { key: slot.key, trailing });
  }
  const edits: TextEdit[] = [];
  const levels = new Map<Node | undefined, number>();
  for (const root of nodes) {
    walk(root, (node) => {
      if (holes.some((hole) => hole.node === node)) return false;
      const level = levels.get(source.parentOf(node)) ?? 0;
      levels.set(node, level);
      const isBlock = opensBlocks && isNode(node, 'BlockStatement', 'ClassBody', 'StaticBlock', 'TSModuleBlock');
      const list = isBlock ? { key: 'body', trailing: '' } : lists.get(node);
      const items = (list ? childAt(node, list.key) : []) as readonly Node[];
      if (!list || items.length === 0 || items.some((item) => !item)) return true;
      const inside = { start: previousToken(source, items[0]!.start), end: nextToken(source, items.at(-1)!.end) };
      const isBracketed = /[([{<]/.test(source.text[inside.start - 1]!) && /[)\]}>]/.test(source.text[inside.end]!);
      if (
        (!isBracketed && node.type !== 'JSXOpeningElement') ||
        spansLines(source, inside) ||
        source.commentsIn(inside).length > 0
      )
        return true;
      levels.set(node, level + 1);
      const line = (depth: number): string => `\n${indentAt(source, node.start)}${unit.repeat(depth)}`;
      for (const item of items)
        edits.push({ start: previousToken(source, item.start), end: item.start, text: line(level + 1) });
      const separator = separatorAt({ parent: node, key: list.key });
      const takesOne =
        separator === 'member'
          ? !/[;,]/.test(source.text[items.at(-1)!.end - 1]!)
          : separator === ',' && list.trailing === ',' && items.at(-1)!.type !== 'RestElement';
      edits.push({ start: items.at(-1)!.end, end: inside.end, text: (takesOne ? list.trailing : '') + line(level) });
      return true;
    });
  }
  return edits;
}

function hasBlockAround(root: Node, inner: Node): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= node.type === 'BlockStatement' && node !== inner && contains(node, inner);
  });
  return found;
}

function punctuation(template: Template, style: Pick<Style, 'quote' | 'jsxQuote' | 'semicolons'>): TextEdit[] {
  const { source, holes, nodes } = template;
  const edits: TextEdit[] = [];
  for (const root of nodes) {
    walk(root, (node) => {
      if (holes.some((hole) => contains(hole, node) && (node.type !== 'ExpressionStatement' || hole.node === node)))
        return false;
      if (node.type === 'Literal' && typeof node.value === 'string') {
        const quote = source.parentOf(node)?.type === 'JSXAttribute' ? style.jsxQuote : style.quote;
        const body = source.text.slice(node.start + 1, node.end - 1);
        // What fills a hole in a string was written for the quotes that the string has.
        const isPlain = !/['"]/.test(body) && body.search(PLACEHOLDER) === -1;
        if (quote && isPlain && source.text[node.start] !== quote)
          edits.push({ start: node.start, end: node.end, text: quote + body + quote });
      } else if (style.semicolons !== undefined && takesSemicolon(node) && !isLoopHead(source.slotOf(node)!)) {
        const has = source.text[node.end - 1] === ';';
        if (style.semicolons && !has) edits.push({ start: node.end, end: node.end, text: ';' });
        if (!style.semicolons && has && isDispensable(template, node))
          edits.push({ start: node.end - 1, end: node.end, text: '' });
      }
      return true;
    });
  }
  return edits;
}

function isDispensable({ source, range }: Template, node: Node): boolean {
  const next = nextToken(source, node.end);
  if (next >= range.end || source.text[next] === '}') return true;
  if (lineBreaksIn(source.text, node.end, next) === 0 || startsLine(source.text, node.end - 1)) return false;
  if (isClassMember(node) && /^(?:static\s+)?(?:get|set|static);/.test(source.textOf(node))) return false;
  return !/^(?:[([`+\-/<*]|in\b|instanceof\b)/.test(source.text.slice(skipSpaces(source.text, next), next + 11));
}
