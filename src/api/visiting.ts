import { embeddedIn } from '../edit/code.ts';
import { Editor } from '../edit/editor.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { childrenOf, type Node, type NodeOfType, type NodeType } from '../syntax/nodes.ts';
import { Source } from '../syntax/source.ts';
import { applyEdits, composeEdits, type Range, type TextEdit } from '../text/edits.ts';
import { contains } from '../text/ranges.ts';
import type { Code } from './code.ts';
import { checkNodeTypes } from './finding.ts';
import type { OpenFile } from './open-file.ts';

/** A function for every node, or one for each type of node. */
export type Visitor<Result> = ((node: Node) => Result) | { [Type in NodeType]?: (node: NodeOfType<Type>) => Result };

/** With `-stop`, a path from the root to a leaf has one match at most: the highest, or the lowest. */
export type Strategy = 'top-down' | 'bottom-up' | 'top-down-stop' | 'bottom-up-stop';

export interface Visiting {
  /**
   * Calls a visitor for each node, top-down unless a strategy is given. A visitor returns `true` for a match.
   *
   * @example
   * file.visit({ FunctionDeclaration: (node) => outermost.push(node) > 0 }, { strategy: 'top-down-stop' });
   */
  visit(visitor: Visitor<unknown>, options?: { strategy?: Strategy; within?: Node }): void;

  /**
   * Replaces each node for which the visitor returns code; that is a match. `innermost` and `outermost` go on to a fixed
   * point: the text is parsed again after each round, and while the visitor runs, `file` is that round's text.
   *
   * @example
   * file.rewrite({ BinaryExpression: (sum) => (file.text(sum.right) === '0' ? sum.left : undefined) }, { strategy: 'innermost' });
   */
  rewrite(
    visitor: Visitor<Code | undefined | null | false | void>,
    options?: { strategy?: Strategy | 'innermost' | 'outermost'; within?: Node },
  ): void;

  /**
   * Defines a value of a node by the values of its children. Each is computed once, when first needed.
   *
   * @example
   * const size = file.attributeFromChildren<number>((_, sizes) => sizes.reduce((a, b) => a + b, 1));
   */
  attributeFromChildren<T>(compute: (node: Node, ofChildren: T[]) => T): (node: Node) => T;

  /**
   * Defines a value of a node by that of its parent, which the program lacks. Each is computed once, when first needed.
   *
   * @example
   * const depth = file.attributeFromParent<number>((_, above = -1) => above + 1);
   */
  attributeFromParent<T>(compute: (node: Node, ofParent: T | undefined) => T): (node: Node) => T;
}

const MOST_ROUNDS = 500;
const STRATEGIES: readonly string[] = ['top-down', 'bottom-up', 'top-down-stop', 'bottom-up-stop'];

export function visiting(file: OpenFile): Visiting {
  return {
    visit(visitor, { strategy = 'top-down', within = file.source.program } = {}) {
      const call = dispatcher(visitor);
      traverse(file.own(within), strategy, (node) => call(node) === true);
    },
    rewrite(visitor, { strategy = 'top-down', within = file.source.program } = {}) {
      const call = dispatcher(visitor);
      file.own(within);
      if (strategy === 'innermost') rewriteToFixedPoint(file, within, 'bottom-up-stop', call);
      else if (strategy === 'outermost') rewriteToFixedPoint(file, within, 'top-down-stop', call);
      else rewriteOnce(file, within, strategy, call);
    },
    attributeFromChildren<T>(compute: (node: Node, ofChildren: T[]) => T) {
      const values = new Map<Node, T>();
      return (root: Node) => {
        const [pending, order] = [[root], [] as Node[]];
        for (let node = pending.pop(); node; node = pending.pop()) {
          if (values.has(node)) continue;
          order.push(node);
          for (const child of childrenOf(node)) pending.push(child);
        }
        for (const node of order.reverse()) {
          const ofChildren = childrenOf(node).map((child) => values.get(child)!);
          values.set(node, compute(node, ofChildren));
        }
        return values.get(root)!;
      };
    },
    attributeFromParent<T>(compute: (node: Node, ofParent: T | undefined) => T) {
      const values = new Map<Node | undefined, T>();
      return (start: Node) => {
        const path: Node[] = [];
        let above: Node | undefined = file.own(start);
        for (; above && !values.has(above); above = file.source.parentOf(above)) path.push(above);
        for (const node of path.reverse()) {
          values.set(node, compute(node, values.get(above)));
          above = node;
        }
        return values.get(start)!;
      };
    },
  };
}

