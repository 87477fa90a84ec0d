import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { contains } from '../text/ranges.ts';
import { type Enclosure, enclosureOf } from './enclosure.ts';
import type { Fragment, Seam, Spelling } from './fragment.ts';
import { isJsxChild } from './goals.ts';
import { literalAt } from './literal-text.ts';
import { Output, type Printed } from './output.ts';
import { type Setting, settingOf } from './setting.ts';
import { styleOf } from './style.ts';
import { indentAt, isLineBreak, skipSpaces, spansLines } from './trivia.ts';

/** A fragment on its way out. */
interface Frame {
  fragment: Fragment;
  /** The index of its next part. */
  next: number;
  tops?: Set<Node>;
  setting: Setting | undefined;
  /** Its lines lose the indentation `from` and gain `to`. */
  from: string;
  to: string;
  /** Text of the file from this range may count as staying in place. */
  window: Range;
  tags: readonly string[];
  parentheses: Spelling | undefined;
  closer: string;
  /** It is text in a string or a name, or among JSX children, where a space would count. */
  isText: boolean;
  isMarkup: boolean;
}

const BRACKETS: Record<Exclude<Enclosure, 'block'>, Spelling> = {
  parentheses: ['(', ')'],
  braces: ['{', '}'],
  brackets: ['[', ']'],
  'jsx-fragment': ['<>', '</>'],
};

/** Writes out the fragment of a whole file, with parentheses, braces and indentation as each place calls for. */
export function print(file: Fragment): Printed {
  const output = new Output(file.source);
  const frames: Frame[] = [
    {
      fragment: file,
      next: 0,
      setting: undefined,
      from: '',
      to: '',
      window: file.range,
      tags: [],
      parentheses: undefined,
      closer: '',
      isText: false,
      isMarkup: false,
    },
  ];
  for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
    const part = frame.fragment.parts[frame.next++];
    if (!part) {
      frames.pop();
      output.write(frame.closer, frame.tags);
      if (!frame.isText) output.mark({ kind: 'gap', tags: frame.tags });
    } else if (part.kind === 'copy') copy(output, frame, part);
    else if (part.kind === 'seam') frames.push(enter(output, frame, part));
    else if (part.kind === 'text')
      output.write(part.isRaw ? part.text : shifted(part.text, frame), part.tags, part.isMarkup);
    else if (part.kind === 'comment') output.mark({ ...part, tags: frame.tags, isMarkup: frame.isMarkup });
    else output.mark(part);
  }
  return output.printed();
}

function enter(output: Output, outer: Frame, seam: Seam): Frame {
  const { fragment, slot, tags, margin } = seam;
  const { source } = outer.fragment;
  const isTop = (node: Node): boolean => (outer.tops ??= new Set(outer.fragment.nodes)).has(node);
  const setting = slot === 'outer' ? outer.setting : settingOf(source, slot, isTop, outer.setting);
  const enclosure = setting && enclosureOf(fragment, setting);
  const parentheses = (slot === 'outer' ? outer.parentheses : seam.parentheses) ?? fragment.parentheses;
  const isMarkup = setting ? isJsxChild(setting) : slot === 'outer' && outer.isMarkup;
  const isText = isMarkup || (slot === 'outer' ? outer.isText : !slot);

  let [opener, closer] = ['', ''];
  if (enclosure === 'block') {
    const isOpen = fragment.isTall || (!!margin && spansLines(source, margin));
    const isEmpty = fragment.count === 0 && fragment.range.start === fragment.range.end;
    const inside = isEmpty ? '' : isOpen ? `\n${output.indent}${styleOf(output.file).indent}` : ' ';
    opener = `${margin && margin.end > margin.start ? ' ' : ''}{${inside}`;
    closer = `${isEmpty ? '' : isOpen ? `\n${output.indent}` : ' '}}`;
  } else {
    if (margin) copy(output, outer, margin);
    if (enclosure) [opener, closer] = (enclosure === 'parentheses' && parentheses) || BRACKETS[enclosure];
  }
  if (!isText) output.mark({ kind: 'gap', tags });
  output.write(opener, tags);

  const isInFile = source === output.file && seam.range && contains(outer.window, seam.range);
  return {
    fragment,
    next: 0,
    setting: enclosure ? undefined : setting,
    from: indentAt(fragment.source, fragment.range.start),
    to: output.indent,
    window: isInFile ? seam.range! : outer.window,
    tags,
    parentheses,
    closer,
    isText,
    isMarkup: enclosure ? enclosure === 'jsx-fragment' : isMarkup,
  };
}

function reindented(indent: string, { from, to }: Frame): string {
  if (indent.startsWith(from)) return to + indent.slice(from.length);
  // A line that stands further left than the first moves by as much, as far as it can.
  return to.startsWith(from) ? to.slice(from.length) + indent : indent.slice(Math.max(0, from.length - to.length));
}

function shifted(text: string, frame: Frame): string {
  return frame.from === frame.to
    ? text
    : text.replace(/\n([ \t]*)(?![ \t\n])/g, (_, indent: string) => `\n${reindented(indent, frame)}`);
}

function copy(output: Output, frame: Frame, { start, end }: Range): void {
  const { source, range } = frame.fragment;
  const put = (from: number, to: number): void =>
    output.copy(source, { start: from, end: to }, frame.window, frame.tags);
  if (frame.from === frame.to) return put(start, end);
  let offset = start;
  for (const line of lineStartsIn(source, start === range.start ? start + 1 : start, end)) {
    const first = skipSpaces(source.text, line);
    if (isLineBreak(source.text[first]) || literalAt(source, line - 1) === 'string') continue;
    put(offset, line);
    offset = line;
    // The line at the end is for the next copy to indent if its start was deleted, and the one at the start was
    // indented already if a splice opens it.
    if (line === end ? first > end || frame.fragment.parts[frame.next]?.kind === 'gap' : !output.isAtLineStart)
      continue;
    output.write(reindented(source.text.slice(line, first), frame), frame.tags);
    offset = Math.min(first, end);
  }
  put(offset, end);
}

function lineStartsIn({ text }: Source, start: number, end: number): number[] {
  const from = Math.max(0, start - 1);
  return [...text.slice(from, end).matchAll(/\r\n?|\n/g)].map((match) => from + match.index + match[0].length);
}
