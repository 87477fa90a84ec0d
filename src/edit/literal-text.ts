import { memoize } from '../plan/memoize.ts';
import { walk } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { rangeAt } from '../text/ranges.ts';

/** Indentation is part of the value of a `string` or template; in `markup` it is not, but a comment would be. */
type LiteralKind = 'string' | 'markup';

/** What kind of text, if not code, the line break at this offset is in. */
export function literalAt(source: Source, offset: number): LiteralKind | undefined {
  return rangeAt(tallLiterals(source), offset)?.kind;
}

const tallLiterals = memoize((source: Source) => {
  const found: (Range & { kind: LiteralKind })[] = [];
  if (source.problem) return found;
  walk(source.program, ({ type, start, end }) => {
    if (type !== 'TemplateElement' && type !== 'Literal' && type !== 'JSXText') return;
    if (/[\r\n]/.test(source.text.slice(start, end)))
      found.push({ start, end, kind: type === 'JSXText' ? 'markup' : 'string' });
  });
  return found.sort((a, b) => a.start - b.start);
});

/** A string literal with this value. It takes the other quote where that spares an escape. */
export function quoted(value: string, preferred: '"' | "'" = "'"): string {
  const other = preferred === '"' ? "'" : '"';
  const quote = value.includes(preferred) && !value.includes(other) ? other : preferred;
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replace(/[\u00a0\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return quote === '"'
    ? `"${escaped}"`
    : `'${escaped.replace(/\\.|'/g, (found) => (found === '\\"' ? '"' : found === "'" ? "\\'" : found))}'`;
}
