import { Document, Scalar, visit } from 'yaml';
import type { Codemod } from '../codemod/codemod.ts';
import { isIdentifierName } from '../syntax/semantics.ts';

export type Language = 'yaml' | 'ts';

/** A codemod to start from. It passes `regraft test`, and matches nothing in a real project. */
export function starterCodemod(name: string): Codemod {
  return {
    name,
    message: 'Call newFunction instead of oldFunction.',
    rules: [{ match: 'oldFunction($$$ARGS)', replace: 'newFunction($$$ARGS)' }],
    examples: [{ before: 'const total = oldFunction(1, 2);\n', after: 'const total = newFunction(1, 2);\n' }],
  };
}

const PRIMER = [
  '$X is one node, $$$XS any run of a list, $_ anything.',
  "`replace: ''` deletes, and a rule without `replace` only reports.",
];

/** The text of a file that defines a codemod of plain data. */
export function codemodText(codemod: Codemod, language: Language): string {
  if (language === 'ts') {
    const primer = PRIMER.map((line) => `// ${line}\n`).join('');
    return `import { defineCodemod } from 'regraft';\n\n${primer}export default defineCodemod(${literal(codemod, '')});\n`;
  }
  const document = new Document(codemod, { aliasDuplicateObjects: false });
  document.commentBefore = PRIMER.map((line) => ` ${line}`).join('\n');
  visit(document, {
    Scalar(_, scalar) {
      if (String(scalar.value).includes('\n')) scalar.type = Scalar.BLOCK_LITERAL;
    },
  });
  return document.toString({ lineWidth: 0, singleQuote: true });
}

function literal(value: unknown, indent: string): string {
  if (typeof value === 'string') {
    const text = value.replace(/\n$/, '');
    return /['\n]/.test(text) ? `\`${text.replace(/[\\`]|\$\{/g, '\\$&')}\`` : `'${text.replaceAll('\\', '\\\\')}'`;
  }
  if (typeof value !== 'object' || value === null) return String(value);
  const inner = `${indent}  `;
  const keyOf = (key: string): string => (Array.isArray(value) ? '' : `${isIdentifierName(key) ? key : `'${key}'`}: `);
  const lines = Object.entries(value).map(([key, item]) => `${inner}${keyOf(key)}${literal(item, inner)},\n`);
  return Array.isArray(value) ? `[\n${lines.join('')}${indent}]` : `{\n${lines.join('')}${indent}}`;
}
