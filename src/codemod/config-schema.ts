import * as v from 'valibot';
import { CHECK_CODES } from '../check/codes.ts';
import type { Config } from './config.ts';
import { described, globs, optionValue, severity, version } from './value-schemas.ts';

const entry = v.strictObject({
  use: v.string(),
  options: v.optional(v.record(v.string(), optionValue)),
  severity,
  files: described("Narrows the codemod's own files.", globs),
});

const level = v.optional(v.picklist(['error', 'warn', 'off']));

export const configSchema = v.strictObject({
  $schema: v.optional(v.string()),
  version,
  codemods: described(
    'Built-in names, paths, globs or packages, in order.',
    v.nullable(v.array(v.union([v.string(), entry]))),
  ),
  ignore: described('Files that no codemod is run on and in which the check reports nothing.', globs),
  check: described(
    'A level for each code, and files in which the check reports nothing.',
    v.strictObject({ ...Object.fromEntries(CHECK_CODES.map((code) => [code, level])), ignore: v.optional(globs) }),
  ),
  aliases: described('Specifier prefixes that only a bundler knows.', v.record(v.string(), v.string())),
  entries: described('Modules whose exports xref unused counts as used.', globs),
  onFix: described('stop makes the hook apply its fixes and stop the commit.', v.picklist(['commit', 'stop'])),
  repair: described('Whether the hook updates the clients of what was renamed by hand.', v.boolean()),
  formatter: described('A command that formats each rewritten file.', v.union([v.string(), v.array(v.string())])),
  baseline: described('The file of findings that are let pass.', v.string()),
  reportUnusedIgnores: described('Whether check reports a regraft-ignore that suppresses nothing.', v.boolean()),
  limits: v.optional(
    v.strictObject({
      secondsPerFile: described('How long a codemod may work on one file.', v.pipe(v.number(), v.minValue(0.1))),
      workerMemoryMb: described('The heap of each worker thread.', v.pipe(v.number(), v.minValue(32))),
    }),
  ),
}) as v.GenericSchema<unknown, Config>;
