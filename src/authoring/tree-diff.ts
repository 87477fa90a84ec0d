import { diffArrays } from 'diff';
import { isSameCode } from '../pattern/equality.ts';
import { isStatementType } from '../pattern/kinds.ts';
import { fieldKeysOf, itemsOf, labelOf, traitKeysOf, traitOf } from '../pattern/traits.ts';
import { childAt, isNode, type Node, walk, withoutParentheses } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';

/** One thing that the user changed: some neighbouring nodes, and what stands in their place. */
export interface HandEdit {
  before: Node[];
  after: Node[];
  /** Parts of it that are edits in their own right, as pairs of old and new. */
  inner: [Node, Node][];
}

/** Lists whose items come and go one by one. In any other list, a new item is a change of the node that has it. */
const INDEPENDENT_ITEMS = new Set(['body', 'consequent', 'members', 'cases']);
/** Deeper differences are taken as one edit, so that a long chain cannot overflow the stack. */
const DEEPEST = 300;

/** The edits between two versions of a file, each with just enough code around it to tell where it applies. */
export function handEdits(old: Source, now: Source): HandEdit[] {
  const edits: HandEdit[] = [];

  /** Whether the difference is left for the parent to describe. */
  function compare(outerA: Node, outerB: Node, key: string, depth: number): boolean {
    const [a, b] = [withoutParentheses(outerA), withoutParentheses(outerB)];
    const differing = depth < DEEPEST && isSameHead(a, b) ? differingChildren(a, b) : undefined;
    const inner: [Node, Node][] = [];
    let isOwn = !differing;
    for (const child of differing ?? []) {
      if (child.before.length !== 1 || child.after.length !== 1) {
        edits.push({ ...child, inner: [] });
        continue;
      }
      const [x, y] = [child.before[0]!, child.after[0]!];
      // Two names that change together may have changed places.
      const isEntangled =
        differing!.length > 1 &&
        !isStatementType(x.type) &&
        differing!.some((other) => other !== child && sharesName(x, other.after[0], y));
      if (isEntangled || compare(x, y, child.key, depth + 1)) isOwn = true;
      else inner.push([x, y]);
    }
    if (!isOwn) return false;
    if (!isStatementType(a.type) && needsContext(a, b, key)) return true;
    edits.push({ before: [a], after: [b], inner });
    return false;
  }

  function differingChildren(a: Node, b: Node): { key: string; before: Node[]; after: Node[] }[] | undefined {
    const found = [];
    for (const key of fieldKeysOf(a.type)) {
      const [x, y] = [childAt(a, key), childAt(b, key)];
      const isList = Array.isArray(x) || Array.isArray(y);
      const [olds, news] = (isList ? [itemsOf(a, key), itemsOf(b, key)] : [[x], [y]]).map(
        (list) => list.filter(Boolean) as Node[],
      );
      if (isList && INDEPENDENT_ITEMS.has(key))
        found.push(...changedStretches(old, olds!, now, news!).map((stretch) => ({ key, ...stretch })));
      else if (olds!.length !== news!.length) return undefined;
      else
        for (const [index, node] of olds!.entries()) {
          if (!isSameCode(node, news![index]!)) found.push({ key, before: [node], after: [news![index]!] });
        }
    }
    return found;
  }

  compare(old.program, now.program, '', 0);
  return edits.sort((a, b) => (a.before[0]?.start ?? 0) - (b.before[0]?.start ?? 0));
}

function isSameHead(a: Node, b: Node): boolean {
  const keys = [...traitKeysOf(a), ...traitKeysOf(b)];
  return a.type === b.type && labelOf(a) === labelOf(b) && keys.every((key) => traitOf(a, key) === traitOf(b, key));
}

function labelsIn(root: Node): Set<string> {
  const labels = new Set<string>();
  walk(root, (node) => void labels.add(labelOf(node) ?? ''));
  labels.delete('');
  return labels;
}

