import { formatPlace } from '../plan/diagnostic.ts';
import { withArticle } from '../pattern/wording.ts';
import { codeFrame } from '../report/code-frame.ts';
import type { Paint } from '../report/paint.ts';
import { visible } from '../report/visible.ts';
import type { ExplainedReading, ExplainedRule, TreeNode, Verdict } from './explain.ts';

const indented = (text: string, by: string): string => text.replace(/^/gm, by);

/** With several rules and a place, the trees are left out: the verdicts are what was asked for. */
export function explanationReport(rules: readonly ExplainedRule[], paint: Paint): string {
  const sections = rules.map(({ codemod, rule, readings, verdicts }) => {
    const lines = rules.length > 1 ? [paint('bold', `${visible(codemod)}, rule ${rule}`)] : [];
    for (const [index, reading] of readings.entries()) {
      const isFirst = reading.pattern !== readings[index - 1]?.pattern;
      if (isFirst) lines.push(paint('cyan', visible(reading.pattern)));
      if (rules.length === 1 || verdicts.length === 0) lines.push(...readingLines(reading, isFirst, paint));
    }
    return [...lines, ...verdicts.flatMap((verdict) => ['', ...verdictLines(verdict, paint)])].join('\n');
  });
  return `${sections.join('\n\n')}\n`;
}

function readingLines({ category, tree, tokens }: ExplainedReading, isFirst: boolean, paint: Paint): string[] {
  const treeLines = ({ field, kind, detail, children }: TreeNode, depth: number): string[] => [
    `${'  '.repeat(depth)}${field && paint('dim', `${field}: `)}${kind}${detail && ` ${paint('cyan', visible(detail))}`}`,
    ...children.flatMap((child) => treeLines(child, depth + 1)),
  ];
  const needed = tokens.map((token) => `\`${visible(token)}\``).join(', ');
  return [
    '',
    `${isFirst ? 'It reads' : 'It also reads'} as ${withArticle(category)}:`,
    ...tree.flatMap((node) => treeLines(node, 1)),
    ...(needed ? [paint('dim', `Only files that contain ${needed} can match.`)] : []),
  ];
}

function verdictLines(verdict: Verdict, paint: Paint): string[] {
  const { matches, reason, excerpt, captures = {}, becomes } = verdict;
  const colour = matches ? 'green' : 'red';
  return [
    `${visible(formatPlace(verdict))} ${paint(colour, matches ? 'matches' : 'does not match')}`,
    ...codeFrame(verdict, excerpt, paint, colour),
    ...Object.entries(captures).map(
      ([hole, text]) => `  ${hole} = ${visible(text.replace(/\s*\n\s*/g, ' ')) || '(nothing)'}`,
    ),
    ...(reason === undefined ? [] : [`  ${visible(reason)}`]),
    ...(becomes === undefined
      ? []
      : becomes.trim() === ''
        ? ['  It is deleted.']
        : ['  It becomes:', indented(visible(becomes.replaceAll('\r', '')), '    ')]),
  ];
}
