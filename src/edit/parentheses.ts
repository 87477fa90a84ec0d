import { childAt, forEachChild, isNode, type Node, type Slot } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { isLoopHead } from './goals.ts';
import { isDirective } from './node-kinds.ts';
import {
  closingChildOf,
  closingKeyOf,
  lacksArguments,
  openingChildOf,
  openingKeyOf,
  strengthAt,
  strengthOf,
} from './precedence.ts';
import { type Placed, type Setting, settingOf } from './setting.ts';
import { spansLines } from './trivia.ts';

export function needsParentheses(placed: Placed, setting: Setting): boolean {
  const { node } = placed;
  if (isNode(node, 'ParenthesizedExpression', 'TSParenthesizedType')) return false;
  return (
    strengthOf(node) < strengthAt(setting) ||
    clashesWithParent(placed, setting) ||
    breaksChain(placed, setting) ||
    opensWrongly(placed, setting) ||
    closesWrongly(placed, setting) ||
    (hasBareIn(placed) && isInLoopHead(setting)) ||
    breaksDecorator(placed, setting)
  );
}

/** What stands inside parentheses that only their present place calls for; nothing for those that are the author's. */
export function insideNeededParentheses(source: Source, outer: Node): Node | undefined {
  const node = insideParentheses(source, outer);
  const setting = node && settingOf(source, source.slotOf(outer));
  return setting && needsParentheses({ node, source, replaced: new Map() }, setting) ? node : undefined;
}

/** Parentheses that hold a comment or a line break are part of the layout, and those of a JSDoc cast are syntax. */
export function insideParentheses(source: Source, outer: Node): Node | undefined {
  if (!isNode(outer, 'ParenthesizedExpression', 'TSParenthesizedType')) return undefined;
  const node = outer.type === 'ParenthesizedExpression' ? outer.expression : outer.typeAnnotation;
  const margins = [
    { start: outer.start, end: node.start },
    { start: node.end, end: outer.end },
  ];
  if (margins.some((margin) => spansLines(source, margin) || source.textOf(margin).includes('/'))) return undefined;
  const isCast = /@(?:type|satisfies)\b[^/]*\*\/\s*$/.test(
    source.text.slice(Math.max(0, outer.start - 200), outer.start),
  );
  return isCast ? undefined : node;
}

function clashesWithParent({ node, source }: Placed, setting: Setting): boolean {
  const { parent, key } = setting;
  if (node.type === 'LogicalExpression' && parent.type === 'LogicalExpression') {
    return (node.operator === '??') !== (parent.operator === '??');
  }
  if (node.type === 'BinaryExpression' && parent.type === 'BinaryExpression') {
    // TypeScript reads `a < b > (c)` as a call.
    return node.operator === '<' && parent.operator === '>' && key === 'left' && source.dialect !== 'jsx';
  }
  if (node.type === 'TSInstantiationExpression') return isLink(setting) || key === 'callee' || key === 'superClass';
  if (node.type === 'TSConditionalType')
    return key === 'extendsType' || (key === 'constraint' && setting.above()?.parent.type === 'TSInferType');
  if (node.type === 'TSUnionType' || node.type === 'TSIntersectionType') {
    const opensWithOperator = node.types[0]!.start > node.start;
    if (!opensWithOperator || !isNode(parent, 'TSUnionType', 'TSIntersectionType')) return false;
    return node.type === parent.type && (setting.index !== 0 || parent.types[0]!.start > parent.start);
  }
  if (node.type === 'Identifier') return node.name === 'async' && parent.type === 'ForOfStatement' && key === 'left';
  if (node.type !== 'Literal') return false;
  if (typeof node.value === 'string') return wouldBeDirective(setting);
  const dotted = parent.type === 'MemberExpression' && key === 'object' && !parent.computed && !parent.optional;
  return dotted && /^[\d_]+$/.test(source.textOf(node));
}

function wouldBeDirective(setting: Setting): boolean {
  if (setting.parent.type !== 'ExpressionStatement' || isDirective(setting.parent)) return false;
  const list = setting.above();
  if (!list || !isNode(list.parent, 'Program', 'BlockStatement', 'TSModuleBlock')) return false;
  if (list.parent.type === 'BlockStatement' && !list.above()?.parent.type.includes('Function')) return false;
  const before = list.parent.body[(list.index ?? 0) - 1];
  return !before || isDirective(before);
}

/** Whether the position is what a member access, a call or the like is applied to. */
function isLink({ parent, key }: Setting): boolean {
  return key === openingKeyOf(parent) && isLinkNode(parent);
}

function isLinkNode(node: Node): boolean {
  return /^(?:Member|Call|TaggedTemplate|Chain|TSNonNull|TSInstantiation)Expression$/.test(node.type);
}

function someLink({ node, replaced }: Placed, test: (link: Node) => boolean): boolean {
  for (let link: Node | undefined = node; link && !replaced.has(link); link = openingChildOf(link)) {
    if (test(link)) return true;
    if (!isLinkNode(link)) break;
  }
  return false;
}

/** `(a?.b).c` fails where `a?.b.c` gives nothing, and `new (f())()` is not `new f()()`. */
function breaksChain(placed: Placed, setting: Setting): boolean {
  if (placed.node.type === 'ChainExpression') {
    let next: Setting | undefined = setting;
    while (next?.parent.type === 'TSNonNullExpression') next = next.above();
    const goesOn = next && isLink(next) && isNode(next.parent, 'MemberExpression', 'CallExpression');
    if (goesOn && !('optional' in next!.parent && next!.parent.optional) && !wasInChain(setting)) return true;
  }
  const isOptional = (link: Node): boolean => isLinkNode(link) && 'optional' in link && link.optional === true;
  const isCall = (link: Node): boolean => isNode(link, 'CallExpression', 'ImportExpression');
  if (!someLink(placed, (link) => isCall(link) || isOptional(link))) return false;
  for (let next: Setting | undefined = setting; next; next = next.above()) {
    if (next.parent.type === 'NewExpression' && next.key === 'callee') return true;
    if (!isLink(next) || next.parent.type === 'CallExpression') break;
    if (next.parent.type === 'TaggedTemplateExpression' && someLink(placed, isOptional)) return true;
  }
  return false;
}

