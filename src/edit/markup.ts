import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { quoted } from './literal-text.ts';
import type { Style } from './style.ts';

/** The string that JSX makes of a text: white space around line breaks goes, and lines are joined by a space. */
export function valueOfMarkup(text: string): string {
  return text
    .split(/[ \t]*(?:\r\n?|\n)[ \t]*/)
    .filter((line) => line !== '')
    .join(' ');
}

/** JSX text that is only the line break and indentation between two children. */
export function isBlankMarkup(node: Node | null | undefined): boolean {
  return node?.type === 'JSXText' && /^[ \t]*[\r\n][ \t\r\n]*$/.test(node.value);
}

export function withoutBlankEnds(nodes: readonly Node[]): readonly Node[] {
  return nodes.slice(Number(isBlankMarkup(nodes[0])), nodes.length - Number(isBlankMarkup(nodes.at(-1))));
}

/** The string literal for a piece of JSX that is put where an expression goes, if its own text would not do. */
export function markupAsString(source: Source, node: Node, style: Style): string | undefined {
  if (node.type === 'JSXText') return quoted(valueOfMarkup(node.value), style.quote);
  const isValue = node.type === 'Literal' && source.parentOf(node)?.type === 'JSXAttribute';
  return isValue && /[\\&\r\n]/.test(source.textOf(node))
    ? quoted(String(node.value).replace(/\r?\n\s+/g, ' '), style.quote)
    : undefined;
}
