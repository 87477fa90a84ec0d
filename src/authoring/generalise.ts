import { rangeOf } from '../text/ranges.ts';
import { posix } from 'node:path';
import type { ModuleGraph } from '../modules/graph.ts';
import { referencesIn } from '../names/scope.ts';
import { isSameCode } from '../pattern/equality.ts';
import { isExpressionType, isStatementType, isTypeNodeType } from '../pattern/kinds.ts';
import { standsAs } from '../pattern/positions.ts';
import type { Condition } from '../pattern/spec.ts';
import { itemsOf, traitOf } from '../pattern/traits.ts';
import { isNode, type Node, walk } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { applyEdits, type Range, type TextEdit } from '../text/edits.ts';
import type { HandEdit } from './tree-diff.ts';

/** The two versions of a file that the user edited, and the repository as it is now. */
export interface Versions {
  old: Source;
  now: Source;
  graph: ModuleGraph;
  /** The config's. */
  folder: string;
}

export interface DraftRule {
  match: string;
  inside?: Condition;
  replace: string;
}

/** Lists that become one `$$$` hole when the edit leaves them as they were, and the name of that hole. */
const RUNS: Readonly<Record<string, string>> = {
  arguments: 'ARGS',
  attributes: 'PROPS',
  body: 'BODY',
  children: 'CHILDREN',
  params: 'PARAMS',
};

/** Makes a rule of an edit: what the edit carried over unchanged becomes a hole, and the rest stays as it is written. */
export function generalise({ before, after, inner }: HandEdit, versions: Versions): DraftRule {
  const { old, now } = versions;
  const [inMatch, inReplace]: [TextEdit[], TextEdit[]] = [[], []];
  const isTaken = (edits: readonly Range[], range: Range): boolean =>
    edits.some(({ start, end }) => start < range.end && range.start < end);
  const newNodes: Node[] = [];
  for (const root of after) walk(root, (node) => void newNodes.push(node));
  const holes: { node: Node | undefined; name: string }[] = [];
  const nameFor = (base: string): string => {
    const count = holes.filter(({ name }) => name.replace(/\d+$/, '') === base).length;
    return count === 0 ? base : `${base}${count + 1}`;
  };

  function takeRuns(node: Node): void {
    for (const [key, base] of Object.entries(RUNS)) {
      const items = listAt(node, key);
      if (!items?.length || isTaken(inMatch, rangeOf(items))) continue;
      // In `pay(n)` to `pay(round(n))`, it is the one argument that moves, and not any number of them.
      const callee = 'callee' in node ? node.callee : undefined;
      const stays = callee && newNodes.find((other) => 'callee' in other && isSameCode(other.callee, callee));
      const isSameList = (other: Node[] | undefined): boolean =>
        other?.length === items.length && other.every((item, index) => isSameCode(item, items[index]!));
      const twin = (stays ? [stays] : newNodes)
        .map((other) => listAt(other, key))
        .find((list) => isSameList(list) && !isTaken(inReplace, rangeOf(list!)));
      // The arguments of a call that was deleted are of no account.
      if (!twin && !(after.length === 0 && key === 'arguments')) continue;
      const name = nameFor(`$$$${base}`);
      holes.push({ node: undefined, name });
      inMatch.push({ ...trimmed(old, items), text: name });
      if (twin) inReplace.push({ ...trimmed(now, twin), text: name });
    }
  }

  function takeNode(node: Node): boolean {
    if (before.includes(node) || !mayVary(old, node, before)) return false;
    const known = holes.find((hole) => hole.node && isSameCode(hole.node, node));
    const changed = inner.find(([from]) => from === node)?.[1];
    const isTwin = (other: Node): boolean =>
      other === changed || (other.type === node.type && isSameCode(other, node) && mayVary(now, other, []));
    const twins = known ? [] : newNodes.filter((other) => isTwin(other) && !isTaken(inReplace, other));
    if (!known && twins.length === 0) return false;
    const name = known?.name ?? nameFor(`$${'ABCDEFGHIJ'[holes.filter((hole) => hole.node).length % 10]}`);
    if (!known) holes.push({ node, name });
    inMatch.push(holeAt(old, node, name));
    for (const twin of twins) if (!isTaken(inReplace, twin)) inReplace.push(holeAt(now, twin, name));
    return true;
  }

  for (const root of before) {
    walk(root, (node) => {
      if (inMatch.some(({ start, end }) => start <= node.start && node.end <= end) || takeNode(node)) return false;
      takeRuns(node);
      return true;
    });
  }
  const inside = ownerOf(old, before[0]!)?.condition;
  return {
    match: write(old, before, inMatch, versions),
    ...(inside && { inside }),
    replace: write(now, after, inReplace, versions),
  };
}

/**
 * An attribute or an option means something only to its component or function, so a rule for it says which.
 * `frame` is that code with `…` for the item.
 */