/** Whether something that has left `from` (which became `to`) is now in `other`. */
function sharesName(from: Node, other: Node | undefined, to: Node): boolean {
  if (!other) return false;
  const [kept, arrived] = [labelsIn(to), labelsIn(other)];
  return [...labelsIn(from)].some((label) => !kept.has(label) && arrived.has(label));
}

/** Whether a rule made of just this node would apply far too widely, or is no pattern by itself. */
function needsContext(a: Node, b: Node, key: string): boolean {
  if (
    /^(?:callee|tag|key|property|name|typeName|value)$/.test(key) &&
    isNode(a, 'Identifier', 'JSXIdentifier', 'MemberExpression')
  )
    return true;
  if (
    isNode(
      a,
      'Literal',
      'TemplateElement',
      'JSXText',
      'JSXExpressionContainer',
      'JSXOpeningElement',
      'VariableDeclarator',
      'SpreadElement',
    )
  )
    return true;
  if (
    /Pattern$|Specifier$|Body$|^TSType(?:Annotation|Parameter)/.test(a.type) ||
    (key === 'value' && a.type === 'FunctionExpression')
  )
    return true;
  if (a.type === 'Identifier') return b.type !== 'Identifier' || labelOf(a) === labelOf(b);
  // An argument that was wrapped, as `n` in `pay(round(n))`, says nothing of where to wrap.
  let isWrapped = false;
  walk(b, (node) => void (isWrapped ||= node.type === a.type && isSameCode(a, node)));
  return isWrapped && (key === 'arguments' || !isNode(a, 'CallExpression', 'NewExpression', 'JSXElement'));
}

/** Lines up two lists by their equal items. Between those, items are paired with the ones most like them. */
function changedStretches(
  old: Source,
  before: Node[],
  now: Source,
  after: Node[],
): { before: Node[]; after: Node[] }[] {
  const isEqual = (a: Node, b: Node): boolean => old.textOf(a) === now.textOf(b) || isSameCode(a, b);
  const isCode = ({ type }: Node): boolean => type !== 'ImportDeclaration';
  const changes = diffArrays(before.filter(isCode), after.filter(isCode), { comparator: isEqual });
  const stretches: { before: Node[]; after: Node[] }[] = [];
  for (const [index, { added, removed, value }] of changes.entries()) {
    if (removed) stretches.push({ before: value, after: changes[index + 1]?.added ? changes[index + 1]!.value : [] });
    else if (added && !changes[index - 1]?.removed) stretches.push({ before: [], after: value });
  }
  return stretches.flatMap(paired);
}

function paired({ before, after }: { before: Node[]; after: Node[] }): { before: Node[]; after: Node[] }[] {
  if (before.length === after.length) return before.map((node, index) => ({ before: [node], after: [after[index]!] }));
  if (after.length === 0) return before.map((node) => ({ before: [node], after: [] }));
  const isAlike = (a: Node, b: Node): boolean => {
    const [x, y] = [labelsIn(a), labelsIn(b)];
    return a.type === b.type && [...x].filter((label) => y.has(label)).length * 2 >= Math.max(x.size, y.size, 1);
  };
  const [rest, pairs] = [[...after], [] as { before: Node[]; after: Node[] }[]];
  for (const node of before) {
    const index = rest.findIndex((other) => isAlike(node, other));
    if (index > 0) pairs.push({ before: [], after: rest.splice(0, index) });
    pairs.push({ before: [node], after: index === -1 ? [] : rest.splice(0, 1) });
  }
  // What was taken out of one statement and put into another makes them one edit.
  const moved = pairs.some(
    (pair) => pair.after.length === 0 && after.some((node) => sharesName(pair.before[0]!, node, EMPTY)),
  );
  const isSplit = before.length === 1 && after.length <= 4;
  return (moved && before.length <= 4) || isSplit
    ? [{ before, after }]
    : [...pairs, ...(rest.length > 0 ? [{ before: [], after: rest }] : [])];
}

const EMPTY = { type: 'EmptyStatement', start: 0, end: 0 } as Node;
