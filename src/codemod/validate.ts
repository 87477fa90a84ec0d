import { type BaseIssue, type GenericSchema, safeParse } from 'valibot';
import type { KeyPath } from '../pattern/pattern-error.ts';
import { nearestWord } from '../text/nearest-word.ts';
import { type DocumentFile, type Flaw, flawError } from './document.ts';

/** The value as the schema gives it, or an error for the flaw that most likely caused the others. */
export async function validate<T>(
  schema: GenericSchema<unknown, T>,
  value: unknown,
  file: DocumentFile | string,
  within: KeyPath = [],
): Promise<T> {
  const result = safeParse(schema, value);
  if (result.success) return result.output;
  const flaws = result.issues.flatMap((issue) => flawsOf(issue, within, schema));
  // A misspelt key also makes the right one missing.
  throw await flawError(file, flaws.find(({ at }) => at === 'key') ?? flaws[0]!);
}

function flawsOf(issue: BaseIssue<unknown>, outer: KeyPath, schema: object): Flaw[] {
  const keys = [...outer, ...(issue.path ?? []).map(({ key }) => key as string | number)];
  // Of a union's alternatives, the one that got furthest is the one that the author meant.
  const inner = (issue.issues ?? []).flatMap((each) => flawsOf(each, keys, schema));
  const deepest = Math.max(keys.length, ...inner.map((flaw) => flaw.keys.length));
  if (deepest > keys.length) return inner.filter((flaw) => flaw.keys.length === deepest);

  if (issue.type === 'strict_object' && issue.expected === 'never') {
    const near = nearestWord(String(keys.at(-1)), knownKeys(schema));
    return [{ keys, at: 'key', message: 'there is no such key', hint: near && `Did you mean \`${near}\`?` }];
  }
  if (issue.path?.at(-1)?.origin === 'key' && issue.input === undefined)
    return [{ keys, message: 'this key is missing' }];
  if (!issue.message.startsWith('Invalid ')) return [{ keys, message: issue.message }];
  const expected = inWords(issue.expected ?? 'another value');
  const quotable = expected.includes('text') && typeof issue.input === 'object' && issue.input !== null;
  const hint = quotable ? 'Code that opens with `{` or `[`, or holds `: `, must be quoted in YAML.' : undefined;
  return [{ keys, message: `expected ${expected}, but found ${inWords(issue.received)}`, hint }];
}

const WORDS: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'a number',
  boolean: 'true or false',
  Array: 'a list',
  Object: 'keys with values',
  Function: 'a function',
  null: 'nothing',
  undefined: 'nothing',
};

function inWords(types: string): string {
  const alternatives = types.replace(/^\((.*)\)$/, '$1').split(' | ');
  return [...new Set(alternatives.map((type) => WORDS[type] ?? type))].join(' or ');
}

/** The keys of every object that a schema describes, at any depth. */
function knownKeys(schema: object): Set<string> {
  const keys = new Set<string>();
  const parts = new Set<unknown>([schema]);
  for (const part of parts) {
    if (typeof part !== 'object' || part === null) continue;
    if ('entries' in part && !Array.isArray(part)) for (const key of Object.keys(part.entries as object)) keys.add(key);
    for (const [key, value] of Object.entries(part)) if (key !== '~standard') parts.add(value);
  }
  return keys;
}
