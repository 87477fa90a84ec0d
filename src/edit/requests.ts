import { childAt, isNode, type Node, type Slot } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { contains, sameRange } from '../text/ranges.ts';
import { type Code, embeddedIn, type FlatCode, flatten } from './code.ts';
import { extentOfRun, withoutAnnotation } from './extent.ts';
import { type Goal, goalsAt, isBody, isJsxChild, isList, type Position, STATEMENTS } from './goals.ts';
import { isDirective, isStatement } from './node-kinds.ts';
import { placementOf, type Replacement } from './operations.ts';
import { readTemplate, type Template } from './template.ts';

/** Code that was found to fit a position. */
interface Fitted {
  code: Code;
  goals: readonly Goal[];
  template: Template | undefined;
}

function unflatten({ texts, holes }: FlatCode): Code {
  return texts.flatMap((text, index) => [text, holes[index] ?? '']);
}

/** The code without text that matches at its start and end, if both do. */
function stripped(code: Code, opening: RegExp, closing: RegExp): Code {
  const { texts, holes } = flatten(code);
  if (!opening.test(texts[0]!) || !closing.test(texts.at(-1)!)) return code;
  texts[0] = texts[0]!.replace(opening, '');
  texts[holes.length] = texts.at(-1)!.replace(closing, '');
  return unflatten({ texts, holes });
}