/** Whether what stood in this position was cut short by a `?.` together with the links after it. */
function wasInChain({ parent }: Setting): boolean {
  for (let link = openingChildOf(parent); link && isLinkNode(link); link = openingChildOf(link)) {
    if ('optional' in link && link.optional) return true;
  }
  return false;
}

/** `{`, `function`, `class` and `let [` mean something else at the start of a statement, and so on. */
function opensWrongly({ node, replaced }: Placed, setting: Setting): boolean {
  let [first, above] = [node, undefined as Node | undefined];
  for (let child = openingChildOf(first); child; child = openingChildOf(first)) {
    [above, first] = [first, child];
    if (!replaced.has(child)) continue;
    // The target of an assignment cannot take parentheses of its own.
    const standIn = replaced.get(child);
    if (above.type !== 'AssignmentExpression' || !isNode(standIn, 'ObjectExpression', 'ObjectPattern')) return false;
    first = standIn;
  }
  const isObject = isNode(first, 'ObjectExpression', 'ObjectPattern');
  if (isObject && !above && setting.parent.type === 'AssignmentExpression' && setting.key === 'left') return false;
  const isDeclaration = isNode(first, 'FunctionExpression', 'ClassExpression');
  const next = above ?? setting.parent;
  const isLet = isNode(first, 'Identifier') && first.name === 'let';
  if (!isObject && !isDeclaration && !(isLet && next.type === 'MemberExpression' && next.computed)) return false;

  let top: Setting | undefined = setting;
  while (top && top.key === openingKeyOf(top.parent) && !top.index) top = top.above();
  if (!top) return false;
  if (top.parent.type === 'ExpressionStatement') return true;
  if (top.parent.type === 'ArrowFunctionExpression') return isObject && top.key === 'body';
  if (top.parent.type !== 'ExportDefaultDeclaration') return isLet && isLoopHead(top);
  // By itself and without a name, a function means the same whether it is read as a declaration or not.
  return isDeclaration && (top !== setting || first !== node || !!childAt(first, 'id'));
}

/** A type at the end of an expression takes in what follows: `a as B | c`, `a as B < c`, `f<T> + 1`. */
function closesWrongly({ node, replaced }: Placed, setting: Setting): boolean {
  let last = node;
  for (let child = closingChildOf(last); child; child = closingChildOf(last)) {
    if (replaced.has(child)) return false;
    last = child;
  }
  const isCast = isNode(last, 'TSAsExpression', 'TSSatisfiesExpression');

  if (!isCast && last.type !== 'TSInstantiationExpression' && !lacksArguments(last)) return false;

  let top: Setting | undefined = setting;
  while (top && top.key === closingKeyOf(top.parent)) top = top.above();
  if (top?.parent.type !== 'BinaryExpression') return false;
  const { operator } = top.parent;
  if (isCast) return operator === '<' || operator === '|' || operator === '&';
  const endsInTypeArguments = !!childAt(last, 'typeArguments');
  return endsInTypeArguments && /^(?:[<>+-]|>>>?|>=)$/.test(operator);
}

/** The children of a node in which a bare `in` would still be read as that of `for (… in …)`. */
function passesIn({ parent, key }: Pick<Slot, 'parent' | 'key'>): boolean {
  if (parent.type === 'ConditionalExpression') return key !== 'consequent';
  if (parent.type === 'ArrowFunctionExpression') return key === 'body';
  return /^(?:(?:Sequence|Assignment|Binary|Logical|Yield|TSAs|TSSatisfies)Expression|VariableDeclarat)/.test(
    parent.type,
  );
}

function isInLoopHead(setting: Setting): boolean {
  let top: Setting | undefined = setting;
  while (top && passesIn(top)) top = top.above();
  return !!top && isLoopHead(top);
}

function hasBareIn({ node, replaced }: Placed): boolean {
  const pending: Node[] = node.type === 'VariableDeclaration' ? [] : [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const parent = next;
    if (parent.type === 'BinaryExpression' && parent.operator === 'in') return true;
    forEachChild(parent, (child, key) => {
      if (passesIn({ parent, key }) && !replaced.has(child)) pending.push(child);
    });
  }
  return false;
}

/** A decorator is a dotted name, with at most one call at its end. */
function breaksDecorator({ node, replaced }: Placed, setting: Setting): boolean {
  const isWhole = setting.parent.type === 'Decorator';
  if (!isWhole && !isLink(setting)) return false;
  let link = isWhole && node.type === 'CallExpression' ? node.callee : node;
  while (
    !replaced.has(link) &&
    ((link.type === 'MemberExpression' && !link.computed) || link.type === 'TSNonNullExpression')
  ) {
    link = openingChildOf(link)!;
  }
  if (replaced.has(link) || isNode(link, 'Identifier', 'ParenthesizedExpression')) return false;
  return isWhole || decoratorAbove(setting);
}

function decoratorAbove(setting: Setting): boolean {
  let top: Setting | undefined = setting;
  while (top && isLink(top) && top.parent.type !== 'CallExpression') top = top.above();
  if (top && isLink(top)) top = top.above();
  return top?.parent.type === 'Decorator';
}
