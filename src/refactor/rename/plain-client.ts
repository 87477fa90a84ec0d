import type { ModuleSummary, Use } from '../../modules/summary.ts';
import { whyInvalidName } from '../../names/validity.ts';
import type { Diagnostic } from '../../plan/diagnostic.ts';
import type { Source } from '../../syntax/source.ts';
import type { TextEdit } from '../../text/edits.ts';
import { offsetsOfWord } from '../../text/words.ts';
import { mentionsAt } from './mentions.ts';

/** All that a rename does to a client, if the name that it imports from `specifier` is the one. It is plain data. */
export interface PlainClient {
  specifier: string;
  edits: TextEdit[];
  mentions: Diagnostic[];
}

/**
 * Most clients import the name as it is, and have it nowhere but in that import, in its uses and in prose. If they do not
 * have the new name either, nothing can clash or be captured, and no tree is needed. Gives nothing for any other file.
 */
export function asPlainClient(source: Source, from: string, to: string): PlainClient | undefined {
  const { text } = source;
  if (source.scripts || !source.isFlawless || whyInvalidName(to, 'type')) return undefined;
  if (text.includes('@jsx') || /\\u[\d{]/.test(text) || offsetsOfWord(text, to).length > 0) return undefined;
  const { tables } = source;
  const row = tables.imports().find(({ name, binding }) => name === from && tables.nameOf(binding) === from);
  if (!row || tables.declarationCount(row.binding) > 1 || tables.isDeclared(row.binding)) return undefined;
  if (tables.exports().some(({ binding }) => binding === row.binding)) return undefined;
  if (text.includes('eval') && tables.free.some((use) => tables.name(use) === 'eval')) return undefined;

  const starts = new Set([tables.takenNameOf(row).start]);
  for (let use = tables.firstTo(row.binding); use !== -1; use = tables.next(use)) {
    if (tables.isWrite(use) || tables.isShorthand(use) || (tables.isTag(use) && !/^[A-Z]/.test(to))) return undefined;
    starts.add(tables.start(use));
  }
  const offsets = offsetsOfWord(text, from);
  const others = offsets.filter((offset) => !starts.has(offset));
  // In JavaScript, a comment may hold a type.
  const isProse = (offset: number): boolean => source.dialect !== 'jsx' && tables.isInComment(offset);
  if (offsets.length - others.length < starts.size || !others.every(isProse)) return undefined;
  return {
    specifier: row.specifier,
    edits: offsets.filter((start) => starts.has(start)).map((start) => ({ start, end: start + from.length, text: to })),
    mentions: mentionsAt(source, from, others),
  };
}

/** Names that are keywords in some places, or that a summary pays heed to. */
const MEANINGFUL = new Set(
  `abstract accessor as assert asserts async constructor declare defer from get global intrinsic is meta module namespace of
  out override require satisfies set source target type using
  Object Promise URL __exportStar createRequire define exports jest mock vi vitest`.split(/\s+/),
);

/**
 * The summary of a plain client after its edits. They put one ordinary name for another, in all the places of one binding,
 * so the text parses as it did. For any other name, it has to be parsed again.
 */
export function summaryAfter(
  { specifier }: PlainClient,
  before: ModuleSummary,
  from: string,
  to: string,
): ModuleSummary | undefined {
  if (MEANINGFUL.has(from) || MEANINGFUL.has(to)) return undefined;
  const renamed = (use: Use): Use => (use.names[0] === from ? { ...use, names: use.names.with(0, to) } : use);
  const requests = before.requests.map((request) =>
    request.specifier === specifier ? { ...request, uses: request.uses.map(renamed) } : request,
  );
  return { ...before, requests };
}
