import type { File } from '../api/file.ts';
import { type Node, type NodeOfType, withoutParentheses } from '../syntax/nodes.ts';
import { statementsOf } from './flow/enclosing.ts';
import { mayComplete } from './flow/jumps.ts';
import { note, refuse, type Site, sourceOf } from './parts/site.ts';

export type If = NodeOfType<'IfStatement'>;
type Comparison = NodeOfType<'BinaryExpression'>;

export interface Branch {
  /** None for the default. */
  values: Node[];
  body: Node;
}

/** Tests of one value, read as the cases of a `switch`. */
interface Chain {
  subject: Node;
  branches: Branch[];
  /** The neighbouring `if` statements that it is made of. */
  statements: Node[];
}

/** The operands of `a === b || c === d`, if the test is of that form. */
export function comparisonsIn(test: Node): Comparison[] | undefined {
  const found: Comparison[] = [];
  const pending = [test];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = withoutParentheses(next);
    if (node.type === 'LogicalExpression' && node.operator === '||') pending.push(node.right, node.left);
    else if (node.type === 'BinaryExpression' && /^===?$/.test(node.operator)) found.push(node);
    else return undefined;
  }
  return found;
}

/** Refuses a chain whose first test no `case` can stand for. */
export function readChain(chain: Site<If>): Chain {
  const { file } = chain;
  const [first] = comparisonsIn(chain.node.test) ?? [];
  const readings = (first ? [first.left, first.right] : [])
    .filter((side) => withoutParentheses(side).type !== 'Literal')
    .map((subject) => chainOn(chain, subject));
  const [best] = readings
    .filter(({ branches }) => branches[0]?.values.length)
    .sort((a, b) => b.branches.length - a.branches.length);
  if (best) return best;
  const message = 'This test does not compare one value with others by `===`.';
  return refuse({ file, node: chain.node.test }, 'cannot-follow', message, note(chain, 'the chain'));
}

function chainOn(chain: Site<If>, subject: Node): Chain {
  const { file } = chain;
  const branches: Branch[] = [];
  const statements: Node[] = [];
  let rest: Node | undefined = chain.node;
  for (; rest?.type === 'IfStatement'; rest = rest.alternate ?? successorOf(file, statements.at(-1)!, branches)) {
    const comparisons = comparisonsIn(rest.test) ?? [];
    const values = comparisons.flatMap(({ left, right }) =>
      file.names.equal(left, subject) ? right : file.names.equal(right, subject) ? left : [],
    );
    if (values.length === 0 || values.length < comparisons.length) break;
    const loose = comparisons.find(
      ({ operator, left, right }) => operator === '==' && !(isString(left) && isString(right)),
    );
    if (loose) {
      const message = '`==` converts its operands, and a `switch` does not.';
      refuse(
        { file, node: loose },
        'cannot-follow',
        message,
        note(chain, 'the chain'),
        'Write `===` first, if that is what is meant.',
      );
    }
    branches.push({ values, body: rest.consequent });
    if (!isElse(file, rest)) statements.push(rest);
  }
  if (rest && isElse(file, rest)) branches.push({ values: [], body: rest });
  return { subject, branches, statements };
}

export function isElse(file: File, node: Node): boolean {
  return sourceOf(file).slotOf(node)?.key === 'alternate' && file.parent(node)?.type === 'IfStatement';
}

/** Where every branch so far leaves, as in `if (x === 1) return a;`, the next statement is as good as an `else`. */
function successorOf(file: File, statement: Node, branches: readonly Branch[]): Node | undefined {
  const source = sourceOf(file);
  if (branches.some(({ body }) => mayComplete(source, [body]))) return undefined;
  const { parent, index } = source.slotOf(statement)!;
  return index === undefined ? undefined : statementsOf(parent)?.[index + 1];
}

function isString(node: Node): boolean {
  return (
    (node.type === 'UnaryExpression' && node.operator === 'typeof') ||
    (node.type === 'Literal' && typeof node.value === 'string')
  );
}
