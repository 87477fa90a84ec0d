import { type Command, Option } from 'commander';
import { aboutFile } from '../../git/file-diagnostic.ts';
import { openRepository } from '../../git/repository.ts';
import { unifiedDiff } from '../../report/diff.ts';
import { type Paint, paintFor } from '../../report/paint.ts';
import { visible } from '../../report/visible.ts';
import type { CiProvider } from '../../setup/ci-jobs.ts';
import { examineHooks } from '../../setup/examine-hooks.ts';
import { activateAfterInstall } from '../../setup/husky.ts';
import { planInit } from '../../setup/init.ts';
import { inspectProject } from '../../setup/project.ts';
import { carryOutSetup, type SetupStep } from '../../setup/steps.ts';
import { addExamples, commonFlags, type CommonFlags } from '../flags.ts';
import { changeBetween, printJson, problemLines } from '../print-without-plan.ts';

interface InitFlags extends CommonFlags {
  ci?: CiProvider;
  dry?: boolean;
  husky?: boolean;
}

export function define(command: Command): void {
  command
    .addOption(new Option('--ci <provider>', 'also write a job that checks each change').choices(['github', 'gitlab']))
    .option('-d, --dry', 'print a unified diff and write nothing')
    .addOption(
      new Option('--husky', "only switch husky on, as a package's prepare script does").conflicts(['ci', 'dry']),
    );
  addExamples(commonFlags(command), 'regraft init', 'regraft init --ci github');
  command.action((flags: InitFlags) => (flags.husky ? activateAfterInstall(process.cwd()) : init(flags)));
}

async function init({ ci, dry, format }: InitFlags): Promise<void> {
  const repository = await openRepository(process.cwd());
  const project = await inspectProject(repository);
  const steps = await planInit(project, ci);
  if (!dry) await carryOutSetup(repository, steps);

  const isBlocked = steps.some((step) => step.kind === 'to-do' && step.blocks);
  // What init could not do itself, such as installing another tool, must not pass in silence.
  const problems = dry || isBlocked ? [] : examineHooks(await inspectProject(repository));
  const warnings = problems.map((problem) => ({ ...problem, severity: 'warning' as const }));
  const changes = steps.flatMap((step) => {
    if (step.kind !== 'write') return [];
    return changeBetween(
      step.path,
      step.before === undefined ? undefined : { text: step.before, encoding: 'utf-8' },
      step.text,
    );
  });
  process.exitCode = isBlocked ? 1 : 0;
  if (format === 'json') {
    const left = steps.flatMap((step) =>
      step.kind === 'to-do' ? aboutFile('.', step.blocks ? 'error' : 'warning', 'to-do', step.what) : [],
    );
    return printJson(changes, [...left, ...warnings], !dry);
  }

  if (dry) process.stdout.write(unifiedDiff(changes, paintFor(process.stdout)));
  const stream = dry ? process.stderr : process.stdout;
  const paint = paintFor(stream);
  const isChanged = steps.some(({ kind }) => kind === 'write' || kind === 'act');
  const next = project.config ? '' : '. Add a codemod with `regraft new <name>`, then commit';
  let summary = isChanged ? `set up${next}` : 'already set up; nothing was changed';
  if (isBlocked || warnings.length > 0) summary = 'the hooks do not run yet; see above';
  if (dry) summary = isChanged ? 'this is what init would do; nothing was written' : 'init would change nothing';
  const lines = [
    ...steps.map((step) => describe(step, paint)),
    ...problemLines(warnings, paint),
    `regraft: ${summary}.`,
  ];
  stream.write(`${lines.join('\n')}\n`);
}

function describe(step: SetupStep, paint: Paint): string {
  if (step.kind === 'write') {
    return `${paint('green', step.before === undefined ? 'created' : 'updated')} ${visible(step.path)}: ${step.why}`;
  }
  const what = visible(step.what);
  if (step.kind === 'act') return what.replace(/^\w+/, (verb) => paint('green', verb));
  return `${step.kind === 'note' ? paint('cyan', 'note:') : paint('yellow', 'to do:')} ${what}`;
}
