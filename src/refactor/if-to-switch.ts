import { insideOf } from '../api/file.ts';
import type { Project } from '../api/project.ts';
import { commentsBehind } from '../edit/attached-comments.ts';
import type { Code } from '../edit/code.ts';
import { declaredBindings, isVar } from '../names/scope.ts';
import { nodesCovering } from '../syntax/node-at.ts';
import { type Comment, isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { at, contains, rangeOf } from '../text/ranges.ts';
import { AlreadyDone } from './already-done.ts';
import { statementsOf } from './flow/enclosing.ts';
import { footprintOf } from './flow/footprint.ts';
import { jumpsOutOf, mayComplete } from './flow/jumps.ts';
import { type Branch, comparisonsIn, type If, isElse, readChain } from './if-chain.ts';
import { misuse, note, quote, refuse, type Site, sourceOf, subjectAt } from './parts/site.ts';
import type { IfToSwitchStep } from './step.ts';
import { locate } from './target.ts';

/**
 * Turns a chain of `if (x === a) … else if (x === b || x === c) … else …` into a `switch`. From the first test of
 * another kind on, the chain stays as it is, under `default`. After branches that all return, `else` may be missing.
 *
 * The comparisons are strict, as those of a `switch` are. Neither side has a side effect, since `x` will be evaluated
 * once. No branch has a `break` for a loop around the chain, which the `switch` would catch.
 */
export function ifToSwitch(project: Project, step: IfToSwitchStep): void {
  const chain = chainAt(project, step['if-to-switch']);
  const { file } = chain;
  const source = sourceOf(file);
  const { subject, branches, statements } = readChain(chain);
  const [node] = [subject, ...branches.flatMap(({ values }) => values)].flatMap(
    (each) => footprintOf(file, each).effect ?? [],
  );
  if (node) {
    const message = `${quote({ file, node })} may have a side effect, and a \`switch\` evaluates its subject only once.`;
    refuse({ file, node }, 'side-effect', message, note(chain, 'the chain'), 'Extract it to a constant first.');
  }
  const jump = jumpsOutOf(source, statements).find((each) => each.type === 'BreakStatement' && !each.label);
  if (jump) {
    const hint = 'Give the loop a label, and `break` to that.';
    refuse(
      { file, node: jump },
      'capture',
      'This `break` would leave only the new `switch`.',
      note(chain, 'the chain'),
      hint,
    );
  }

  const whole = { start: chain.node.start, end: statements.at(-1)!.end };
  const cases = branches.flatMap((branch, index) => [
    '\n  ',
    ...caseFor(source, branch, branches[index - 1]?.body, whole, subject),
  ]);
  insideOf(file).alwaysEdit((editor) =>
    editor.replace(statements, ['switch (', subject, ') {', cases, '\n}'], { dropComments: true }),
  );
}

/** The head of the innermost chain at a position, or of the only chain in a named function. */
function chainAt(project: Project, target: string): Site<If> {
  const { file, start, names } = locate(project, target);
  if (names) {
    const subject = subjectAt(project, target);
    const heads = subject.file
      .find('IfStatement', { within: subject.file.parent(subject.node)! })
      .filter((node) => !isElse(subject.file, node));
    const compared = heads.filter((head) => comparisonsIn(head.test));
    const neighbourOf = (head: If, step: number): If | undefined => {
      const { parent, index = NaN } = subject.source.slotOf(head)!;
      return compared.find((each) => each === statementsOf(parent)?.[index + step]);
    };
    const isLinked = (head: If | undefined): boolean =>
      !!head && !head.alternate && !!neighbourOf(head, 1) && !mayComplete(subject.source, [head.consequent]);
    const [node, another] = compared.filter(
      (head) => (head.alternate || isLinked(head)) && !isLinked(neighbourOf(head, -1)),
    );
    if (another) throw misuse(subject, `${subject.label} has more than one chain.`, 'Give the line and column of one.');
    if (!node) throw new AlreadyDone(`${subject.label} has no chain of comparisons.`);
    return { file: subject.file, node };
  }
  const offset = start! + /^[ \t]*/.exec(file.source.slice(start!, start! + 200))![0].length;
  const node = nodesCovering(file.program, { start: offset, end: offset + 1 }).findLast(
    (each) => each.type === 'SwitchStatement' || (each.type === 'IfStatement' && !isElse(file, each)),
  );
  if (node?.type !== 'IfStatement') throw new AlreadyDone(`There is no \`if\` statement at ${target}.`);
  return { file, node };
}

/** A branch keeps its braces if it declares anything, since all cases share one scope. */
function caseFor(
  source: Source,
  { values, body }: Branch,
  previous: Node | undefined,
  chain: Range,
  subject: Node,
): Code[] {
  const statements = (body.type === 'BlockStatement' ? body.body : [body]).filter(
    (each) => !isNode(each, 'EmptyStatement'),
  );
  const declares = statements.some((each) => declaredBindings(source, each).some((binding) => !isVar(binding)));
  const run = statements.length > 0 ? rangeOf(statements) : at(body.end);
  const behind = commentsEnding(source, body, chain);
  const taken = [subject, ...values, ...(previous ? commentsEnding(source, previous, chain) : [])];
  const start = previous?.end ?? chain.start;
  const loose = (from: number, to: number): string[] =>
    source
      .commentsIn({ start: from, end: to })
      .filter((comment) => !behind.includes(comment) && !taken.some((range) => contains(range, comment)))
      .map((comment) => source.textOf(comment).replace(/\s*\n\s*/g, '\n   '));
  const trailing = behind.map((comment) => ` ${source.textOf(comment)}`).join('');
  const labels: Code[] =
    values.length === 0 ? ['default:'] : values.map((value, index) => [index > 0 ? '\n  ' : '', 'case ', value, ':']);
  const lines: Code[] = [
    ...loose(body.start, run.start),
    ...(statements.length > 0 ? [[{ nodes: statements }, trailing]] : []),
    ...loose(run.end, body.end),
    ...(statements.length === 0 || (values.length > 0 && mayComplete(source, statements)) ? ['break;'] : []),
  ];
  return [
    loose(start, body.start).map((comment) => `${comment}\n  `),
    labels,
    declares ? ' {' : '',
    lines.map((line) => ['\n    ', line]),
    declares ? '\n  }' : '',
  ];
}

/** The comments behind the last statement of a branch. Without braces, they lie outside the branch. */
function commentsEnding(source: Source, body: Node, chain: Range): Comment[] {
  const last = body.type === 'BlockStatement' ? body.body.at(-1) : body;
  if (!last || last.type === 'EmptyStatement') return [];
  return commentsBehind(source, last.end).filter((comment) => contains(chain, comment));
}
