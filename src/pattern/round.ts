import { EditError, OverlapError } from '../edit/edit-error.ts';
import { Editor, type TaggedEdit } from '../edit/editor.ts';
import { removeImport } from '../edit/imports.ts';
import { definitionOf } from '../names/scope.ts';
import { type Plan, type Rewrite, rewriteId } from '../plan/plan.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Binding } from '../syntax/semantics.ts';
import { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import { applyEdits } from '../text/edits.ts';
import type { Encoding } from '../text/encoding.ts';
import { contains } from '../text/ranges.ts';
import type { Fix } from './fix.ts';
import { ImportSupply } from './import-supply.ts';
import type { GraphAccess } from './origins.ts';
import { messageAt, withheld } from './outcomes.ts';
import { importsLeftUnused } from './unused-imports.ts';

interface RoundOptions {
  graph: GraphAccess | undefined;
  encoding: Encoding;
  /** Whether the scopes of the result will be read. */
  analyze: boolean;
}

/** The edits of some fixes and the text that they give; or why they give no valid one. */
type Attempt = { edits: TaggedEdit[]; result: Source } | { fault: string };

/** The search for fixes that break the syntax parses about this many characters at most. */
const SEARCH_ALLOWANCE = 30_000_000;

/** Makes fixes that were all worked out on one text. Any that would leave it unparsable are withheld. */
export function applyFixes(
  source: Source,
  fixes: readonly Fix[],
  options: RoundOptions,
): { plan: Plan; source: Source } {
  const plan: Plan = { changes: [], rewrites: [], diagnostics: [] };
  let attempt = attemptFixes(source, fixes, options);
  if ('fault' in attempt) {
    const faults = findFaults(source, fixes, attempt.fault, options);
    attempt = attemptFixes(source, (fixes = fixes.filter((fix) => !faults.has(fix))), options);
    if ('fault' in attempt) for (const fix of fixes) faults.set(fix, attempt.fault);
    for (const [{ rule, match }, fault] of faults) {
      const message = `The fix would leave code that does not parse (${fault})`;
      plan.diagnostics.push({ ...withheld(source, rule, match, { code: 'syntax-error', message }), severity: 'error' });
    }
  }
  if ('fault' in attempt || attempt.result.text === source.text) return { plan, source };

  const rewrites = new Map<string, Rewrite>();
  const rewriteOf = (tag: string): Rewrite => {
    if (!rewrites.has(tag)) {
      const { rule, match } = fixes[Number(tag)]!;
      const { codemod, severity } = rule;
      const place = source.placeOf(match);
      rewrites.set(tag, {
        id: rewriteId(codemod, place),
        codemod,
        message: messageAt(source, rule, match),
        severity,
        ...place,
      });
    }
    return rewrites.get(tag)!;
  };
  const edits = attempt.edits.map(({ start, end, text, tags }) => ({
    start,
    end,
    text,
    rewrites: [...new Set(tags.map((tag) => rewriteOf(tag).id))],
  }));
  plan.changes.push({ kind: 'edit', path: source.path, before: source.text, encoding: options.encoding, edits });
  plan.rewrites = [...rewrites.values()];
  return { plan, source: attempt.result };
}

function attemptFixes(source: Source, fixes: readonly Fix[], options: RoundOptions): Attempt {
  const first = render(source, fixes, new Set(), options);
  if ('fault' in first) return first;
  const unused = importsLeftUnused(source, first.edits, first.result);
  return unused.size > 0 ? render(source, fixes, unused, options) : first;
}

function render(
  source: Source,
  fixes: readonly Fix[],
  leaving: ReadonlySet<Binding>,
  { graph, analyze }: RoundOptions,
): Attempt {
  const editor = new Editor(source, { swallow: true });
  const supplying = fixes.filter(({ supplies }) => supplies).map(({ match }) => match);
  const spelledOut = supplying.flatMap(({ bindings }) => bindings.filter(({ shape }) => !shape.hole));
  const supply = new ImportSupply(editor, graph, {
    leaving,
    sites: supplying.map(({ nodes }) => nodes[0]!),
    replaced: new Set(spelledOut.map(({ items }) => items[0] as Node)),
  });
  let edits: TaggedEdit[];
  try {
    for (const [index, fix] of fixes.entries())
      editor.tagged(String(index), () => fix.apply(editor, supply), fix.match);
    for (const [binding, indexes] of fixesAround(fixes, leaving)) {
      const item = definitionOf(source, binding.declarations[0]!);
      const property = source.parentOf(binding.declarations[0]!)!;
      editor.tagged([...indexes].map(String), () =>
        removeImport(editor, property.type === 'Property' ? property : item),
      );
    }
    edits = editor.finish();
  } catch (error) {
    if (error instanceof EditError) return { fault: error.reason };
    if (error instanceof OverlapError) return { fault: 'it overlaps another fix' };
    throw error;
  }
  if (edits.length === 0) return { edits, result: source };
  const result = new Source(source.path, applyEdits(source.text, edits), {
    dialect: source.dialect,
    analyze,
    sparse: source.isSparse,
  });
  return result.problem ? { fault: result.problem.message } : { edits, result };
}

/** For each import, the fixes that take away its uses. It can only go if they are all made. */
function fixesAround(fixes: readonly Fix[], imports: ReadonlySet<Binding>): Map<Binding, Set<number>> {
  const found = new Map<Binding, Set<number>>();
  const uses = [...imports].flatMap(({ references }) => references).sort((a, b) => a.node.start - b.node.start);
  for (const [index, { match }] of fixes.entries()) {
    const first = firstIndexWhere(uses, ({ node }) => node.start >= match.start);
    for (let next = first; uses[next] && contains(match, uses[next]!.node); next++) {
      const binding = uses[next]!.binding!;
      found.set(binding, (found.get(binding) ?? new Set<number>()).add(index));
    }
  }
  return found;
}

/** Halves a set of fixes that fails until each failure is down to one fix, or the allowance is spent. */
function findFaults(source: Source, fixes: readonly Fix[], fault: string, options: RoundOptions): Map<Fix, string> {
  const faults = new Map<Fix, string>();
  let attemptsLeft = Math.max(24, SEARCH_ALLOWANCE / (source.text.length + 5000));
  const failing = [{ group: fixes, fault }];
  for (const { group, fault: found } of failing) {
    if (group.length === 1 || attemptsLeft <= 0) {
      for (const fix of group) faults.set(fix, group.length === 1 ? found : `this or another fix near it: ${found}`);
      continue;
    }
    for (const half of [group.slice(0, group.length >> 1), group.slice(group.length >> 1)]) {
      attemptsLeft--;
      const attempt = render(source, half, new Set(), { ...options, analyze: false });
      if ('fault' in attempt) failing.push({ group: half, fault: attempt.fault });
    }
  }
  return faults;
}
