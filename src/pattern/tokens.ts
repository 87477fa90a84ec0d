import { allShapes, childShape, type Shape } from './shape.ts';
import type { Form } from './template.ts';
import { stringValueOf, traitOf } from './traits.ts';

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

/** Pieces of text that any code matching a form must have, the longest and so likely the rarest first. */
export function tokensOf(form: Form): string[] {
  const tokens = new Set(allShapes(form.shapes).flatMap(ownTokens));
  return [...tokens].filter((token) => token !== '').sort((a, b) => b.length - a.length);
}

function ownTokens(shape: Shape): string[] {
  const { node, type, parent } = shape;
  // An import, or a barrel on the way, can give an export any other name.
  const isMemberOfImport = parent && (childShape(parent, 'object') ?? childShape(parent, 'left'))?.imported;
  if (shape.hole || shape.imported || (isMemberOfImport && shape.label !== undefined)) return [];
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

let lastUnescaped = { text: '', unescaped: '' };

export function hasTokens(text: string, tokens: readonly string[]): boolean {
  return tokens.every((token) => text.includes(token) || unescaped(text).includes(token));
}

/** Every rule asks about the same file in turn, so one answer is kept. */
function unescaped(text: string): string {
  if (!text.includes('\\') && !text.includes('&#')) return '';
  if (lastUnescaped.text !== text) {
    const spell = (_: string, a?: string, b?: string, c?: string, d?: string, decimal?: string, octal?: string) => {
      const code = parseInt(a ?? b ?? c ?? d ?? decimal ?? octal ?? '', decimal ? 10 : octal ? 8 : 16);
      return code <= 0x10ffff ? String.fromCodePoint(code) : '';
    };
    lastUnescaped = { text, unescaped: text.replace(ESCAPE, spell) };
  }
  return lastUnescaped.unescaped;
}
