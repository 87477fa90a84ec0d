import { Draft } from '../../src/plan/draft.ts';
import { rewriteId, textAfter } from '../../src/plan/plan.ts';
import { Lines } from '../../src/text/lines.ts';

/** The plan of a codemod that replaces each match of a regular expression, for tests of what is done with plans. */
export function planOf(files, pattern, replacement, codemod = 'charge') {
  const plan = { changes: [], rewrites: [], diagnostics: [] };
  for (const [path, before] of Object.entries(files)) {
    const lines = new Lines(before);
    const edits = [...before.matchAll(new RegExp(pattern, 'g'))].map(({ index: start, 0: found }) => {
      const [end, last] = [start + found.length, lines.position(start + found.length)];
      const place = { file: path, ...lines.position(start), endLine: last.line, endColumn: last.column };
      const id = rewriteId(codemod, place);
      plan.rewrites.push({ ...place, id, codemod, message: `Use ${codemod}.`, severity: 'error' });
      return { start, end, text: found.replace(pattern, replacement), rewrites: [id] };
    });
    if (edits.length > 0) plan.changes.push({ kind: 'edit', path, before, encoding: 'utf-8', edits });
  }
  const draft = new Draft();
  draft.add(plan);
  return draft.plan();
}

export function chargePlan(files) {
  return planOf(files, /pay\(([^)]*)\)/, 'charge($1)');
}

/** Adds an edit that all the rewrites of the plan's first file need, as an import would be. */
export function withSharedImport(plan) {
  const [{ edits }] = plan.changes;
  edits.unshift({ start: 0, end: 0, text: 'import "x";\n', rewrites: edits.flatMap(({ rewrites }) => rewrites) });
  return plan;
}

export function textsAfter({ changes }) {
  return Object.fromEntries(changes.map((change) => [change.to ?? change.path, textAfter(change)]));
}