function dispatcher<Result>(visitor: Visitor<Result>): (node: Node) => Result | undefined {
  if (typeof visitor === 'function') return visitor;
  checkNodeTypes(Object.keys(visitor));
  return (node) => (visitor[node.type] as ((node: Node) => Result) | undefined)?.(node);
}

function traverse(root: Node, strategy: Strategy, matches: (node: Node) => boolean): void {
  if (!STRATEGIES.includes(strategy)) {
    throw new RegraftError(`There is no strategy \`${strategy}\`.`, `Use one of ${STRATEGIES.join(', ')}.`);
  }
  const [isTopDown, stops] = [strategy.startsWith('top-down'), strategy.endsWith('-stop')];
  let count = 0;
  // A node comes up a second time, with the count of matches before it, once its children are done.
  const pending: [Node, number?][] = [[root]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, countBefore] = next;
    if (countBefore !== undefined) {
      if (!(stops && count > countBefore) && matches(node)) count++;
      continue;
    }
    if (!isTopDown) pending.push([node, count]);
    else if (matches(node) && stops) continue;
    for (const child of childrenOf(node).reverse()) pending.push([child]);
  }
}

type Rewriter = (node: Node) => Code | undefined | null | false | void;

function rewriteOnce(file: OpenFile, root: Node, strategy: Strategy, rewriter: Rewriter): void {
  const replacements = new Map<Node, Code>();
  traverse(root, strategy, (node) => {
    const code = rewriter(node);
    if (code || code === '') replacements.set(node, code);
    return replacements.has(node);
  });
  // A match inside code that an outer match discards is no overlap: it goes with that code.
  const [pending, seen] = [[root], new Set<Node>()];
  for (let next = pending.pop(); next && replacements.size > 0; next = pending.pop()) {
    const node = next;
    if (seen.has(node)) continue;
    seen.add(node);
    let kept = childrenOf(node);
    if (replacements.has(node)) {
      const code = file.lower(replacements.get(node)!);
      file.edit(node, (editor) => {
        editor.replace(node, code);
        const embedded = embeddedIn(code).flatMap(({ nodes, from }) => (from ? [] : nodes));
        if (!embedded.includes(node)) kept = embedded.filter((inner) => contains(node, inner));
      });
    }
    for (const inner of kept) pending.push(inner);
  }
}

function rewriteToFixedPoint(file: OpenFile, within: Node, strategy: Strategy, rewriter: Rewriter): void {
  const { editor, source: original } = file;
  const fail = (what: string): never => {
    throw new RegraftError(`${original.path}: a rewrite to a fixed point ${what}.`);
  };
  const seen = new Set([original.text]);
  let [source, total] = [original, [] as TextEdit[]];
  let range: Range = within.type === 'Program' ? { start: 0, end: Infinity } : within;
  try {
    for (;;) {
      file.editor = new Editor(source);
      rewriteOnce(file, source.program, strategy, (node) => contains(range, node) && rewriter(node));
      const edits = file.editor.finish();
      const text = applyEdits(source.text, edits);
      if (text === source.text) break;
      if (seen.has(text)) fail('goes round in a cycle');
      if (seen.add(text).size > MOST_ROUNDS || text.length > 20 * original.text.length + 100_000) fail('never ends');
      total = composeEdits<TextEdit>(original.text, total, edits);
      range = rangeAfter(range, edits);
      source = new Source(original.path, text);
      if (source.problem) fail(`wrote code that does not parse (${source.problem.message})`);
    }
  } finally {
    file.editor = editor;
  }
  file.alwaysEdit(() => total.forEach((edit) => editor.replaceRange(edit, edit.text)));
}

function rangeAfter({ start, end }: Range, edits: readonly TextEdit[]): Range {
  const growth = (some: readonly TextEdit[]): number =>
    some.reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
  return {
    start: start + growth(edits.filter((edit) => edit.start < start)),
    end: end + growth(edits.filter((edit) => edit.start <= end)),
  };
}
