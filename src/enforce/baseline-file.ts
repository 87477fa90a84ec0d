import { groupBy } from '../plan/group-by.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Fingerprint } from './fingerprint.ts';

/** One finding that is known and passes. */
export interface BaselineEntry extends Fingerprint {
  file: string;
  name: string;
  count: number;
}

const VERSION = 1;
const HEADER = /^# regraft baseline, version (\d+)/m;
const ENTRY = /^(\S+)\s+(\S+)\s+([\da-f]{8})-([\da-f]{4})(?:\s+x([1-9]\d*))?$/;
const REMEDY = 'Run `regraft check --update-baseline` to write it anew.';

/**
 * Each line stands alone and holds no line number or total, and a blank line parts the files, so that two branches
 * rarely change the same or neighbouring lines.
 */
export function formatBaseline(entries: readonly BaselineEntry[]): string {
  const files = [...groupBy(entries, ({ file }) => file).values()].map((ofFile) =>
    [...groupBy(ofFile, keyOf)]
      .map(([key, same]) => {
        const count = same.reduce((sum, entry) => sum + entry.count, 0);
        return count === 1 ? `${key}\n` : `${key} x${count}\n`;
      })
      .sort()
      .join(''),
  );
  const header = `# regraft baseline, version ${VERSION}. These findings pass. Update: regraft check --update-baseline\n`;
  return [header, ...files.sort()].join('\n');
}

export function parseBaseline(text: string, path: string): BaselineEntry[] {
  const version = Number(HEADER.exec(text)?.[1]);
  if (version > VERSION) {
    throw new RegraftError(
      `${path} is a baseline of version ${version}, and this regraft reads version ${VERSION}.`,
      'Upgrade regraft.',
    );
  }
  if (version !== VERSION) throw new RegraftError(`${path} does not start as a regraft baseline does.`, REMEDY);
  const entries = new Map<string, BaselineEntry>();
  for (const [index, row] of text.split('\n').entries()) {
    if (/^\s*(?:#|$)/.test(row)) continue;
    const [found, file = '', name = '', match = '', line = '', count = '1'] = ENTRY.exec(row.trim()) ?? [];
    if (!found) {
      const fault = /^[<=>|]{7}/.test(row) ? 'a merge conflict is left' : 'this line is not an entry';
      throw new RegraftError(`${path}:${index + 1}: ${fault} in the baseline.`, REMEDY);
    }
    // A union merge can leave a line twice, which must not let one more finding pass.
    const entry = { file: unescapeField(file), name: unescapeField(name), match, line, count: Number(count) };
    if (entry.count > (entries.get(keyOf(entry))?.count ?? 0)) entries.set(keyOf(entry), entry);
  }
  return [...entries.values()];
}

function keyOf({ file, name, match, line }: BaselineEntry): string {
  return `${escapeField(file)} ${escapeField(name)} ${match}-${line}`;
}

function escapeField(text: string): string {
  return text.replace(/[\s%#]/g, encodeURIComponent);
}

function unescapeField(text: string): string {
  return text.replace(/(?:%[\dA-F]{2})+/g, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}
