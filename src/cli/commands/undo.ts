import { type Command, Option } from 'commander';
import { openRepository } from '../../git/repository.ts';
import { type RecordedRun, undoableRuns, undoLatestRun, type UndoResult } from '../../git/undo.ts';
import { hasErrors } from '../../plan/diagnostic.ts';
import type { FileChange } from '../../plan/plan.ts';
import { unifiedDiff } from '../../report/diff.ts';
import { counted, paintFor } from '../../report/paint.ts';
import { visible } from '../../report/visible.ts';
import { decodeText } from '../../text/encoding.ts';
import { addExamples, commonFlags, type CommonFlags } from '../flags.ts';
import { jsonResult } from '../json-result.ts';
import { changeBetween, printJson, problemLines } from '../print-without-plan.ts';

interface UndoFlags extends CommonFlags {
  list?: boolean;
  dry?: boolean;
  skipEdited?: boolean;
}

const MOST_LISTED = 20;

export function define(command: Command): void {
  command
    .addOption(new Option('--list', 'show the runs that can be taken back, the latest first').conflicts('skipEdited'))
    .option('--skip-edited', 'leave the files that were edited since as they are, and restore the rest')
    .option('-d, --dry', 'print a unified diff and write nothing');
  addExamples(commonFlags(command), 'regraft undo', 'regraft undo --list');
  command.action(async (flags: UndoFlags) => {
    const repository = await openRepository(process.cwd());
    if (flags.list) printRuns(undoableRuns(repository), flags);
    else printUndo(await undoLatestRun(repository, flags), flags);
  });
}

function printRuns(runs: RecordedRun[], { format }: UndoFlags): void {
  if (format === 'json') {
    const listed = runs.map(({ label, time, paths, interrupted }) => ({ label, time, paths, interrupted }));
    return void process.stdout.write(jsonResult({ runs: listed }));
  }
  const lines = runs.map(({ label, time, paths, interrupted }) => {
    const local = new Date(Date.parse(time) - new Date(time).getTimezoneOffset() * 60_000).toISOString();
    const size = counted(paths, 'file').padEnd(11);
    return `${local.slice(0, 19).replace('T', ' ')}  ${size}  ${visible(label)}${interrupted ? ' (interrupted)' : ''}`;
  });
  process.stdout.write(`${lines.join('\n') || 'regraft: there is no run to undo.'}\n`);
}

function printUndo(result: UndoResult | undefined, { format, dry }: UndoFlags): void {
  const { diagnostics = [], written = false } = result ?? {};
  process.exitCode = hasErrors(diagnostics) ? 1 : 0;
  if (format === 'json') return printJson(result ? changesOf(result) : [], diagnostics, written);
  const stream = dry ? process.stderr : process.stdout;
  if (!result) return void stream.write('regraft: there is no run to undo.\n');
  if (dry) process.stdout.write(unifiedDiff(changesOf(result), paintFor(process.stdout)));

  const paint = paintFor(stream);
  const { run, transaction } = result;
  const steps = stepsOf(result);
  const lines = problemLines(
    diagnostics.map((each) => ({ ...each, message: `${each.file}: ${each.message}` })),
    paint,
  );
  if (written) {
    for (const { path, after } of steps.slice(0, MOST_LISTED)) {
      lines.push(`${paint('green', after ? 'restored' : 'removed')} ${visible(path)}`);
    }
    if (steps.length > MOST_LISTED) lines.push(`… and ${counted(steps.length - MOST_LISTED, 'more file')}`);
    for (const { name, to } of transaction.refs)
      lines.push(`${paint('green', to ? 'moved back' : 'deleted')} ${visible(name)}`);
  }
  const verb = written ? 'took back' : hasErrors(diagnostics) ? 'could not take back' : 'would take back';
  const size = hasErrors(diagnostics) ? '' : ` (${counted(steps.length, 'file')})`;
  lines.push(`regraft: ${verb} ${run.interrupted ? 'the interrupted ' : ''}\`${visible(run.label)}\`${size}.`);
  stream.write(`${lines.join('\n')}\n`);
}

/** One step a path: that of the file on disk, or failing that, of its entry in the index. */
function stepsOf({ transaction: { files, indexes } }: UndoResult) {
  const steps = [...indexes.flatMap((update) => update.steps), ...files];
  return [...new Map(steps.map((step) => [step.path, step])).values()];
}

function changesOf(result: UndoResult): FileChange[] {
  return stepsOf(result).map(({ path, before, after }) =>
    changeBetween(
      path,
      before ? decodeText(before.bytes) : undefined,
      after ? decodeText(after.bytes).text : undefined,
    ),
  );
}
