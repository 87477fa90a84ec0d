import type { Diagnostic, Place } from '../plan/diagnostic.ts';
import { readText, type Snapshot } from '../snapshot/snapshot.ts';
import { digest } from '../text/digest.ts';
import { Lines } from '../text/lines.ts';
import { nameOf } from './findings.ts';

/** What identifies a finding in its file when lines move or are formatted anew. */
export interface Fingerprint {
  /** Of the code that was found. */
  match: string;
  /** Of the line on which it starts. It only tells equal matches apart. */
  line: string;
}

/** A match may be a whole function, which does not become a new finding when its last line is edited. */
const SIGNIFICANT_CHARACTERS = 120;
/** How much text is read to find them, so that many findings on one minified line are not quadratic. */
const WINDOW = 2000;

/** Gives the fingerprints of findings in these files. It is fastest when a file's findings come together. */
export function fingerprinter(snapshot: Snapshot): (finding: Diagnostic) => Fingerprint {
  let open: { file: string; fingerprintOf: (place: Place) => Fingerprint } | undefined;
  return (finding) => {
    const { file } = finding;
    if (open?.file !== file) open = { file, fingerprintOf: fingerprintsIn(readText(snapshot, file)?.text ?? '') };
    return open.fingerprintOf(finding);
  };
}

function fingerprintsIn(text: string): (place: Place) => Fingerprint {
  const lines = new Lines(text);
  const startOf = (line: number): number => lines.startOf(line) ?? text.length;
  const essence = (from: number, to: number): string => withoutLayout(text.slice(from, Math.min(to, from + WINDOW)));
  return ({ line, column, endLine = line, endColumn = column }) => {
    const [start, end] = [startOf(line) + column - 1, startOf(endLine) + endColumn - 1];
    return {
      match: digest(essence(start, end > start ? end : startOf(line + 1)), 8),
      line: digest(essence(startOf(line), startOf(line + 1)), 4),
    };
  };
}

/** Ids that last from one commit to the next and differ for all the findings, which must be sorted by place. */
export function lastingIds(findings: readonly Diagnostic[], snapshot: Snapshot): string[] {
  const fingerprintOf = fingerprinter(snapshot);
  const seen = new Map<string, number>();
  return findings.map((finding) => {
    const key = [finding.file, nameOf(finding), finding.code, fingerprintOf(finding).match].join('\0');
    seen.set(key, (seen.get(key) ?? 0) + 1);
    return digest(`${key}\0${seen.get(key)}`, 32);
  });
}

function withoutLayout(code: string): string {
  return code
    .replace(/[\s;]+/g, '')
    .replace(/,(?=[)\]}>]|$)/g, '')
    .replaceAll('"', "'")
    .slice(0, SIGNIFICANT_CHARACTERS);
}
