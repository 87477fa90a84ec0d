import * as v from 'valibot';
import type { SeverityName } from './codemod.ts';
import type { OptionValue } from './options.ts';

type Optional<T> = v.OptionalSchema<v.GenericSchema<unknown, T>, undefined>;

/** An optional key, with the text that an editor shows for it. */
export function described<T>(text: string, schema: v.GenericSchema<unknown, T>): Optional<T> {
  return v.optional(v.pipe(schema, v.description(text)));
}

const glob = v.pipe(v.string(), v.nonEmpty('a glob cannot be empty'));

export const globs: v.GenericSchema<unknown, string | string[]> = v.union([glob, v.array(glob)]);

export const optionValue: v.GenericSchema<unknown, OptionValue> = v.union([
  v.string(),
  v.number(),
  v.boolean(),
  v.array(v.string()),
]);

export const severity: Optional<SeverityName> = described(
  'Only an error makes a command exit 1.',
  v.picklist(['error', 'warning', 'warn', 'info']),
);

export const version: Optional<1> = described(
  'The version of this format.',
  v.literal(1, 'this regraft reads version 1; a later version needs a later regraft'),
);
