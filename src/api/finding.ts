import { findMatches } from '../pattern/find.ts';
import { compileRule, type Rule } from '../pattern/rule.ts';
import type { RuleSpec } from '../pattern/spec.ts';
import type { Place } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { nodesCovering } from '../syntax/node-at.ts';
import { childrenOf, isNode, type Node, NODE_TYPES, type NodeOfType, type NodeType, walk } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Position } from '../text/lines.ts';
import { nearestWord } from '../text/nearest-word.ts';
import type { CapturesOf, Match } from './captures.ts';
import type { Extent } from './nodes.ts';
import type { OpenFile } from './open-file.ts';
import { oracleOf } from './typing.ts';

/** An offset in the text, or a line and a column from 1. */
export type Point = number | Position;

const CONDITIONS = [
  'where',
  'globals',
  'kind',
  'regex',
  'type',
  'inside',
  'has',
  'follows',
  'precedes',
  'not',
  'any',
  'all',
] as const;

/** The conditions of a rule, and the node to search in. */
export type MatchOptions = Pick<RuleSpec, (typeof CONDITIONS)[number]> & { within?: Node };

export interface Finding {
  /**
   * The nodes of a type, or of several types, in the order of the text.
   *
   * @example
   * const loops = file.find(['ForInStatement', 'ForOfStatement'], { within: body });
   */
  find<Type extends NodeType>(type: Type | readonly Type[], options?: { within?: Node }): NodeOfType<Type>[];

  /**
   * The matches of a pattern, which is written as in a rule: an import in it means identity.
   *
   * @example
   * for (const { node, captures } of file.match('pay($AMOUNT)')) file.replace(node, code`charge(${captures.AMOUNT})`);
   */
  match<const Pattern extends string>(pattern: Pattern, options?: MatchOptions): Match<Pattern>[];

  /**
   * The innermost node at a point, or that covers the stretch from there to `end`.
   *
   * @example
   * const statement = file.closest(file.nodeAt({ line: 3, column: 1 }), 'ExpressionStatement');
   */
  nodeAt(point: Point, end?: Point): Node;

  /**
   * The identifier at a point.
   *
   * @example
   * const name = file.nameAt({ line: 1, column: 7 })?.name;
   */
  nameAt(point: Point): NodeOfType<'Identifier' | 'JSXIdentifier'> | undefined;

  /**
   * The innermost expression at a point, or that covers the stretch from there to `end`. At the `b` of `a.b` it is `a.b`.
   *
   * @example
   * const selected = file.expressionAt({ line: 2, column: 9 }, { line: 2, column: 14 });
   */
  expressionAt(point: Point, end?: Point): Node | undefined;

  /**
   * Nothing for the program.
   *
   * @example
   * const isStatement = file.parent(call)?.type === 'ExpressionStatement';
   */
  parent(node: Node): Node | undefined;

  /**
   * From the parent up to the program.
   *
   * @example
   * const depth = file.ancestors(node).length;
   */
  ancestors(node: Node): Node[];

  /**
   * The nearest node of a type that encloses a node, which is never the node itself.
   *
   * @example
   * const method = file.closest(node, 'MethodDefinition');
   */
  closest<Type extends NodeType>(node: Node, type: Type | readonly Type[]): NodeOfType<Type> | undefined;

  /**
   * In the order of the text.
   *
   * @example
   * const isLeaf = file.children(node).length === 0;
   */
  children(node: Node): Node[];

  /**
   * The text of a node, a comment or neighbours as it was parsed, without this script's edits.
   *
   * @example
   * if (file.text(call.callee) === 'console.log') file.remove(call);
   */
  text(extent: Extent): string;

  /**
   * Where a node or a comment is.
   *
   * @example
   * const { line, column } = file.place(node);
   */
  place(extent: Extent): Required<Place>;
}

const KNOWN_TYPES: ReadonlySet<string> = new Set(NODE_TYPES);
const EXPRESSION = /Expression$|^(?:Literal|TemplateLiteral|JSXElement|JSXFragment|MetaProperty|TSTypeAssertion)$/;

/** A script runs once for each file, and would otherwise compile its patterns as often. */
const plainRules = new Map<string, Rule>();

