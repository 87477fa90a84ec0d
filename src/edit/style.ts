import { memoize } from '../plan/memoize.ts';
import { type Node, walk } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { takesSemicolon } from './node-kinds.ts';

/** How a file is written. Each trait is worked out when first read. */
export interface Style {
  /** The commoner line ending. */
  readonly newline: string;
  /** One level of indentation. */
  readonly indent: string;
  /** Nothing where the file has no string to tell by; new code then stays as it was written. */
  readonly quote: '"' | "'" | undefined;
  readonly jsxQuote: '"' | "'" | undefined;
  /** Whether statements end in a semicolon, if the file has any to tell by. */
  readonly semicolons: boolean | undefined;
  /** `{ a }` as against `{a}`, in imports and exports. */
  readonly spacedBraces: boolean;
}

/** A file is judged by its first so many strings and statements. */
const SAMPLE = 60;

export const styleOf: (source: Source) => Style = memoize((source: Source) => new LazyStyle(source));

class LazyStyle implements Style {
  readonly #source: Source;
  #newline: string | undefined;
  #indent: string | undefined;
  #counted: Votes | undefined;

  constructor(source: Source) {
    this.#source = source;
  }

  get newline(): string {
    return (this.#newline ??= commonerNewline(this.#source.text));
  }

  get indent(): string {
    return (this.#indent ??= indentUnit(this.#source) ?? '  ');
  }

  get quote(): Style['quote'] {
    return quoteBy(this.#votes.double);
  }

  get jsxQuote(): Style['quote'] {
    return quoteBy(this.#votes.jsxDouble);
  }

  get semicolons(): boolean | undefined {
    const vote = this.#votes.semicolon;
    return vote === undefined ? vote : vote > 0;
  }

  get spacedBraces(): boolean {
    return (this.#votes.spaced ?? 1) > 0;
  }

  get #votes(): Votes {
    return (this.#counted ??= countVotes(this.#source));
  }
}

function quoteBy(vote: number | undefined): Style['quote'] {
  return vote === undefined ? vote : vote > 0 ? '"' : "'";
}

function commonerNewline(text: string): string {
  if (!text.includes('\r')) return '\n';
  const counts = new Map<string, number>();
  for (const [ending] of text.matchAll(/\r\n?|\n/g)) counts.set(ending, (counts.get(ending) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]![0];
}

/** The commonest step by which a line is indented further than the one before. A line that opens a block counts most. */
export function indentUnit({ text, scripts }: Pick<Source, 'text' | 'scripts'>): string | undefined {
  const code = scripts?.map(({ start, end }) => text.slice(start, end)).join('\n') ?? text;
  const counts = new Map<string, number>();
  let [above, opens, seen] = [undefined as string | undefined, false, 0];
  for (const [, indent = '', rest = ''] of code.matchAll(/^([ \t]*)([^\s*].*)/gm)) {
    if (above !== undefined && indent.length > above.length && indent.startsWith(above)) {
      const step = indent[above.length] === '\t' ? '\t' : indent.slice(above.length);
      if (step.length <= 8) counts.set(step, (counts.get(step) ?? 0) + (opens ? 4 : 1));
      if (++seen > SAMPLE) break;
    }
    [above, opens] = [indent, /[{[(]$/.test(rest.trimEnd().slice(-1))];
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

type Votes = Partial<Record<'double' | 'jsxDouble' | 'semicolon' | 'spaced', number>>;

function countVotes({ program, text }: Source): Votes {
  const votes: Votes = {};
  const apart = new Set<Node | null>();
  let [strings, statements] = [0, 0];
  // The first vote settles a tie.
  const vote = (key: keyof Votes, yes: boolean, weight = 1): void => {
    votes[key] = (votes[key] ?? (yes ? 0.001 : -0.001)) + (yes ? weight : -weight);
  };
  walk(program, (node) => {
    if (strings > SAMPLE && statements > SAMPLE) return false;
    if (node.type === 'ForStatement') apart.add(node.init);
    else if (node.type === 'ForInStatement' || node.type === 'ForOfStatement') apart.add(node.left);
    else if (node.type === 'JSXAttribute' && node.value?.type === 'Literal') {
      apart.add(node.value);
      vote('jsxDouble', text[node.value.start] === '"');
    } else if (apart.has(node)) return true;
    else if (node.type === 'Literal' && typeof node.value === 'string') {
      // "it's" was quoted to spare an escape, and a directive is often pasted in.
      if (!/['"]/.test(node.value)) vote('double', text[node.start] === '"', node.value.startsWith('use ') ? 0.1 : 1);
      strings++;
    } else if (takesSemicolon(node)) {
      vote('semicolon', text[node.end - 1] === ';' && !/\s/.test(text[node.end - 2] ?? ''));
      statements++;
    }
    if (node.type === 'ImportDeclaration' || node.type === 'ExportNamedDeclaration' || node.type === 'ObjectPattern') {
      const items = node.type === 'ObjectPattern' ? node.properties : node.specifiers;
      const after = items.length > 0 ? text.slice(items.at(-1)!.end, items.at(-1)!.end + 2) : '';
      if (after === ' }' || after[0] === '}') vote('spaced', after === ' }');
    }
    return true;
  });
  return votes;
}
