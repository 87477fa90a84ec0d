import { createInterface } from 'node:readline';
import type { Answer, Offer, Reviewer } from '../migrate/review.ts';
import { formatPlace } from '../plan/diagnostic.ts';
import type { Plan } from '../plan/plan.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { Lines } from '../text/lines.ts';
import { asEdits, headingOf } from './file-changes.ts';
import { type HunkLine, hunksOf } from './hunks.ts';
import { type Paint, paintFor } from './paint.ts';
import { visible } from './visible.ts';

const CONTEXT_LINES = 3;
const ANSWERS: Readonly<Record<string, Answer>> = { y: 'yes', n: 'no', f: 'file', r: 'file', a: 'all', q: 'quit' };
const QUESTION = 'Apply? [y]es, [n]o, rest of [f]ile, [a]ll, [q]uit: ';
const HELP = `  y  apply this change
  n  leave it out
  f  apply it and the rest in this file
  a  apply it and all that remain
  q  stop, and write only what you have accepted
  Ctrl-C  stop, and write nothing
`;

/** Asks on standard error, which leaves standard output to the diff or the report. Close it when the review is over. */
export class Prompt implements Reviewer {
  readonly #paint = paintFor(process.stderr);
  readonly #reader = process.stdin.isTTY ? undefined : createInterface({ input: process.stdin });
  readonly #input = this.#reader?.[Symbol.asyncIterator]() ?? keys();
  #asked = false;

  async ask(offer: Offer): Promise<Answer> {
    // Raw before the question shows, or a quick key is echoed; and only while asking, so that no failure leaves it so.
    if (process.stdin.isTTY) process.stdin.setRawMode(true);
    try {
      process.stderr.write(formatOffer(offer, this.#paint));
      return await this.#answer();
    } finally {
      if (process.stdin.isTTY) process.stdin.setRawMode(false);
    }
  }

  async #answer(): Promise<Answer> {
    for (;;) {
      process.stderr.write(this.#paint('cyan', QUESTION));
      const { done, value } = await this.#input.next();
      const answer = done ? 'quit' : ANSWERS[value.trim().charAt(0).toLowerCase()];
      process.stderr.write(answer ? `${answer}\n` : `\n${HELP}`);
      if (done && !this.#asked) {
        throw new RegraftError(
          '--interactive got no answer on standard input.',
          'Run it in a terminal, or pipe in one answer a line.',
        );
      }
      this.#asked = true;
      if (answer) return answer;
    }
  }

  passOver({ rewrites: [first], changes }: Plan): void {
    const place = first ? formatPlace(first) : changes[0]!.path;
    process.stderr.write(`Left out ${visible(place)}: it needs a change that you declined.\n`);
  }

  close(): void {
    this.#reader?.close();
  }
}

async function* keys(): AsyncGenerator<string> {
  const { stdin } = process;
  const typed: string[] = [];
  for (;;) {
    while (typed.length === 0) {
      stdin.resume();
      const chunk = await new Promise<Buffer>((resolve) => stdin.once('data', resolve));
      stdin.pause();
      // An arrow key sends ESC [ A, which must not be read as `a` for all.
      const text = chunk.toString();
      if (!text.includes('\u001b'))
        typed.push(...(/^(?:yes|no|file|all|quit)\s*$/.test(text) ? text[0]! : text.replace(/\s/g, '')));
    }
    const key = typed.shift()!;
    if (key === '\u0004') return;
    if (key !== '\u0003') yield key;
    else {
      process.stderr.write('\nStopped. Nothing was written.\n');
      process.exit(130);
    }
  }
}

function formatOffer({ plan: { changes, rewrites }, position, total }: Offer, paint: Paint): string {
  const reasons = new Set(
    rewrites.map(({ codemod, message }) => (message && message !== codemod ? `${codemod}: ${message}` : codemod)),
  );
  const rows = ['', `${paint('dim', `(${position}/${total})`)} ${[...reasons].map(visible).join('\n')}`];
  if (rewrites.length > 1 || changes.length > 1) rows.push(paint('dim', 'These changes depend on each other.'));
  for (const change of changes) {
    const { text, edits } = asEdits(change);
    const lines = new Lines(text);
    const row = (sign: ' ' | '-' | '+', { number, segments }: HunkLine): string => {
      const gutter = paint('dim', (sign === '+' ? '' : String(number)).padStart(String(lines.count).length + 2));
      const code = segments.map((segment) =>
        segment.changed ? paint('inverse', visible(segment.text)) : visible(segment.text),
      );
      const line = `${sign} ${code.join('')}`;
      return `${gutter} ${sign === ' ' ? line : paint(sign === '-' ? 'red' : 'green', line)}`;
    };
    rows.push(paint('bold', visible(headingOf(change))));
    for (const [index, hunk] of hunksOf(text, lines, edits, CONTEXT_LINES).entries()) {
      if (index > 0) rows.push(paint('dim', '  ⋯'));
      for (const { changed, before, after } of hunk) {
        for (const line of before) rows.push(row(changed ? '-' : ' ', line));
        if (changed) for (const line of after) rows.push(row('+', line));
      }
    }
  }
  return `${rows.join('\n')}\n`;
}
