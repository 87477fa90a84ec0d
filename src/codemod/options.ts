import { RegraftError } from '../plan/regraft-error.ts';
import { nearestWord } from '../text/nearest-word.ts';

export type OptionValue = string | number | boolean | readonly string[];
export type OptionValues = Readonly<Record<string, OptionValue>>;
export type OptionType = 'string' | 'number' | 'boolean' | 'list';

/** One option of a codemod. It has the type of its `default`; one without a default states its `type` and must be given. */
export interface OptionSpec<Value = OptionValue> {
  default?: Value;
  type?: OptionType;
  /** The only texts that are allowed. */
  choices?: readonly string[];
  description?: string;
}

/** Every option's value: the one given, or its default. Text from the command line is read as the option's type. */
export function settleOptions(
  codemod: string,
  specs: Readonly<Record<string, OptionSpec>>,
  given: OptionValues,
): OptionValues {
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(specs, key));
  if (unknown !== undefined) {
    const known = Object.keys(specs);
    const near = nearestWord(unknown, known);
    const hint = near ? `Did you mean \`${near}\`?` : `It takes ${known.join(', ') || 'none'}.`;
    throw new RegraftError(`The codemod ${codemod} has no option \`${unknown}\`.`, hint);
  }
  return Object.fromEntries(Object.entries(specs).map(([key, spec]) => [key, settle(codemod, key, spec, given[key])]));
}

function settle(codemod: string, key: string, spec: OptionSpec, given: OptionValue | undefined): OptionValue {
  const written = given ?? spec.default;
  if (written === undefined) {
    const hint = `Pass \`--option ${key}=…\`, or give it under \`options\` where the config lists the codemod.`;
    throw new RegraftError(`The codemod ${codemod} needs the option \`${key}\`.`, hint);
  }
  const type = spec.type ?? typeOf(spec.default ?? '');
  const value = typeof written === 'string' ? fromText(written, type) : written;
  const { choices } = spec;
  if (typeOf(value) === type && (!choices || [value].flat().every((each) => choices.includes(String(each)))))
    return value;
  const wanted = choices ? `one of ${choices.join(', ')}` : `a ${type}`;
  throw new RegraftError(`The option \`${key}\` of ${codemod} must be ${wanted}, not ${JSON.stringify(written)}.`);
}

function typeOf(value: OptionValue): OptionType {
  return typeof value === 'object' ? 'list' : (typeof value as OptionType);
}

function fromText(text: string, type: OptionType): OptionValue {
  if (type === 'list') return text.split(',').filter(Boolean);
  if (type === 'number' && text.trim() && Number.isFinite(Number(text))) return Number(text);
  return type === 'boolean' && (text === 'true' || text === 'false') ? text === 'true' : text;
}

/** Writes options into a rule's texts: the option `logName` stands there as `$LOG_NAME`. */
export function withOptions<T>(value: T, options: OptionValues): T {
  const holes = new Map(
    Object.entries(options).map(([key, each]) => [
      `$${key.replace(/-|(?<=[a-z\d])(?=[A-Z])/g, '_').toUpperCase()}`,
      each,
    ]),
  );
  const fill = (part: unknown): unknown => {
    if (typeof part === 'string') return part.replace(/\$+\w+/g, (hole) => [holes.get(hole) ?? hole].flat().join(', '));
    if (Array.isArray(part)) return part.map(fill);
    if (typeof part !== 'object' || part === null || part instanceof RegExp) return part;
    return Object.fromEntries(Object.entries(part).map(([key, each]) => [key, fill(each)]));
  };
  return holes.size === 0 ? value : (fill(value) as T);
}
