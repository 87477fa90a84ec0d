import { searchFor } from '../text/search.ts';
import { allShapes, childShape, type Shape } from './shape.ts';
import type { Form } from './template.ts';
import { holdsKey, stringValueOf, traitOf } from './traits.ts';

const KEYWORDS: Readonly<Record<string, string>> = {
  ArrowFunctionExpression: '=>',
  AwaitExpression: 'await',
  ChainExpression: '?.',
  ClassDeclaration: 'class',
  ClassExpression: 'class',
  DebuggerStatement: 'debugger',
  ForInStatement: 'for',
  ForOfStatement: 'for',
  ForStatement: 'for',
  FunctionDeclaration: 'function',
  IfStatement: 'if',
  ImportDeclaration: 'import',
  ImportExpression: 'import',
  NewExpression: 'new',
  ReturnStatement: 'return',
  SwitchStatement: 'switch',
  ThisExpression: 'this',
  ThrowStatement: 'throw',
  TryStatement: 'try',
  TSAnyKeyword: 'any',
  TSEnumDeclaration: 'enum',
  TSInterfaceDeclaration: 'interface',
  TSSatisfiesExpression: 'satisfies',
  WhileStatement: 'while',
  WithStatement: 'with',
  YieldExpression: 'yield',
};

/** A piece of text that matching code must have. */
export interface Token {
  text: string;
  /** Whether it may stand in a string or in JSX text, which have many more ways to escape a letter than a name has. */
  quotable: boolean;
}

/** The tokens of a form: those that are cheap to look for first, and of these the longest and so likely the rarest. */
export function tokensOf(form: Form): Token[] {
  const tokens = new Map<string, Token>();
  for (const shape of allShapes(form.shapes)) {
    const isKey = !!shape.parent && holdsKey(shape.parent.node, shape.key);
    const quotable = isKey || ['Literal', 'JSXText', 'TemplateElement'].includes(shape.type);
    for (const text of ownTokens(shape)) if (text !== '' && !tokens.has(text)) tokens.set(text, { text, quotable });
  }
  return [...tokens.values()].sort((a, b) => Number(a.quotable) - Number(b.quotable) || b.text.length - a.text.length);
}

/** An import, or a barrel on the way, can give an export any other name. */
export function hasAnySpelling({ hole, imported, parent, label }: Shape): boolean {
  const isMemberOfImport = parent && (childShape(parent, 'object') ?? childShape(parent, 'left'))?.imported;
  return !!hole || !!imported || (!!isMemberOfImport && label !== undefined);
}

function ownTokens(shape: Shape): string[] {
  const { node, type } = shape;
  if (hasAnySpelling(shape)) return [];
  if (type === 'Literal') {
    // A number has many spellings, and in JSX any other character may be an entity.
    if (stringValueOf(node) === undefined) {
      return /^(?:true|false|null)$/.test(shape.label ?? '') ? [shape.label!] : [];
    }
    return stringValueOf(node)!.match(/[\w./@-]+/g) ?? [];
  }
  if (type === 'JSXText' || type === 'TemplateElement') return shape.label!.match(/\w+/g) ?? [];
  const operator = traitOf(node, type === 'VariableDeclaration' ? 'kind' : 'operator');
  return [shape.label ?? KEYWORDS[type] ?? '', ...(typeof operator === 'string' ? operator.split(' ') : [])];
}

/** An escape that may spell a letter: `\u0061`, `\x61`, `\141`, a line continuation, `&#97;`. */
const ESCAPE = /\\u\{([\da-f]+)\}|\\u([\da-f]{4})|\\x([\da-f]{2})|&#x([\da-f]+);|&#(\d+);|\\([0-7]{1,3})|\\\r?\n|\\/gi;

/** Every rule asks about the same file in turn, and more than once, so what is known of the last text is kept. */
let last: { text: string; found: Map<string, boolean>; escapesNames?: boolean; unescaped?: string } | undefined;
const searches = new Map<string, (text: string) => boolean>();

function factsOf(text: string): NonNullable<typeof last> {
  if (last?.text !== text) last = { text, found: new Map() };
  return last;
}

export function hasTokens(text: string, tokens: readonly Token[]): boolean {
  const facts = factsOf(text);
  return tokens.every(({ text: word, quotable }) => {
    if (!searches.has(word)) searches.set(word, searchFor(word));
    if (!facts.found.has(word)) facts.found.set(word, searches.get(word)!(text));
    if (facts.found.get(word)) return true;
    const mayBeEscaped = quotable || mayEscapeNames(text) || /[^ -~]/.test(word);
    return mayBeEscaped && (facts.unescaped ??= unescaped(text)).includes(word);
  });
}

/** Whether a name in the text may have an ASCII letter that is written as `\u0061`. Hardly any file has one. */
export function mayEscapeNames(text: string): boolean {
  return (factsOf(text).escapesNames ??= text.includes('\\u') && /\\u(?:00|\{0*)(?:24|3\d|[4-7][\da-f])/i.test(text));
}

function unescaped(text: string): string {
  if (!text.includes('\\') && !text.includes('&#')) return '';
  const spell = (_: string, a?: string, b?: string, c?: string, d?: string, decimal?: string, octal?: string) => {
    const code = parseInt(a ?? b ?? c ?? d ?? decimal ?? octal ?? '', decimal ? 10 : octal ? 8 : 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : '';
  };
  return text.replace(ESCAPE, spell);
}
