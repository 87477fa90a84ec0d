import * as v from 'valibot';
import type { RuleSpec } from './spec.ts';

const described = <T extends v.GenericSchema>(schema: T, description: string) =>
  v.optional(v.pipe(schema, v.description(description)));

const isFunction = (input: unknown): boolean => typeof input === 'function';

const texts = v.union([v.string(), v.array(v.string())]);

// The schema is chosen by the value, since a union would report a slip deep inside as "no option fits".
// Without a value, as when a JSON Schema is made, it is the union of what JSON can hold.
const condition: v.GenericSchema = v.lazy((input) => {
  if (input === undefined) return v.union([v.string(), conditions, conditionKeys]);
  if (typeof input === 'string' || isFunction(input) || input instanceof RegExp) return v.unknown();
  return Array.isArray(input) ? conditions : conditionKeys;
});
const conditions = v.array(condition);
const conditionByHole = v.record(v.string(), condition);
const text = v.string();

const constraints = {
  kind: described(texts, 'A node type such as CallExpression, or a group such as function.'),
  regex: described(
    v.lazy((input) => (input instanceof RegExp ? v.unknown() : text)),
    "A regular expression to search for in the node's text.",
  ),
  type: described(text, 'A TypeScript type to which the expression must be assignable.'),
  where: described(
    v.lazy((input) => (isFunction(input) ? v.unknown() : conditionByHole)),
    'A condition for each hole, by its name.',
  ),
  inside: described(condition, 'Some node around the match fits this.'),
  has: described(condition, 'Some node within the match fits this.'),
  follows: described(condition, 'An earlier sibling fits this.'),
  precedes: described(condition, 'A later sibling fits this.'),
  not: described(condition, 'The match does not fit this.'),
  any: described(conditions, 'The match fits at least one of these.'),
  all: described(conditions, 'The match fits each of these.'),
};

const conditionKeys = v.strictObject({
  match: described(text, 'A pattern.'),
  pattern: described(text, 'The same as match.'),
  ...constraints,
  stopBy: described(condition, 'How far to look: end, neighbor, or up to a node that fits a condition.'),
  field: described(text, 'The field of the outer node that leads to the inner one.'),
});

const rule = v.strictObject({
  match: described(texts, 'Code with holes: $X is one node, $$$XS a run of a list, $_ anything.'),
  pattern: described(texts, 'The same as match.'),
  replace: described(
    v.lazy((input) => (isFunction(input) ? v.unknown() : text)),
    "What to put in its place. '' deletes; without this key the rule only reports.",
  ),
  message: described(text, 'What to tell the user at each match. Holes in it are filled in.'),
  severity: described(v.picklist(['error', 'warning', 'info']), 'Only an error makes a command exit 1.'),
  files: described(texts, 'Globs of the files to which the rule applies.'),
  globals: described(v.array(text), 'Names that match only where nothing in the file declares them.'),
  unsafe: described(v.boolean(), 'Apply fixes that would be withheld as would-drop or side-effect.'),
  repeat: described(v.boolean(), 'Apply the rule to its own output until nothing changes.'),
  ...constraints,
});

export const ruleSchema = rule as v.GenericSchema as v.GenericSchema<RuleSpec>;
