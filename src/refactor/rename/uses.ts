import { isInComment } from '../../edit/trivia.ts';
import type { LocatedUse, Use } from '../../modules/summary.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { contains } from '../../text/ranges.ts';
import { jsDocTypeUses } from '../implicit-uses/jsdoc-uses.ts';
import { followIfFree } from './locals.ts';
import type { Exposed, Renaming } from './renaming.ts';

/** What a use has to do with the rename: one of its names changes, or it takes whole what holds that name. */
type Bearing = { kind: 'named'; index: number } | { kind: 'whole'; of: Exposed };

/** These take a promise of a module, and use only its default export. */
const LAZY_COMPONENT = /\b(?:lazy|dynamic|loadable|defineAsyncComponent)\(\s*(?:async\s*)?\(\)\s*=>\s*$/;

export function bearingOf(renaming: Renaming, start: Exposed, { names, bound, usage }: Use): Bearing | undefined {
  let reached = start;
  for (const [index, name] of names.entries()) {
    const next = memberOf(renaming, reached, name);
    if (!next) return undefined;
    if (next.kind === 'renamed') return index < bound ? undefined : { kind: 'named', index };
    reached = next;
  }
  const { values, types } = renaming.minds;
  const matters = usage === 'typeof' ? types : usage === 'any' ? true : usage === 'value' && values;
  return matters ? { kind: 'whole', of: reached } : undefined;
}

function memberOf({ exposed, reader }: Renaming, holder: Exposed, name: string): Exposed | undefined {
  if (holder.kind === 'holder') {
    const [first, ...members] = holder.members;
    return name !== first ? undefined : members.length > 0 ? { kind: 'holder', members } : { kind: 'renamed' };
  }
  if (holder.kind !== 'namespace' || !exposed.has(holder.module)) return undefined;
  const found = exposed.get(holder.module)!.get(name);
  if (found || name !== 'default') return found;
  // The default export of CommonJS is `module.exports` itself.
  const { format, exports } = reader.factsOf(holder.module);
  return format === 'commonjs' && !exports.some((entry) => entry.name === 'default') ? holder : undefined;
}

/** Respells one use, or objects to it. `start` is what the use's first name is taken from. */
export function followUse(renaming: Renaming, source: Source, start: Exposed, use: LocatedUse): void {
  const bearing = bearingOf(renaming, start, use);
  if (bearing?.kind === 'named') markUse(renaming, source, use, use.ranges[bearing.index]!);
  else if (bearing && !isHarmless(source, use, bearing.of)) {
    const what =
      bearing.of.kind === 'namespace'
        ? `The namespace of ${bearing.of.module}`
        : `\`${source.textOf(use.ranges.at(-1) ?? use)}\``;
    renaming.objections.doubt(
      source,
      use,
      `${what} is used whole here, so a use of \`${renaming.from}\` may be hidden.`,
    );
  }
}

function isHarmless({ text }: Source, use: LocatedUse, whole: Exposed): boolean {
  const before = text.slice(Math.max(0, use.start - 80), use.start);
  if (whole.kind === 'namespace') return use.end === 0 || LAZY_COMPONENT.test(before);
  // A namespace may be merged with a function or a class.
  const next = text[Math.max(use.end, use.ranges.at(-1)?.end ?? 0)]!;
  return '(<'.includes(next) || /(?:\bnew\s+|\binstanceof\s+|<\/?)$/.test(before);
}

function markUse(renaming: Renaming, source: Source, use: LocatedUse, range: Range): void {
  const { semantics } = source;
  if (use.usage === 'import') {
    const isHere = ({ node }: { node: Range }): boolean => contains(node, range);
    const { node: item } =
      semantics.imports.find((each) => each.kind === 'named' && isHere(each)) ?? semantics.exports.find(isHere)!;
    if (item.type === 'ExportSpecifier') return renaming.markNode(source, item.local);
    if (item.type !== 'ImportSpecifier') return;
    renaming.markNode(source, item.imported);
    followIfFree(renaming, source, semantics.bindingOf(item.local));
  } else if (isInComment(source, range.start)) {
    markInJsDoc(renaming, source, range);
  } else {
    const property = renaming.markKey(source, range);
    if (property?.type !== 'Property') return;
    const value = property.value.type === 'AssignmentPattern' ? property.value.left : property.value;
    const binding = value.type === 'Identifier' ? semantics.bindingOf(value) : null;
    if (property.shorthand && binding?.declarations[0] === value) followIfFree(renaming, source, binding);
  }
}

/** `import('./a.js').Fee`, or an item of `@import { Fee } from './a.js'`. */
function markInJsDoc(renaming: Renaming, source: Source, range: Range): void {
  const { from, to } = renaming;
  const alias = /^\s+as\s+([\w$]+)/.exec(source.text.slice(range.end, range.end + 200));
  if (alias?.[1] === to)
    return renaming.markText(source, { start: range.start, end: range.end + alias[0].length, text: to });
  if (alias || source.text[range.start - 1] === '.') return renaming.markName(source, range);
  const isTaken = jsDocTypeUses(source, to).length > 0 || source.semantics.rootScope.find(to);
  if (isTaken) return renaming.markText(source, { ...range, text: `${to} as ${from}` });
  for (const each of [range, ...jsDocTypeUses(source, from)]) renaming.markName(source, each);
}
