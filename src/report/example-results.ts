import { structuredPatch } from 'diff';
import type { ExampleResult, Mismatch } from '../runner/examples.ts';
import type { CodemodResults } from '../runner/test-codemods.ts';
import { counted, type Paint } from './paint.ts';
import { visible } from './visible.ts';

/** Why an example failed, with a diff from what was expected to what came out. */
export function describeFailure({ reason, mismatches }: NonNullable<ExampleResult['failure']>, paint: Paint): string {
  return [visible(reason), ...mismatches.flatMap((mismatch) => mismatchLines(mismatch, paint))].join('\n');
}

function mismatchLines({ path, expected, actual }: Mismatch, paint: Paint): string[] {
  const ended = (text: string | null): string => (text?.trim() ? `${text.trimEnd()}\n` : '');
  const { hunks } = structuredPatch(path, path, ended(expected), ended(actual));
  const note = expected === null ? 'should not exist' : actual === null ? 'does not exist' : '- expected, + actual';
  const lines = hunks
    .flatMap((hunk) => hunk.lines)
    .map((line) => paint(line[0] === '+' ? 'green' : line[0] === '-' ? 'red' : 'dim', visible(line)));
  return [`${visible(path)} (${note})`, ...lines];
}

export function testReport(results: readonly CodemodResults[], paint: Paint): string {
  const lines = results.flatMap(({ codemod, examples }) => {
    if (examples.length === 0) return `${paint('yellow', 'none')} ${visible(codemod)} has no examples`;
    return examples.map(({ name, failure, updated }) => {
      const title = `${visible(codemod)}: ${visible(name)}${updated ? ' (updated)' : ''}`;
      if (!failure) return `${paint('green', 'pass')} ${title}`;
      return `${paint('red', 'FAIL')} ${title}\n${describeFailure(failure, paint).replace(/^/gm, '     ')}`;
    });
  });
  const all = results.flatMap(({ examples }) => examples);
  const failed = all.filter(({ failure }) => failure).length;
  const summary = `regraft: ${counted(all.length - failed, 'example')} passed, ${failed} failed.`;
  return `${[...lines, paint(failed ? 'red' : 'green', summary)].join('\n')}\n`;
}
