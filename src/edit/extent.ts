import { childAt, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { isClassMember, isTypeMember, takesSemicolon } from './node-kinds.ts';
import { commentEndingAt, endsLine, nextToken, previousToken, skipSpacesBack, startsLine } from './trivia.ts';

/** The statement that a compound one ends in, as `b;` is for `if (a) b;`. */
export function tailOf(node: Node): Node | undefined {
  switch (node.type) {
    case 'IfStatement':
      return node.alternate ?? node.consequent;
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'WhileStatement':
    case 'WithStatement':
    case 'LabeledStatement':
      return node.body;
    case 'SwitchCase':
      return node.consequent.at(-1);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return takesSemicolon(node) ? undefined : (node.declaration ?? undefined);
    default:
      return undefined;
  }
}

function lastStatementOf(node: Node): Node {
  for (let tail = tailOf(node); tail; tail = tailOf(node)) node = tail;
  return node;
}

/**
 * The text that a reader takes for the node. Unlike the parser's range, it has the decorators that stand before
 * `export` and the JSDoc cast that it opens with. It lacks the separator after a member of a type, and a semicolon that
 * opens the next statement's line, as in `a\n;[b].map(f)`.
 */
export function extentOf(source: Source, node: Node): Range {
  const { text } = source;
  const decorated = 'declaration' in node && node.declaration ? node.declaration : node;
  const decorator = (childAt(decorated, 'decorators') as readonly Node[] | undefined)?.[0];
  const start = Math.min(castBefore(source, node)?.start ?? node.start, decorator?.start ?? Infinity);
  const last = text[node.end - 1];
  const guards = last === ';' && startsLine(text, node.end - 1) && !endsLine(text, node.end);
  const cut =
    (last === ';' || last === ',') && (isTypeMember(node) || (guards && takesSemicolon(lastStatementOf(node))));
  return { start, end: cut ? previousToken(source, node.end - 1) : node.end };
}

/** A `@type` comment casts the parentheses right after it, and nothing once it is parted from them. */
function castBefore(source: Source, { type, start }: Node): Range | undefined {
  if (source.text[start] !== '(' || type === 'ArrowFunctionExpression') return undefined;
  const end = skipSpacesBack(source.text, start);
  const comment = source.text[end - 1] === '/' ? commentEndingAt(source, end) : undefined;
  return comment && /^\*[^]*@(?:type|satisfies)\b/.test(comment.value) ? comment : undefined;
}

export function extentOfRun(source: Source, nodes: readonly Node[]): Range {
  return { start: extentOf(source, nodes[0]!).start, end: extentOf(source, nodes.at(-1)!).end };
}

/** A binding's name or pattern without the decorators, `?` and annotation that its range includes. */
export function withoutAnnotation(source: Source, node: Node): Range {
  if (!/^(?:Identifier|ObjectPattern|ArrayPattern|RestElement)$/.test(node.type)) return node;
  const annotation = childAt(node, 'typeAnnotation') as Node | null | undefined;
  const decorator = (childAt(node, 'decorators') as readonly Node[] | undefined)?.at(-1);
  let end = annotation ? previousToken(source, annotation.start) : node.end;
  if (/[?!]/.test(source.text[end - 1]!)) end = previousToken(source, end - 1);
  return { start: decorator ? nextToken(source, decorator.end) : node.start, end };
}

/**
 * How a statement or field that lacks its semicolon could run on into what follows.
 * `closed` cannot, as `break` or `import 'a'`, and only needs its line to end. `modifier` is a field named `get`.
 */
export type Ending = 'statement' | 'field' | 'modifier' | 'closed';

export function openEndingOf(source: Source, outer: Node): Ending | undefined {
  const node = lastStatementOf(outer);
  const inClass = node.type === 'TSIndexSignature' && source.parentOf(node)?.type === 'ClassBody';
  if (inClass) return 'field';
  if (!takesSemicolon(node) || source.text[extentOf(source, outer).end - 1] === ';') return undefined;
  if (isClassMember(node)) {
    return /^(?:static\s+)?(?:get|set|static)$/.test(source.textOf(node)) ? 'modifier' : 'field';
  }
  if (node.type === 'ReturnStatement') return node.argument ? 'statement' : 'closed';
  if (node.type === 'VariableDeclaration') return node.declarations.at(-1)?.init ? 'statement' : 'closed';
  return /^(?:Import|Export(?:All|Named)|Break|Continue|Debugger|DoWhile)/.test(node.type) ? 'closed' : 'statement';
}
