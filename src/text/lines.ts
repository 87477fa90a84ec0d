import { firstIndexWhere } from './binary-search.ts';

/** A line and a column, both from 1; the column counts UTF-16 units. */
export interface Position {
  line: number;
  column: number;
}

/** Converts between offsets and positions in one text. A line ends at LF, CRLF or a lone CR. */
export class Lines {
  readonly #text: string;
  readonly #starts: number[] = [0];

  constructor(text: string) {
    this.#text = text;
    if (text.includes('\r')) {
      for (const ending of text.matchAll(/\r\n?|\n/g)) this.#starts.push(ending.index + ending[0].length);
    } else {
      for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) this.#starts.push(at + 1);
    }
  }

  get count(): number {
    return this.#starts.length;
  }

  position(offset: number): Position {
    const index = firstIndexWhere(this.#starts, (start) => start > offset) - 1;
    return { line: index + 1, column: offset - this.#starts[index]! + 1 };
  }

  /** The offset at which a line starts, or nothing if the text has no such line. */
  startOf(line: number): number | undefined {
    return this.#starts[line - 1];
  }

  /** The offset of a position, or nothing if the text has no such position. */
  offset({ line, column }: Position): number | undefined {
    const start = this.startOf(line);
    return start === undefined || column < 1 || start + column - 1 > this.#endOf(line) ? undefined : start + column - 1;
  }

  /** One line without its ending; empty past the last line. */
  text(line: number): string {
    const start = this.startOf(line);
    return start === undefined ? '' : this.#text.slice(start, this.#endOf(line));
  }

  #endOf(line: number): number {
    const next = this.#starts[line];
    if (next === undefined) return this.#text.length;
    return next - (this.#text.startsWith('\r\n', next - 2) ? 2 : 1);
  }
}
