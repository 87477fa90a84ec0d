import type { Diagnostic } from '../plan/diagnostic.ts';
import type { FileChange } from '../plan/plan.ts';
import type { TextEdit } from '../text/edits.ts';
import { BEYOND_ASCII } from '../text/encoding.ts';
import { Lines } from '../text/lines.ts';

/**
 * Finds new text that would be written wrongly because a file is in an unknown code page. Its bytes can be moved about
 * within it, but `é` from a codemod has no known byte there, and its bytes mean nothing in a UTF-8 file.
 */
export function unencodableChanges(changes: readonly FileChange[]): Diagnostic[] {
  const legacy = changes.filter((change) => change.kind !== 'create' && change.encoding === 'bytes');
  if (legacy.length === 0) return [];
  const takenFrom = new Map<string, string>();
  for (const change of legacy) {
    const before = textBefore(change);
    const removed =
      change.kind === 'delete' ? [before] : editsOf(change).map(({ start, end }) => before.slice(start, end));
    for (const word of removed.flatMap(wordsBeyondAscii)) takenFrom.set(word, change.path);
  }

  return changes.flatMap((change) => {
    const edits = editsOf(change).filter(({ text }) => BEYOND_ASCII.test(text));
    if (edits.length === 0) return [];
    const isLegacy = change.kind !== 'create' && change.encoding === 'bytes';
    const own = new Set(wordsBeyondAscii(textBefore(change)));
    for (const { start, text } of edits) {
      const word = wordsBeyondAscii(text).find((each) => !own.has(each) && (isLegacy || takenFrom.has(each)));
      if (word === undefined) continue;
      const culprit = isLegacy ? change.path : takenFrom.get(word)!;
      const diagnostic: Diagnostic = {
        code: 'unknown-encoding',
        severity: 'error',
        message: `\`${word}\` cannot be written here: ${culprit} is not UTF-8, and its code page is not known.`,
        hint: `Save ${culprit} as UTF-8, or spell the text with escapes such as \\u00e9.`,
        file: change.path,
        ...new Lines(textBefore(change)).position(start),
        related: [],
      };
      return [diagnostic];
    }
    return [];
  });
}

function wordsBeyondAscii(text: string): string[] {
  return (text.match(/[\w\u0080-\uffff]+/g) ?? []).filter((word) => BEYOND_ASCII.test(word));
}

function textBefore(change: FileChange): string {
  return change.kind === 'create' ? '' : change.before;
}

function editsOf(change: FileChange): readonly TextEdit[] {
  if (change.kind === 'create') return [{ start: 0, end: 0, text: change.text }];
  return change.kind === 'delete' ? [] : change.edits;
}