export function finding(file: OpenFile): Finding {
  const covering = (point: Point, end?: Point): Node[] => {
    const start = offsetOf(file.source, point);
    return nodesCovering(file.source.program, {
      start,
      end: end === undefined ? start + 1 : offsetOf(file.source, end),
    });
  };
  return {
    find<Type extends NodeType>(
      type: Type | readonly Type[],
      { within = file.source.program }: { within?: Node } = {},
    ) {
      const types = checkNodeTypes([type].flat());
      const found: NodeOfType<Type>[] = [];
      walk(file.own(within), (node) => {
        if (types.includes(node.type)) found.push(node as NodeOfType<Type>);
      });
      return found;
    },
    match<Pattern extends string>(pattern: Pattern, { within, ...conditions }: MatchOptions = {}) {
      const rule = ruleFor(pattern, conditions, file.run.options.folder ?? '');
      if (!rule.mayMatch(file.source.text)) return [];
      const context = {
        graph: file.run.getGraph,
        hasType: (source: Source, node: Node, type: string) => oracleOf(file).isAssignable(source, node, type),
      };
      return findMatches(file.source, rule, context, within && file.own(within)).map(({ nodes, captures }) => {
        for (const name of captures.keys()) file.holes.add(name);
        const entries = [...captures].map(([name, capture]) => [name, capture.run ? capture.nodes : capture.nodes[0]]);
        return { node: nodes[0]!, nodes: [...nodes], captures: Object.fromEntries(entries) as CapturesOf<Pattern> };
      });
    },
    nodeAt: (point, end) => covering(point, end).at(-1)!,
    nameAt(point) {
      const node = covering(point).at(-1);
      return isNode(node, 'Identifier', 'JSXIdentifier') ? node : undefined;
    },
    expressionAt: (point, end) => covering(point, end).findLast((node) => isExpression(file.source, node)),
    parent: (node) => file.source.parentOf(file.own(node)),
    ancestors(node) {
      const found: Node[] = [];
      for (let at = file.source.parentOf(file.own(node)); at; at = file.source.parentOf(at)) found.push(at);
      return found;
    },
    closest<Type extends NodeType>(node: Node, type: Type | readonly Type[]) {
      const types = checkNodeTypes([type].flat());
      let at = file.source.parentOf(file.own(node));
      while (at && !types.includes(at.type)) at = file.source.parentOf(at);
      return at as NodeOfType<Type> | undefined;
    },
    children: childrenOf,
    text: (extent) => (Array.isArray(extent) && extent.length === 0 ? '' : file.source.textOf(file.rangeOf(extent))),
    place: (extent) => file.source.placeOf(file.rangeOf(extent)) as Required<Place>,
  };
}

function ruleFor(match: string, conditions: MatchOptions, folder: string): Rule {
  const unknown = Object.keys(conditions).find((key) => !(CONDITIONS as readonly string[]).includes(key));
  if (unknown !== undefined)
    throw new RegraftError(
      `\`file.match\` has no option \`${unknown}\`.`,
      `It takes within, ${CONDITIONS.join(', ')}.`,
    );
  if (Object.keys(conditions).some((key) => key !== 'globals'))
    return compileRule({ ...conditions, match }, { folder });
  const key = JSON.stringify([folder, match, conditions.globals]);
  if (!plainRules.has(key)) plainRules.set(key, compileRule({ ...conditions, match }, { folder }));
  return plainRules.get(key)!;
}

function isExpression(source: Source, node: Node): boolean {
  if (node.type !== 'Identifier') return EXPRESSION.test(node.type) && node.type !== 'JSXEmptyExpression';
  return source.semantics.referenceOf(node)?.space === 'value';
}

export function offsetOf({ lines, text, path }: Source, point: Point): number {
  const offset = typeof point === 'number' ? point : lines.offset(point);
  if (offset !== undefined && offset >= 0 && offset <= text.length) return offset;
  const what = typeof point === 'number' ? `offset ${point}` : `line ${point.line}, column ${point.column}`;
  throw new RegraftError(`${path} has no ${what}.`);
}

/** Babel's name for a node, or a slip, would otherwise find nothing without a word. */
export function checkNodeTypes(types: readonly string[]): readonly string[] {
  const unknown = types.find((type) => !KNOWN_TYPES.has(type));
  if (unknown === undefined) return types;
  const near = /^(?:String|Numeric|Boolean|Null|RegExp|BigInt)Literal$/.test(unknown)
    ? 'Literal'
    : nearestWord(unknown, NODE_TYPES);
  const hint = near ? `Did you mean ${near}?` : 'Nodes are TS-ESTree. To search for a pattern, use `file.match`.';
  throw new RegraftError(`There is no type of node called \`${unknown}\`.`, hint);
}
