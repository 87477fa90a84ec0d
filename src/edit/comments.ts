import { childAt, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { at } from '../text/ranges.ts';
import { commentsBefore, governsNextLine } from './attached-comments.ts';
import { EditError } from './edit-error.ts';
import type { Editor } from './editor.ts';
import { extentOf, extentOfRun } from './extent.ts';
import { isClassMember, isStatement } from './node-kinds.ts';
import { unitOfRemoval } from './removal.ts';
import { styleOf } from './style.ts';
import { endsLine, indentAt, nextToken, previousToken, startsLine } from './trivia.ts';

const LINE_BREAKS = /\r\n?|[\n\u2028\u2029]/;

function blockComment(text: string): string {
  return `/* ${text
    .replaceAll('*/', '*\\/')
    .split(LINE_BREAKS)
    .map((line) => line.trim())
    .join(' ')} */`;
}

/** A declaration with its `export`, and an opening tag with its element. */
function wholeOf(source: Source, node: Node): Node {
  const slot = source.slotOf(node);
  return slot && /^(?:declaration|openingElement|openingFragment)$/.test(slot.key) ? slot.parent : node;
}

function isJsxChild(source: Source, node: Node): boolean {
  return source.slotOf(node)?.key === 'children';
}

/**
 * Puts a comment above a node that starts a line, and otherwise just before it. `text` is the comment's words, or a
 * whole block comment. It goes above the node's own comments, unless it is a directive to a tool about the next line.
 */
export function insertComment(editor: Editor, inner: Node, text: string): void {
  const { source } = editor;
  const node = inner.type === 'Program' ? (inner.body[0] ?? inner) : wholeOf(source, inner);
  const { start } = extentOf(source, node);
  const isWhole = text.startsWith('/*') && text.indexOf('*/') === text.length - 2;
  const isChild = isJsxChild(source, node);
  if (!startsLine(source.text, start) || node.type === 'JSXText') {
    // A line break, even within a comment, would end a `return` that stands before it.
    const comment = isWhole && !LINE_BREAKS.test(text) ? text : blockComment(isWhole ? text.slice(2, -2) : text);
    return editor.replaceRange(at(start), isChild ? `{${comment}}` : `${comment} `);
  }

  const own = isChild ? [] : commentsBefore(source, start);
  const isDirective = governsNextLine({ value: text });
  const below = isDirective ? undefined : text.startsWith('/**') ? own.find(governsNextLine) : own[0];
  const lines =
    isWhole || isChild
      ? (isWhole ? text : blockComment(text)).split(LINE_BREAKS)
      : text.split(LINE_BREAKS).map((line) => `// ${line.replace(/^\/\/ ?/, '')}`.trimEnd());
  const gap = styleOf(source).newline + indentAt(source, start);
  editor.replaceRange(at(below?.start ?? start), (isChild ? `{${lines.join(gap)}}` : lines.join(gap)) + gap);
}

/** Removes nodes, and leaves their text in their place as a comment. */
export function commentOut(editor: Editor, given: readonly Node[]): void {
  const { source } = editor;
  const parent = source.parentOf(given[0]!);
  const isWholeDeclaration = parent?.type === 'VariableDeclaration' && parent.declarations.length === given.length;
  const nodes = (isWholeDeclaration ? [parent] : given).map((node) => unitOfRemoval(source, wholeOf(source, node)));
  const [first] = nodes as [Node];
  const slot = source.slotOf(first);
  const range = extentOfRun(source, nodes);
  if (!slot || (slot.index === undefined && !isStatement(first)) || !editor.canRemove(first)) {
    throw new EditError(source.placeOf(range), 'only a statement or an item of a list can be commented out', []);
  }
  if (isJsxChild(source, first)) return editor.replaceRange(range, `{${blockComment(source.textOf(range))}}`);
  const margin = indentAt(source, range.start);
  const commentFor = (whole: Range, gap: string): string => {
    const text = source.textOf(whole);
    if (!startsLine(source.text, whole.start) || !endsLine(source.text, whole.end)) return blockComment(text);
    const lines = text.split(LINE_BREAKS).map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line));
    return lines.map((line) => `// ${line}`.trimEnd()).join(gap);
  };
  // The editor minds the braces and semicolons around a statement.
  if (isStatement(first) || isClassMember(first))
    return editor.replace(nodes, commentFor(range, '\n'), { dropComments: true });

  const [next, previous] = [nextToken(source, range.end), previousToken(source, range.start) - 1];
  const isLast = (childAt(slot.parent, slot.key) as Node[]).at(-1) === nodes.at(-1);
  const mayTrail =
    !/^(?:declarations|expressions|types|implements|extends)$/.test(slot.key) &&
    slot.parent.type !== 'TSTypeParameterInstantiation';
  const isSeparated = (mayTrail || !isLast) && /[,;|&]/.test(source.text[next] ?? '');
  if (!isSeparated && !mayTrail && slot.index! > 0) editor.replaceRange({ start: previous, end: previous + 1 }, '');
  const whole = { start: range.start, end: isSeparated ? next + 1 : range.end };
  editor.replaceRange(whole, commentFor(whole, `\n${margin}`));
}
