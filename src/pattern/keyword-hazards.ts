import { isDirective, isFunction } from '../edit/node-kinds.ts';
import { isNode, type Node, walk } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Match } from './find.ts';
import { type Move, oncePerMove, shapeAround } from './moves.ts';
import type { Refusal } from './refusal.ts';
import { allShapes, type Shape } from './shape.ts';
import type { Form } from './template.ts';
import { traitOf } from './traits.ts';
import { quote } from './wording.ts';

// `return`, `this` and their like belong to the nearest function or loop. When a rule puts one around captured code,
// or takes one away, they come to belong to another.

interface Keyword {
  /** The types of node that it belongs to. */
  owners: RegExp;
  isUse(node: Node, labels: ReadonlySet<string>): boolean;
  /** Whether it means something else under another owner. No owner is one outside the match. */
  differs(before: Shape | undefined, after: Shape | undefined, forms: readonly Form[]): boolean;
}

const FUNCTION = /^(?:Arrow)?Function/;
const LOOP = '(?:For|ForIn|ForOf|While|DoWhile)Statement';

const crosses = (before: Shape | undefined, after: Shape | undefined): boolean => !before !== !after;

const loses = (trait: string) => (before: Shape | undefined, after: Shape | undefined) =>
  !!after && !traitOf(after.node, trait) && (!before || !!traitOf(before.node, trait));

function jumpsElsewhere(before: Shape | undefined, after: Shape | undefined): boolean {
  const kindOf = (owner: Shape | undefined): string => owner?.type.match(/Function|Switch/)?.[0] ?? String(!!owner);
  return kindOf(before) !== kindOf(after);
}

const KEYWORDS: readonly Keyword[] = [
  {
    owners: /^(?:Function|ClassBody)/,
    isUse: (node) => isNode(node, 'ThisExpression', 'Super'),
    // A rule that spells `this`, as in `.bind(this)`, has seen to it.
    differs: (before, after, forms) =>
      crosses(before, after) &&
      !forms.some(({ shapes, category }) => category === 'class member' || allShapes(shapes).some(isThis)),
  },
  {
    owners: /^Function/,
    isUse: (node) => isNode(node, 'Identifier') && node.name === 'arguments',
    differs: crosses,
  },
  {
    owners: FUNCTION,
    isUse: (node) => node.type === 'ReturnStatement',
    // In `return attempt(() => { … })` the value still gets out.
    differs: (before, after) => crosses(before, after) && !shapeAround((before ?? after)!, /^ReturnStatement/),
  },
  {
    owners: FUNCTION,
    isUse: (node) => node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await),
    differs: loses('async'),
  },
  { owners: FUNCTION, isUse: (node) => node.type === 'YieldExpression', differs: loses('generator') },
  {
    owners: new RegExp(`Function|${LOOP}|SwitchStatement`),
    isUse: (node) => node.type === 'BreakStatement' && !node.label,
    differs: jumpsElsewhere,
  },
  {
    owners: new RegExp(`Function|${LOOP}`),
    isUse: (node) => node.type === 'ContinueStatement' && !node.label,
    differs: jumpsElsewhere,
  },
  {
    owners: FUNCTION,
    isUse: (node, labels) =>
      isNode(node, 'BreakStatement', 'ContinueStatement') && !!node.label && !labels.has(node.label.name),
    differs: crosses,
  },
];

function isThis({ type }: Shape): boolean {
  return type === 'ThisExpression';
}

const keywordsAtRisk = oncePerMove(({ name, from, to }, ...forms) =>
  KEYWORDS.filter(({ owners, differs }) => differs(shapeAround(from, owners), shapeAround(to, owners), forms)).map(
    (keyword) => ({ name, keyword }),
  ),
);

export function reboundKeyword(source: Source, match: Match, replacement: Form): Refusal | undefined {
  for (const { name, keyword } of keywordsAtRisk(match, replacement)) {
    const use = firstUse(match.captures.get(name)!.nodes, keyword);
    if (!use) continue;
    const word = quote(/^\w+(?: await)?/.exec(source.textOf(use))![0]);
    return {
      code: 'capture',
      message: `The fix would change what ${word} belongs to`,
      cause: { at: use, message: 'This would end up in another function or loop.' },
    };
  }
  return undefined;
}

function firstUse(roots: readonly Node[], { owners, isUse }: Keyword): Node | undefined {
  const labels = new Set<string>();
  const names = new Set<Node>();
  let use: Node | undefined;
  for (const root of roots) {
    walk(root, (node) => {
      if (node.type === 'LabeledStatement') labels.add(node.label.name);
      else if (node.type === 'MemberExpression' && !node.computed) names.add(node.property);
      else if (node.type === 'Property' && !node.computed && !node.shorthand) names.add(node.key);
      if (isUse(node, labels) && !names.has(node)) use ??= node;
      return !use && !owners.test(node.type);
    });
  }
  return use;
}

const movesOutOfBodies = oncePerMove((move): Move[] => {
  const isInBody = ({ parent }: Shape): boolean => parent?.type === 'BlockStatement' && isFunction(parent.parent?.node);
  return isInBody(move.from) && move.to.parent?.type === 'BlockStatement' && !isInBody(move.to) ? [move] : [];
});

/** Inside a `try`, `'use strict'` is only a string. */
export function buriedDirective(source: Source, match: Match, replacement: Form): Refusal | undefined {
  for (const { name } of movesOutOfBodies(match, replacement)) {
    const [first] = match.captures.get(name)!.nodes;
    if (!first || !isDirective(first)) continue;
    return {
      code: 'would-drop',
      message: `The fix would take ${quote(source.textOf(first))} from the head of its function`,
      cause: { at: first, message: 'Anywhere else, this has no effect.' },
    };
  }
  return undefined;
}
