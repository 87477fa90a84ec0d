import * as v from 'valibot';
import { nearestWord } from '../text/nearest-word.ts';
import type { Step, Steps } from './step.ts';

const text = (description: string) =>
  v.pipe(v.string(), v.nonEmpty('this cannot be empty'), v.description(description));
const flag = (description: string) => v.optional(v.pipe(v.boolean(), v.description(description)));
const position = v.pipe(v.number(), v.integer(), v.minValue(1, 'positions count from 1'));
const parameter = v.union([v.string(), position]);
const force = flag('Go ahead in spite of uses that cannot be followed.');

/** YAML reads `value: 0` as a number, and the user means the code. */
const expression = (description: string) =>
  v.optional(
    v.pipe(v.union([v.string(), v.number(), v.boolean(), v.null()]), v.description(description), v.transform(String)),
  );

const SCHEMAS: { [Kind in keyof Steps]: v.GenericSchema<unknown, Steps[Kind]> } = {
  rename: v.strictObject({
    rename: text('The binding to rename.'),
    to: text('The new name.'),
    force,
    keepAlias: flag('Leave a deprecated export under the old name.'),
  }),
  move: v.strictObject({ move: text('The declaration, file or folder to move.'), to: text('The new path.'), force }),
  qualify: v.strictObject({
    qualify: text('The import to reach through a namespace.'),
    as: v.optional(text('The name of the namespace.')),
    force,
  }),
  unqualify: v.strictObject({ unqualify: text('The namespace import to turn into named imports.'), force }),
  export: v.strictObject({
    export: text('The declaration to export.'),
    as: v.optional(text('The name to export it under.')),
    force,
  }),
  unexport: v.strictObject({ unexport: text('The export to make private.'), force }),
  'add-param': v.strictObject({
    'add-param': text('The function that gets a parameter.'),
    name: text('The name, or the whole parameter.'),
    value: expression('What existing calls pass.'),
    type: v.optional(text('Its type.')),
    default: expression('Its default value.'),
    position: v.optional(position),
    force,
  }),
  'remove-param': v.strictObject({
    'remove-param': text('The function, or the parameter to remove.'),
    name: v.optional(parameter),
    force,
  }),
  'reorder-params': v.strictObject({
    'reorder-params': text('The function whose parameters change places.'),
    order: v.array(parameter),
    force,
  }),
  lift: v.strictObject({ lift: text('The nested definition to lift.'), top: flag('To the top level.'), force }),
  demote: v.strictObject({ demote: text('The definition to move into its only user.'), force }),
  duplicate: v.strictObject({ duplicate: text('The definition to copy.'), to: text('The name of the copy.'), force }),
  delete: v.strictObject({ delete: text('The unused definition to delete.'), force }),
  extract: v.strictObject({
    extract: text('The expression or statements to extract.'),
    name: text('The name of the new constant or function.'),
    as: v.optional(v.picklist(['constant', 'function'])),
    force,
  }),
  inline: v.strictObject({
    inline: text('The constant or function to inline.'),
    keep: flag('Keep the declaration.'),
    force,
  }),
  'if-to-switch': v.strictObject({ 'if-to-switch': text('The `if` statement.') }),
};

const KINDS = Object.keys(SCHEMAS) as (keyof Steps)[];

/** The schema is chosen by the step's own key, so that an error speaks of that refactoring alone. */
export const stepSchema: v.GenericSchema<unknown, Step> = v.lazy((input): v.GenericSchema<unknown, Step> => {
  if (input === undefined) return v.union(Object.values(SCHEMAS));
  const keys = typeof input === 'object' && input !== null ? Object.keys(input) : [];
  const kind = KINDS.find((each) => keys.includes(each));
  if (kind) return SCHEMAS[kind];
  const near = keys.map((key) => nearestWord(key, KINDS)).find(Boolean);
  return v.never(`a step names one of ${KINDS.join(', ')}${near ? `; did you mean \`${near}\`?` : ''}`);
});
