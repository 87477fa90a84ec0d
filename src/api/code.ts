import type { Node } from '../syntax/nodes.ts';

/** What {@link code} gives: text with nodes in it. Its fields are not for reading. */
export interface Template {
  readonly texts: readonly string[];
  readonly values: readonly Interpolation[];
  /** Whether the comments around its nodes come along. */
  readonly withComments?: boolean;
}

/** New code: text, a node of any file, or a template. An array is a list of statements, arguments or the like. */
export type Code = string | Node | Template | readonly Code[];

export type Interpolation = Code | number;

/**
 * New code with existing nodes in it. A node keeps its bytes, its comments and the edits made inside it. The text takes
 * the file's indentation, quotes and semicolons. Parentheses, braces and commas appear where they are needed.
 *
 * A string is spliced in as code, so pass a value through `JSON.stringify`. Backslashes stay as they are written.
 *
 * @example
 * file.replace(call, code`Math.round(${call.arguments}) * 2`);
 */
export function code(texts: TemplateStringsArray, ...values: Interpolation[]): Template {
  const raw = texts.raw.map((text) =>
    text.replace(/\\([^])/g, (escape, next) => ('`$'.includes(next) ? next : escape)),
  );
  return { texts: dedent(raw), values };
}

/** A template that opens with a line break is taken to be indented to suit the script that it stands in. */
function dedent(texts: readonly string[]): readonly string[] {
  const whole = texts.join('\0');
  if (!/^[ \t]*\n/.test(whole)) return texts;
  const margin = Math.min(...[...whole.matchAll(/\n([ \t]*)\S/g)].map((line) => line[1]!.length));
  const lines = whole.split('\n').map((line) => line.slice(margin));
  return lines.join('\n').trim().split('\0');
}
