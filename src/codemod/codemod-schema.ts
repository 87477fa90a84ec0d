import * as v from 'valibot';
import { ruleSchema } from '../pattern/rule-schema.ts';
import { stepSchema } from '../refactor/step-schema.ts';
import type { Codemod } from './codemod.ts';
import { described, globs, optionValue, severity, version } from './value-schemas.ts';

const option = v.strictObject({
  default: v.optional(optionValue),
  type: v.optional(v.picklist(['string', 'number', 'boolean', 'list'])),
  choices: v.optional(v.array(v.string())),
  description: v.optional(v.string()),
});

const example = v.strictObject({
  name: v.optional(v.string()),
  before: v.union([v.string(), v.record(v.string(), v.string())]),
  after: v.optional(v.union([v.string(), v.record(v.string(), v.nullable(v.string()))])),
  file: described('The name of the one file, where it matters.', v.string()),
  options: v.optional(v.record(v.string(), optionValue)),
  reports: described('The codes that must be reported, in order.', v.array(v.string())),
});

const WORK = ['rules', 'steps', 'transform', 'act'] as const;

export const codemodSchema = v.pipe(
  v.strictObject({
    $schema: v.optional(v.string()),
    version,
    name: v.pipe(
      v.string(),
      v.regex(/^[^\s,:]+$/, 'a name has no spaces, commas or colons'),
      v.description('The code of its findings, and its name in -t and in regraft-ignore comments.'),
    ),
    description: described('What it does, for regraft list.', v.string()),
    message: described('What its findings say.', v.string()),
    severity,
    files: described("The files that it applies to, from the config's folder.", globs),
    options: described('Its options. The option logName stands in a rule as $LOG_NAME.', v.record(v.string(), option)),
    rules: described('Patterns and their replacements.', v.array(ruleSchema)),
    steps: described('Refactorings, in order.', v.array(stepSchema)),
    examples: described('Run by regraft test.', v.array(example)),
    idempotent: described('false for a codemod that would change its own output again.', v.boolean()),
    transform: v.optional(v.function()),
    gather: v.optional(v.function()),
    act: v.optional(v.function()),
  }),
  v.check((codemod) => WORK.some((key) => codemod[key]), 'a codemod needs `rules`, `steps`, `transform` or `act`'),
  v.check((codemod) => !codemod.gather || !!codemod.act, 'the facts from `gather` need an `act` that uses them'),
) as v.GenericSchema<unknown, Codemod>;
