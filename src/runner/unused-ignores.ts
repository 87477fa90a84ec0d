import { CHECK_CODES } from '../check/codes.ts';
import { findingsOf } from '../enforce/findings.ts';
import { SUPPRESSION_WORD, suppressionsOf } from '../enforce/suppressions.ts';
import { unusedSuppressions } from '../enforce/unused-suppressions.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import { groupBy } from '../plan/group-by.ts';
import { contentsAfter, type FileChange } from '../plan/plan.ts';
import { admit } from '../syntax/admit.ts';
import { Source } from '../syntax/source.ts';
import { decodeText } from '../text/encoding.ts';
import { allProblems } from './checking.ts';
import type { Context } from './context.ts';
import { readEach } from './engine.ts';
import { planCodemods } from './stages.ts';

/**
 * Finds the suppression comments that do nothing, by running again on their files with every one of them spoiled. The
 * spoiled word is as long as the real one, so all places stay the same.
 */
export async function unusedIgnores(
  context: Context,
  allCodemods: boolean,
  crossesFiles: boolean,
): Promise<Diagnostic[]> {
  const [sources, spoiled]: [Source[], FileChange[]] = [[], []];
  for (const file of readEach(context.graph.snapshot, context.files)) {
    const admitted = file && decodeText(file.bytes).text.includes(SUPPRESSION_WORD) && admit(file.path, file.bytes);
    if (!admitted || 'skipped' in admitted) continue;
    const source = new Source(file.path, admitted.text, { analyze: false });
    const edits = (source.problem ? [] : suppressionsOf(source)).map(({ comment }) => {
      const start = source.text.indexOf(SUPPRESSION_WORD, comment.start);
      return { start, end: start + 1, text: '_', rewrites: [] };
    });
    if (edits.length === 0) continue;
    sources.push(source);
    spoiled.push({ kind: 'edit', path: file.path, before: source.text, encoding: admitted.encoding, edits });
  }
  if (sources.length === 0) return [];

  const paths = sources.map(({ path }) => path);
  const needsAll = crossesFiles || context.codemods.some(({ definition }) => definition.act);
  const { plan, refused } = await planCodemods(context, needsAll ? context.files : paths, spoiled);
  if (refused) return [];
  const problems = await allProblems({ ...context, files: paths, graph: context.graph.after(contentsAfter(spoiled)) });
  const findings = groupBy([...findingsOf(plan), ...problems], ({ file }) => file);
  const roster = { names: [...context.codemods.map(({ name }) => name), ...CHECK_CODES], complete: allCodemods };
  return sources.flatMap((source) => unusedSuppressions(source, findings.get(source.path) ?? [], roster));
}
