import type { Diagnostic } from '../plan/diagnostic.ts';
import { groupBy } from '../plan/group-by.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import { nearestWord } from '../text/nearest-word.ts';
import { nameOf } from './findings.ts';
import { suppressionsOf } from './suppressions.ts';

/** Which names a run can pass judgement on. */
interface Roster {
  /** The codemods that ran, and the codes of the check. */
  names: readonly string[];
  /** Whether those are all that the config lists. If not, a comment for another name may well be of use. */
  complete: boolean;
}

/** Reports the comments of a file that suppress none of the findings it would have without them. */
export function unusedSuppressions(source: Source, findings: readonly Diagnostic[], roster: Roster): Diagnostic[] {
  const starts = findings
    .map((finding) => ({
      name: nameOf(finding),
      isCodemod: !!finding.codemod,
      offset: source.lines.offset(finding) ?? 0,
    }))
    .sort((a, b) => a.offset - b.offset);
  const byName = groupBy(starts, ({ name }) => name);
  const ofCodemods = starts.filter(({ isCodemod }) => isCodemod);
  return suppressionsOf(source).flatMap(({ comment, names, covers }) => {
    const coversAny = (among: typeof starts = []): boolean =>
      (among[firstIndexWhere(among, ({ offset }) => offset >= covers.start)]?.offset ?? Infinity) < covers.end;
    const report = (message: string, hint: string): Diagnostic[] => [
      { ...source.placeOf(comment), code: 'unused-ignore', severity: 'error', message, hint, related: [] },
    ];
    if (names.length === 0) {
      return roster.complete && !coversAny(ofCodemods) ? report('This comment suppresses nothing.', 'Remove it.') : [];
    }
    return names.flatMap((name) => {
      if (coversAny(byName.get(name))) return [];
      if (roster.names.includes(name)) {
        return report(
          `\`${name}\` finds nothing here to suppress.`,
          names.length > 1 ? 'Remove that name.' : 'Remove the comment.',
        );
      }
      if (!roster.complete) return [];
      const meant = nearestWord(name, roster.names);
      return report(
        `No codemod is called \`${name}\`.`,
        meant
          ? `Did you mean \`${meant}\`?`
          : 'Remove it, or put a colon before a reason: `regraft-ignore name: reason`.',
      );
    });
  });
}
