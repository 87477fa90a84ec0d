import type { Command } from 'commander';
import { type NewCodemod, newCodemod } from '../../authoring/new-codemod.ts';
import { formatPlace } from '../../plan/diagnostic.ts';
import { counted } from '../../report/paint.ts';
import { visible } from '../../report/visible.ts';
import { addExamples, commonFlags, type CommonFlags } from '../flags.ts';
import { jsonResult } from '../json-result.ts';
import { withContext } from '../with-context.ts';

interface Flags extends CommonFlags {
  typescript?: boolean;
  fromDiff?: boolean;
  dry?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<name>', 'of the codemod and its file; name.ts asks for TypeScript')
    .option('--ts, --typescript', 'write it in TypeScript, not YAML')
    .option('--from-diff', 'draft its rules from the edits that are not committed yet')
    .option('-d, --dry', 'print it and write nothing');
  addExamples(commonFlags(command), 'regraft new use-charge', 'regraft new use-charge --from-diff');
  command.action(async (typed: string, flags: Flags) => {
    const { fromDiff = false, dry = false } = flags;
    const language = flags.typescript || typed.endsWith('.ts') ? 'ts' : 'yaml';
    const request = { name: typed.replace(/\.(?:ts|ya?ml)$/, ''), language, fromDiff, dry } as const;
    const selection = { mode: fromDiff ? 'changed' : 'all' } as const;
    const made = await withContext(flags, { selection }, (context) => newCodemod(context, request));
    if (flags.format === 'json') process.stdout.write(jsonResult(made));
    else if (dry) process.stdout.write(made.text);
    if (flags.format !== 'json') (dry ? process.stderr : process.stdout).write(visible(summaryOf(made)));
  });
}

function summaryOf({ file, written, active, draft }: NewCodemod): string {
  const lines = [`${written ? 'Wrote' : 'Would write'} ${file}.`];
  if (draft) {
    const { rules, edits, leftOut, otherPlaces, otherFiles } = draft;
    lines.push(
      `Drafted ${counted(rules, 'rule')} from ${counted(edits, 'edit')}, kept as examples.`,
      ...leftOut.map((place) => `The edit at ${formatPlace(place)} gave no rule.`),
      `${counted(otherPlaces, 'other place')}${otherPlaces > 0 ? ` in ${counted(otherFiles, 'file')}` : ''} would match.`,
    );
  }
  if (written) {
    lines.push(
      `Test it:    regraft test ${file}`,
      `Preview it: regraft run -t ${file} --dry`,
      active
        ? 'The config lists its folder, so the hook runs it from now on.'
        : 'To have the hook run it, list it under `codemods:` in the config.',
    );
  }
  return `${lines.join('\n')}\n`;
}