export function ownerOf(source: Source, item: Node): { condition: Condition; frame: string } | undefined {
  const parent = source.parentOf(item)!;
  if (parent.type === 'JSXOpeningElement' && item.type === 'JSXAttribute') {
    const tag = source.textOf(parent.name);
    return { condition: { match: `<${tag} $$$>$$$</${tag}>`, stopBy: { kind: 'JSXElement' } }, frame: `<${tag} … />;` };
  }
  const slot = parent.type === 'ObjectExpression' ? source.slotOf(parent) : undefined;
  if (slot?.key !== 'arguments' || !isNode(slot.parent, 'CallExpression', 'NewExpression')) return undefined;
  const name = source.textOf(slot.parent.callee);
  if (!/^[\w.]+$/.test(name)) return undefined;
  const callee = slot.parent.type === 'NewExpression' ? `new ${name}` : name;
  return { condition: { match: `${callee}($$$)`, stopBy: { kind: slot.parent.type } }, frame: `${callee}({ … });` };
}

function listAt(node: Node, key: string): Node[] | undefined {
  const value = (node as unknown as Record<string, unknown>)[key];
  return Array.isArray(value) && !node.type.startsWith('TSTypeParameter') ? (itemsOf(node, key) as Node[]) : undefined;
}

/** The text of a JSX element starts and ends with its indentation. */
function trimmed(source: Source, nodes: readonly Node[]): Range {
  const { start, end } = rangeOf(nodes);
  const text = source.text.slice(start, end);
  return { start: end - text.trimStart().length, end: start + text.trimEnd().length };
}

function holeAt(source: Source, node: Node, name: string): TextEdit {
  const isShorthand = node.type === 'Identifier' && traitOf(source.parentOf(node)!, 'shorthand');
  return { start: node.start, end: node.end, text: isShorthand ? `${node.name}: ${name}` : name };
}

/** Whether a node is the kind of thing that differs from place to place, unlike the `console.log` of a call. */
function mayVary(source: Source, node: Node, roots: readonly Node[]): boolean {
  if (isStatementType(node.type)) return node.type !== 'BlockStatement';
  if (isTypeNodeType(node.type)) return true;
  if (!isExpressionType(node.type) || node.type === 'ParenthesizedExpression' || !standsAs(source, node, 'expression'))
    return false;
  const { parent, key } = source.slotOf(node)!;
  if (key === 'callee' || key === 'tag' || (parent.type === 'ExpressionStatement' && roots.includes(parent)))
    return false;
  if (key !== 'object' || !isNode(node, 'Identifier')) return true;
  const binding = source.semantics.bindingOf(node);
  return binding ? !binding.import : !(node.name in globalThis) && !/^(?:window|document)$/.test(node.name);
}

function write(source: Source, nodes: readonly Node[], holes: readonly TextEdit[], versions: Versions): string {
  if (nodes.length === 0) return '';
  const range = rangeOf(nodes);
  const within = holes.map(({ start, end, text }) => ({ start: start - range.start, end: end - range.start, text }));
  const code = flushLeft(
    source,
    range,
    applyEdits(
      source.textOf(range),
      within.sort((a, b) => a.start - b.start),
    ),
  );
  const needsParentheses = nodes[0]!.type === 'ObjectExpression';
  return importsFor(source, range, holes, versions) + (needsParentheses ? `(${code})` : code);
}

export function flushLeft(source: Source, { start }: Range, code: string): string {
  const indent = /^\s*/.exec(source.lines.text(source.lines.position(start).line))![0];
  return code.replaceAll('\r\n', '\n').replaceAll(`\n${indent}`, '\n');
}

/** The imports behind the names in a range, as the head of a pattern has them. */
export function importsFor(source: Source, range: Range, holes: readonly Range[], { graph, folder }: Versions): string {
  const spelled = referencesIn(source, range).filter(
    ({ node }) => !holes.some(({ start, end }) => start <= node.start && node.end <= end),
  );
  const lines = spelled.flatMap(({ binding }) => {
    const record = binding?.import;
    if (!record || record.kind === 'importEquals') return [];
    const { name, specifier } = record;
    const found = graph.resolve(specifier, source.path);
    // An export that the edit has removed can only be matched by its spelling.
    if (
      found.kind === 'missing' ||
      (found.kind === 'file' && name && graph.resolveExport(found.path, name).kind === 'missing')
    )
      return [];
    const target = specifier.startsWith('.') ? posix.join(posix.dirname(source.path), specifier) : undefined;
    const from = target === undefined ? specifier : posix.relative(folder, target).replace(/^(?!\.\.\/)/, './');
    const item = name === binding.name ? name : `${name} as ${binding.name}`;
    const clause = name === null ? `* as ${binding.name}` : name === 'default' ? binding.name : `{ ${item} }`;
    return [`import ${record.typeOnly ? 'type ' : ''}${clause} from '${from}';\n`];
  });
  return [...new Set(lines)].join('');
}
