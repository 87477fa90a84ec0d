import { type Diagnostic, formatPlace, type Place, type Severity } from '../plan/diagnostic.ts';
import { groupBy } from '../plan/group-by.ts';
import { type FileChange, rewritesOf } from '../plan/plan.ts';
import type { Outcome } from '../runner/outcome.ts';
import { readText, type Snapshot } from '../snapshot/snapshot.ts';
import { Lines } from '../text/lines.ts';
import { codeFrame } from './code-frame.ts';
import { firstPlaces, MOST_LISTED } from './first-places.ts';
import { counted, type Paint } from './paint.ts';
import { visible } from './visible.ts';

const COLOURS = { error: 'red', warning: 'yellow', info: 'cyan' } as const;

/** The report for people: each finding with its line, the files written, and a summary. */
export function prettyReport(outcome: Outcome, paint: Paint): string {
  const blocks = diagnosticBlocks(outcome.diagnostics, outcome.snapshot, paint);
  const written = outcome.state === 'written' ? writtenLines(outcome, paint) : [];
  return `${[...blocks, [...written, ...closingLines(outcome, paint)].join('\n')].join('\n\n')}\n`;
}

/** One block of lines for each diagnostic, or for each group of them. */
export function diagnosticBlocks(diagnostics: readonly Diagnostic[], snapshot: Snapshot, paint: Paint): string[] {
  const groups = groupBy(diagnostics, (diagnostic) => diagnostic.group ?? diagnostic);
  const lineAt = lineReader(snapshot, [...new Set(diagnostics.map(({ file }) => file))]);
  return [...groups.values()].map(([first, ...others]) => block(first!, others, lineAt, paint));
}

function lineReader(snapshot: Snapshot, files: string[]): (place: Place) => string {
  snapshot.prefetch(files);
  let open: { file: string; lines: Lines } | undefined;
  return ({ file, line }) => {
    if (open?.file !== file) open = { file, lines: new Lines(readText(snapshot, file)?.text ?? '') };
    return open.lines.text(line);
  };
}

function block(diagnostic: Diagnostic, others: Diagnostic[], lineAt: (place: Place) => string, paint: Paint): string {
  const { severity, code, message, hint, excerpt } = diagnostic;
  const at = (place: Place): string => visible(formatPlace(place));
  const kind =
    code === 'match' ? '' : ` ${paint(COLOURS[severity], `${severity} ${visible(code)}`)}: ${visible(message)}`;
  const line = excerpt ?? lineAt(diagnostic);
  const related = [diagnostic, ...others].flatMap((each) => each.related);
  return [
    paint('bold', at(diagnostic)) + kind,
    ...(line.trim() && !line.includes('\0') ? codeFrame(diagnostic, line, paint, COLOURS[severity]) : []),
    ...firstPlaces(others.map((other) => `also ${at(other)}`)).map((text) => `  ${text}`),
    ...firstPlaces([...new Set(related.map((place) => `${at(place)} ${visible(place.message)}`))]).map(
      (text) => `  ${text}`,
    ),
    ...(hint ? [`  ${paint('cyan', 'hint:')} ${visible(hint)}`] : []),
  ].join('\n');
}

function writtenLines({ plan }: Outcome, paint: Paint): string[] {
  const codemods = new Map(plan.rewrites.map(({ id, codemod }) => [id, codemod]));
  const lines = plan.changes.slice(0, MOST_LISTED).map((change) => {
    const names = [...new Set(rewritesOf(change).map((id) => codemods.get(id)))].filter(Boolean).join(', ');
    const path = visible(change.kind === 'move' ? `${change.path} → ${change.to}` : change.path);
    return `${paint('green', VERBS[change.kind])} ${path}${names && paint('dim', ` (${visible(names)})`)}`;
  });
  const unlisted = plan.changes.length - MOST_LISTED;
  return unlisted > 0 ? [...lines, `… and ${counted(unlisted, 'more file')}`] : lines;
}

const VERBS: Record<FileChange['kind'], string> = {
  edit: 'fixed',
  create: 'created',
  move: 'moved',
  delete: 'deleted',
};

/** The summary, and what follows it. */
export function closingLines(outcome: Outcome, paint: Paint): string[] {
  const { batches = [], baseline = [], notes } = outcome;
  const commits = batches.map(({ label, changed, commit, branch }) =>
    [' ', commit?.slice(0, 10), branch, label && `${label}:`, counted(changed.length, 'file')]
      .filter(Boolean)
      .join(' '),
  );
  const known = baseline.map(({ name, remaining, fixed }) => {
    const progress = fixed > 0 ? `, ${fixed} fixed` : '';
    return `${name}: ${counted(remaining, 'finding remains', 'findings remain')} in the baseline${progress}.`;
  });
  if (baseline.some(({ fixed }) => fixed > 0)) {
    known.push('`regraft check --update-baseline` keeps the fixed ones from coming back.');
  }
  return [summary(outcome, paint), ...[...commits, ...known, ...notes].map(visible)];
}

function summary({ plan, diagnostics, state, selected }: Outcome, paint: Paint): string {
  const count = (severity: Severity): number => diagnostics.filter((each) => each.severity === severity).length;
  const [errors, warnings] = [count('error'), count('warning')];
  const problems = [errors && counted(errors, 'error'), warnings && counted(warnings, 'warning')].filter(Boolean);
  const matches = diagnostics.filter(({ code }) => code === 'match');
  const scope = !selected ? '' : ` in ${counted(selected, 'file')}`;
  const rewrites = plan.rewrites.length > 0 ? ` (${counted(plan.rewrites.length, 'rewrite')})` : '';
  const work = counted(plan.changes.length, 'file') + rewrites;

  let text: string;
  if (state === 'refused') text = 'nothing was written';
  else if (matches.length > 0) {
    const files = new Set(matches.map(({ file }) => file)).size;
    text = `${counted(matches.length, 'match', 'matches')} in ${counted(files, 'file')}`;
  } else if (state === 'inspected') {
    // A problem may lie in a client of the selected files, so it is not said to be in them.
    const checked = selected ? ` (${counted(selected, 'file')} checked)` : '';
    const found = problems.length > 0 ? problems.splice(0).join(', ') + checked : `no problems${scope}`;
    text = plan.changes.length > 0 ? `${found}; \`regraft run\` would change ${work}` : found;
  } else if (plan.changes.length === 0) text = `nothing to change${scope}`;
  else if (state === 'branched') text = `made branches that change ${work}`;
  else text = `${state === 'written' ? 'changed' : 'would change'} ${work}`;
  return paint(errors ? 'red' : 'green', `regraft: ${[problems.join(', '), text].filter(Boolean).join('; ')}.`);
}
