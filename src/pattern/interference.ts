import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import type { Range } from '../text/edits.ts';
import { unionOf } from '../text/ranges.ts';
import type { Match } from './find.ts';
import type { Fix } from './fix.ts';
import { DECLARES } from './hygiene.ts';
import { type GraphAccess, isSameThing, Origins } from './origins.ts';
import type { Rule, Variant } from './rule.ts';
import { allShapes, childShapes, type Shape } from './shape.ts';
import type { Form } from './template.ts';
import { hasTokens } from './tokens.ts';

// A later rule sees the output of earlier ones. Mostly that output makes no difference to it, and then its matches
// in the text as it stands are as good, which saves a parse and a walk. These tests err towards "it may differ".

/** Whether making some fixes first could give a rule a match that it does not have now, or take one away. */
export function mayAffect(source: Source, fixes: readonly Fix[], rule: Rule, graph: GraphAccess | undefined): boolean {
  const forms = [...new Set(fixes.map(({ replacement }) => replacement))];
  const added = forms.map(({ reading: { text, range } }) => text.slice(range.start, range.end)).join('\n');
  return rule.variants.some((variant) => {
    const missing = variant.tokens.filter((token) => !added.includes(token.text));
    // A capture may be pasted into a name or a string, and spell any word there.
    if (forms.some(spellsWords)) return true;
    if (!hasTokens(source.text, missing)) return false;
    if (rule.looksAround || variant.form.shapes.length > 1) return true;
    const { imports, globals } = variant.names;
    if (imports.size + globals.size > 0 && fixes.some((fix) => changesScopes(fix, variant))) return true;
    const names = imports.size > 0 ? spellingsOf(source, fixes, rule, variant, graph) : undefined;
    const height = hasOpenEnd(rule, variant) ? Infinity : heightOf(variant.form.shapes[0]!);
    const regions = new Set(fixes.map(({ match }) => regionAround(source, match, variant, height)));
    return [...regions].some((region) => {
      const text = source.textOf(region);
      return hasTokens(text, missing) && (!names || names.some((name) => text.includes(name) || added.includes(name)));
    });
  });
}

/** Whether any match lies in, around or across the match of a fix. */
export function overlaps(matches: readonly Match[], fixes: readonly Fix[]): boolean {
  if (matches.length === 0) return false;
  const covered = unionOf(fixes.map(({ match }) => match));
  return matches.some(
    ({ start, end }) => (covered[firstIndexWhere(covered, (range) => range.end > start)]?.start ?? end) < end,
  );
}

function spellsWords({ shapes }: Form): boolean {
  return allShapes(shapes).some(({ label, quoted }) => quoted || /\$[A-Z]/.test(label ?? ''));
}

/** A declaration that comes or goes changes what names far from it refer to. So does a new import of a global's name. */
function changesScopes({ match, replacement, supplies }: Fix, { names }: Variant): boolean {
  const shapes = allShapes([...match.variant.form.shapes, ...replacement.shapes]);
  const isName = match.variant.form.shapes[0]!.type === 'Identifier';
  return (
    isName ||
    shapes.some(({ type }) => DECLARES.test(type)) ||
    (supplies && shapes.some(({ label }) => names.globals.has(label ?? '')))
  );
}

/** Words of which any use of a variant's imports must have one, in the file or in new code. */
function spellingsOf(
  source: Source,
  fixes: readonly Fix[],
  rule: Rule,
  variant: Variant,
  graph: GraphAccess | undefined,
): string[] {
  const origins = Origins.of(source, graph);
  const wanted = [...variant.names.imports.values()].map((imported) => origins.ofImport(rule.folder, imported));
  const leadsThere = (origin: ReturnType<Origins['ofBinding']>): boolean =>
    !!origin &&
    (origin.names.length === 0 || wanted.some((other) => other.names.length === 0 || isSameThing(origin, other)));
  const supplied = new Map(fixes.flatMap((fix) => (fix.supplies ? [[fix.replacement, fix.rule.folder]] : [])));
  return [
    'require',
    'import',
    ...source.semantics.bindings.filter((binding) => leadsThere(origins.ofBinding(binding))).map(({ name }) => name),
    ...[...supplied].flatMap(([{ shapes }, folder]) =>
      allShapes(shapes).flatMap(({ imported }) =>
        imported && leadsThere(origins.ofImport(folder, imported)) ? imported.local : [],
      ),
    ),
  ];
}

/** Whether a variant looks into its captures, to compare or to test them, so that an edit at any depth may count. */
function hasOpenEnd(rule: Rule, { form }: Variant): boolean {
  const names = allShapes(form.shapes).flatMap(({ hole }) => hole?.name ?? []);
  return rule.hasConditions || new Set(names).size < names.length;
}

function heightOf(shape: Shape): number {
  return 1 + Math.max(0, ...childShapes(shape).map(heightOf));
}

/** The largest stretch that a match could cover if it took in some of the new code, or closed over a deleted item. */
function regionAround(source: Source, match: Match, { startTypes }: Variant, height: number): Range {
  let region: Range = match;
  let node: Node | undefined = match.nodes[0]!;
  for (let steps = 0; node && steps <= height; node = source.parentOf(node)) {
    if (startTypes.has(node.type) && node !== match.nodes[0]) region = node;
    if (!/Parenthesized|^Chain/.test(node.type)) steps++;
    // Climbing from every match of a long chain would be quadratic.
    if (steps > 200) return source.program;
  }
  return region;
}