/** Finds what code is to be read as in a position, or says why it cannot stand there. */
export function fit(source: Source, code: Code, goals: readonly Goal[]): Fitted | string {
  const flat = flatten(code);
  if (flat.holes.length <= 1 && flat.texts.every((text) => text.trim() === ''))
    return { code, goals, template: undefined };
  const { template, problem } = readTemplate(flat, goals, source.dialect);
  if (template) return { code, goals: [template.goal], template };
  const bare = goals.includes('an expression') || goals.includes('expressions') ? stripped(code, /^/, /;\s*$/) : code;
  if (bare !== code) return fit(source, bare, goals);
  // A lone word may be a keyword that only this very place allows.
  if (flat.holes.length === 0 && /^(?:#[\w$#]*|super|this)$/.test(flat.texts[0]!))
    return { code, goals: ['text'], template: undefined };
  return `the new code is not ${goals[0]}: ${problem}`;
}

/** The ways to read the code that is to replace a node. */
function goalsFor(position: Position, node: Node, code: Code): readonly Goal[] {
  const goals = goalsAt(position);
  const opening = flatten(code).texts[0]!.trimStart()[0];
  if (isJsxChild(position))
    return node.type === 'JSXText' || opening === '{' || opening === '<' ? goals : goals.toReversed();
  if (position.parent.type === 'ArrowFunctionExpression' && position.key === 'body' && opening === '{') {
    return node.type === 'BlockStatement'
      ? ['a statement of a function', 'an expression']
      : ['an expression', 'a statement of a function'];
  }
  if (isNode(node, 'ImportDefaultSpecifier', 'ImportNamespaceSpecifier')) return ['text'];
  return opening === '<' && goals[0] === 'an expression' ? [...goals, 'JSX'] : goals;
}

type Planned = Omit<Replacement, 'tags' | 'match' | 'sequence'>;

/** Settles what a replacement covers, which may be more or less than the nodes that were named. */
export function planReplacement(source: Source, nodes: readonly Node[], code: Code): Planned | string {
  const node = nodes[0]!;
  const slot = source.slotOf(node)!;
  const { parent } = slot;
  const fitted = fit(source, code, goalsFor(slot, node, code));
  const holdsStatement =
    embeddedIn(code).some((hole) => hole.nodes.some(isStatement)) && typeof fitted !== 'string' && !fitted.template;
  if (typeof fitted === 'string' || holdsStatement) {
    // Statements may replace an expression that is all there is to a statement.
    let outer = parent;
    while (isNode(outer, 'ParenthesizedExpression', 'ChainExpression')) outer = source.parentOf(outer)!;
    if (outer.type === 'ExpressionStatement') return planReplacement(source, [outer], code);
    if (typeof fitted === 'string') return fitted;
  }

  const items = fitted.template?.nodes ?? [];
  const placement = placementOf(source, nodes);
  const wraps = embeddedIn(code).some(
    (hole) => !hole.from && hole.nodes.length > 0 && sameRange(extentOfRun(source, hole.nodes), placement),
  );
  const isDeclaration = items.length === 1 && items[0]!.type.endsWith('Declaration');
  if (
    wraps &&
    fitted.template &&
    (parent.type === 'LabeledStatement' || (parent.type.startsWith('Export') && isStatement(node) && !isDeclaration))
  ) {
    // A label stays on its loop, and `export` on its declaration.
    return planReplacement(source, [parent], withInstead(code, node, parent));
  }
  const planned: Planned = { kind: 'replace', ...placement, code: fitted.code, goals: fitted.goals, wraps };
  if (
    parent.type === 'ExportNamedDeclaration' &&
    slot.key === 'declaration' &&
    fitted.template &&
    !items[0]?.type.endsWith('Declaration') &&
    items[0]?.type !== 'TSDeclareFunction'
  ) {
    return 'only a declaration can follow `export`';
  }

  // A name keeps its annotation unless the new code has one of its own.
  const name = nodes.length === 1 && slot.key !== 'expression' ? withoutAnnotation(source, node) : placement;
  if (
    sameRange(name, placement) ||
    !contains(placement, name) ||
    !isNode(node, 'Identifier', 'ObjectPattern', 'ArrayPattern', 'RestElement')
  )
    return planned;
  const [item, from] = fitted.template
    ? [items.length === 1 ? items[0] : undefined, fitted.template.source]
    : [embeddedIn(code)[0]?.nodes[0], source];
  const isBare =
    fitted.goals[0] === 'text' ||
    (isNode(item, 'Identifier', 'ObjectPattern', 'ArrayPattern', 'RestElement') &&
      !childAt(item, 'typeAnnotation') &&
      sameRange(item, withoutAnnotation(from, item)));
  return isBare && !wraps ? { ...planned, start: name.start, end: name.end, partial: true } : planned;
}

function withInstead(code: Code, old: Node, fresh: Node): Code {
  const { texts, holes } = flatten(code);
  return unflatten({
    texts,
    holes: holes.map((hole) =>
      'items' in hole
        ? { items: hole.items.map((item) => withInstead(item, old, fresh)) }
        : { ...hole, nodes: hole.nodes.map((node) => (node === old ? fresh : node)) },
    ),
  });
}

/** The item of a list, or the body, next to which code goes that is to stand next to a node. */
export function neighbourFor(source: Source, node: Node): Node | undefined {
  for (let slot = source.slotOf(node); slot; slot = source.slotOf((node = slot.parent))) {
    const { parent } = slot;
    if (parent.type === 'LabeledStatement' && slot.key === 'body') continue;
    if (isBody(slot) || (isList(slot) && !isNode(parent, 'TemplateLiteral', 'TSTemplateLiteralType'))) return node;
    if (
      !/^(?:ExpressionStatement|(?:Parenthesized|Chain|Await)Expression|TSParenthesizedType|Export(?:Named|Default)Declaration|JSXExpressionContainer|TSParameterProperty|Decorator)$/.test(
        parent.type,
      )
    )
      break;
  }
  return undefined;
}

/** The ways to read the code for a child that is absent. An annotation is given as a type, without its colon. */
export function goalsOfChild(position: Position): readonly Goal[] {
  const { parent, key } = position;
  if (key === 'typeAnnotation' || key === 'returnType') return ['a type'];
  if (key === 'typeArguments' || key === 'superTypeArguments') return ['types'];
  if (key === 'typeParameters') return ['a type parameter'];
  return parent.type === 'IfStatement' ? STATEMENTS : goalsAt(position);
}

/** The same name in the closing tag, for a node that is all or part of the name in an opening tag. */
export function closingTwinOf(source: Source, node: Node): Node | undefined {
  const keys: string[] = [];
  let slot = node.type.startsWith('JSX') ? source.slotOf(node) : undefined;
  for (; slot && isNode(slot.parent, 'JSXMemberExpression', 'JSXNamespacedName'); slot = source.slotOf(slot.parent))
    keys.unshift(slot.key);
  if (slot?.parent.type !== 'JSXOpeningElement' || slot.key !== 'name') return undefined;
  const closing = childAt(source.parentOf(slot.parent)!, 'closingElement') as Node | null;
  return closing ? ['name', ...keys].reduce((above, key) => childAt(above, key) as Node, closing) : undefined;
}

/** A caller may hand over an annotation or type arguments whole, as a node or as text. */
export function withoutDelimiters(code: Code, goal: Goal): Code {
  const { texts, holes } = flatten(code);
  const [hole] = holes;
  if (hole && holes.length === 1 && 'nodes' in hole && texts.join('').trim() === '') {
    const [node] = hole.nodes;
    if (node?.type === 'TSTypeAnnotation') return { ...hole, nodes: [node.typeAnnotation] };
    if (isNode(node, 'TSTypeParameterInstantiation', 'TSTypeParameterDeclaration'))
      return { ...hole, nodes: node.params };
  }
  if (goal === 'a type') return stripped(code, /^\s*:/, /$/);
  return goal === 'types' || goal === 'a type parameter' ? stripped(code, /^\s*</, />\s*$/) : code;
}

/** The last of the directives that code put beside a slot would stand above, unless it is a directive too. */
export function lastDirectiveFrom(
  { parent, key, index }: Slot,
  side: 'before' | 'after',
  code: Code,
): Node | undefined {
  if (key !== 'body' || index === undefined || /^\s*['"]/.test(flatten(code).texts[0]!)) return undefined;
  const statements = childAt(parent, key) as readonly Node[];
  let last: Node | undefined;
  for (let next = index + Number(side === 'after'); statements[next] && isDirective(statements[next]!); next++)
    last = statements[next];
  return last;
}
