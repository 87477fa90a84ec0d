import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { contains } from '../text/ranges.ts';
import type { LooseComment, Mark } from './fragment.ts';
import { styleOf } from './style.ts';
import { skipSpaces } from './trivia.ts';

export type PlacedMark = (Mark | (LooseComment & { tags: readonly string[]; isMarkup: boolean })) & { offset: number };

/** A file's new text, with where each stretch of it came from. All offsets are in the new text, and in order. */
export interface Printed {
  file: Source;
  text: string;
  /** The stretches that stay in place, each with the offset that it has in the file. */
  kept: (Range & { origin: number })[];
  /** The stretches that hold a line break: copies, and new white space among JSX children. */
  lines: (Range & { source: Source | undefined; origin: number })[];
  /** Where an operation had an effect. */
  causes: { offset: number; tags: readonly string[] }[];
  marks: PlacedMark[];
}

/** The ending of the line at an offset, which new lines there take too. */
export function newlineAt(text: string, offset: number, fallback: () => string): string {
  const endings = /\r\n?|\n/g;
  endings.lastIndex = offset;
  return endings.exec(text)?.[0] ?? fallback();
}

/** Collects the new text of a file. */
export class Output {
  readonly file: Source;
  /** The indentation of the line being written. */
  indent = '';
  isAtLineStart = true;
  readonly #printed: Printed;
  readonly #pieces: string[] = [];
  readonly #hasReturns: boolean;
  #isInIndent = true;
  #length = 0;
  /** The file is accounted for up to here. */
  #cursor = 0;

  constructor(file: Source) {
    this.file = file;
    this.#hasReturns = file.text.includes('\r');
    this.#printed = { file, text: '', kept: [], lines: [], causes: [], marks: [] };
  }

  write(text: string, tags: readonly string[], isMarkup = false): void {
    this.#cause(tags);
    const start = this.#length;
    if (this.#append(this.#withNewlines(text)) && isMarkup)
      this.#printed.lines.push({ start, end: this.#length, source: undefined, origin: 0 });
  }

  copy(source: Source, range: Range, window: Range, tags: readonly string[]): void {
    if (range.end <= range.start) return;
    const { kept, lines } = this.#printed;
    const [start, text] = [this.#length, source.textOf(range)];
    if (source !== this.file) {
      // Line by line, so that offsets into the source hold although line endings change their length.
      this.#cause(tags);
      let origin = range.start;
      for (const line of text.includes('\n') || text.includes('\r') ? text.split(/(?<=\n|\r(?!\n))/) : [text]) {
        const from = this.#length;
        if (this.#append(this.#withNewlines(line.replace(/\r\n?$/, '\n'))))
          lines.push({ start: from, end: this.#length, source, origin });
        origin += line.length;
      }
      return;
    }
    if (this.#append(text)) lines.push({ start, end: this.#length, source, origin: range.start });
    if (range.start < this.#cursor || !contains(window, range))
      return void this.#printed.causes.push({ offset: start, tags });
    const last = kept.at(-1);
    if (last?.end === start && this.#cursor === range.start) last.end = this.#length;
    else kept.push({ start, end: this.#length, origin: range.start });
    this.#cursor = range.end;
  }

  mark(mark: Mark | (LooseComment & { tags: readonly string[]; isMarkup: boolean })): void {
    if (mark.kind === 'gap' || mark.kind === 'break') this.#cause(mark.tags);
    this.#printed.marks.push({ offset: this.#length, ...mark });
  }

  printed(): Printed {
    return { ...this.#printed, text: this.#pieces.join('') };
  }

  #cause(tags: readonly string[]): void {
    if (tags.length > 0) this.#printed.causes.push({ offset: this.#length, tags });
  }

  #withNewlines(text: string): string {
    if (!this.#hasReturns || !text.includes('\n')) return text;
    return text.replace(
      /\r\n|\n/g,
      newlineAt(this.file.text, this.#cursor, () => styleOf(this.file).newline),
    );
  }

  /** Says whether the text has a line break. */
  #append(text: string): boolean {
    if (text === '') return false;
    this.#pieces.push(text);
    this.#length += text.length;
    const line = Math.max(text.lastIndexOf('\n'), this.#hasReturns ? text.lastIndexOf('\r') : -1) + 1;
    if (line > 0) [this.indent, this.#isInIndent] = ['', true];
    this.isAtLineStart = line === text.length;
    if (this.#isInIndent) {
      const end = skipSpaces(text, line);
      this.indent += text.slice(line, end);
      this.#isInIndent = end === text.length;
    }
    return line > 0;
  }
}
