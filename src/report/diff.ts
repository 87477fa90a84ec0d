import { diffArrays } from 'diff';
import { bytesAfter, bytesBefore, type FileChange, pathAfter } from '../plan/plan.ts';
import { applyEdits, type TextEdit } from '../text/edits.ts';
import type { Paint } from './paint.ts';

const CONTEXT_LINES = 3;
/** Comparing lines costs their number times their differences; past this many, a stretch is shown as replaced whole. */
const MOST_DIFFERENCES = 400;

interface Row {
  sign: ' ' | '-' | '+';
  /** With its line ending, if it has one. */
  line: string;
}

/** The changes as a patch that `git apply` accepts. It is bytes, since each file keeps its own encoding. */
export function unifiedDiff(changes: readonly FileChange[], paint: Paint): Buffer {
  return Buffer.concat(changes.flatMap((change) => fileDiff(change, paint)));
}

function fileDiff(change: FileChange, paint: Paint): Buffer[] {
  const [from, to] = [change.path, pathAfter(change) ?? change.path];
  const header = [`diff --git ${quoted(`a/${from}`)} ${quoted(`b/${to}`)}`];
  if (change.kind === 'create') header.push('new file mode 100644');
  if (change.kind === 'delete') header.push('deleted file mode 100644');
  if (change.kind === 'move') header.push(`rename from ${quoted(from)}`, `rename to ${quoted(to)}`);

  const plain = change.kind === 'create' || change.encoding === 'utf-8';
  const hunks = hunksOf(removalsFirst(plain ? textRows(change) : byteRows(change)), paint);
  if (hunks) {
    header.push(`--- ${change.kind === 'create' ? '/dev/null' : label(`a/${from}`)}`);
    header.push(`+++ ${change.kind === 'delete' ? '/dev/null' : label(`b/${to}`)}`);
  }
  const head = header.map((line) => `${paint('bold', line)}\n`).join('');
  return [Buffer.from(head), Buffer.from(hunks, plain ? 'utf8' : 'latin1')];
}

/** Compares only the lines that edits touch, so the cost follows the file's size however many edits it has. */
function textRows(change: FileChange): Row[] {
  if (change.kind === 'create') return compared('', change.text);
  if (change.kind === 'delete') return compared(change.before, '');
  const { before, edits } = change;
  const stretches: Row[][] = [];
  let at = 0;
  for (let i = 0; i < edits.length;) {
    const start = edits[i]!.start === 0 ? 0 : before.lastIndexOf('\n', edits[i]!.start - 1) + 1;
    const inside: TextEdit[] = [];
    let end = start;
    do {
      const edit = edits[i++]!;
      inside.push({ start: edit.start - start, end: edit.end - start, text: edit.text });
      if (edit.end >= end) end = before.indexOf('\n', edit.end) + 1 || before.length;
    } while (i < edits.length && (edits[i]!.start < end || end === before.length));
    const old = before.slice(start, end);
    stretches.push(rows(' ', linesOf(before.slice(at, start))), compared(old, applyEdits(old, inside)));
    at = end;
  }
  return [...stretches.flat(), ...rows(' ', linesOf(before.slice(at)))];
}

function byteRows(change: FileChange): Row[] {
  return compared(bytesBefore(change)?.toString('latin1') ?? '', bytesAfter(change)?.toString('latin1') ?? '');
}

function compared(before: string, after: string): Row[] {
  const [old, now] = [linesOf(before), linesOf(after)];
  const parts = diffArrays(old, now, { maxEditLength: MOST_DIFFERENCES });
  if (!parts) return [...rows('-', old), ...rows('+', now)];
  return parts.flatMap(({ added, removed, value }) => rows(added ? '+' : removed ? '-' : ' ', value));
}

/** Neighbouring lines are compared one by one, but read best as git shows them: all the old, then all the new. */
function removalsFirst(all: readonly Row[]): Row[] {
  const ordered: Row[] = [];
  const added: Row[] = [];
  for (const row of all) {
    if (row.sign === ' ') for (const each of added.splice(0)) ordered.push(each);
    (row.sign === '+' ? added : ordered).push(row);
  }
  return ordered.concat(added);
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function rows(sign: Row['sign'], lines: string[]): Row[] {
  return lines.map((line) => ({ sign, line }));
}

function hunksOf(all: Row[], paint: Paint): string {
  const shown = new Uint8Array(all.length);
  all.forEach(({ sign }, i) => sign !== ' ' && shown.fill(1, Math.max(0, i - CONTEXT_LINES), i + CONTEXT_LINES + 1));
  let [text, oldLines, newLines] = ['', 0, 0];
  for (let i = 0; i < all.length; i++) {
    const [oldStart, newStart] = [oldLines, newLines];
    let body = '';
    for (; shown[i]; i++) {
      body += rowText(all[i]!, paint);
      if (all[i]!.sign !== '+') oldLines++;
      if (all[i]!.sign !== '-') newLines++;
    }
    if (body) text += `${paint('cyan', `@@ -${span(oldStart, oldLines)} +${span(newStart, newLines)} @@`)}\n${body}`;
    oldLines++;
    newLines++;
  }
  return text;
}

function span(start: number, end: number): string {
  return `${end > start ? start + 1 : start},${end - start}`;
}

function rowText({ sign, line }: Row, paint: Paint): string {
  const ended = line.endsWith('\n');
  const text = sign + (ended ? line.slice(0, -1) : line);
  const painted = sign === ' ' ? text : paint(sign === '+' ? 'green' : 'red', text);
  return ended ? `${painted}\n` : `${painted}\n\\ No newline at end of file\n`;
}

/** Git ends a name that holds a space with a tab, so that `patch` can tell where it stops. */
function label(path: string): string {
  return quoted(path) + (path.includes(' ') ? '\t' : '');
}

function quoted(path: string): string {
  const escaped = path.replace(/["\\]|\p{Cc}/gu, (character) =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join(''),
  );
  return escaped === path ? path : `"${escaped}"`;
}
