import { childAt, isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { at } from '../text/ranges.ts';
import { closing, opening } from './fragment.ts';
import { type Position, separatorAt } from './goals.ts';
import type { Entry, Vacancy } from './list.ts';
import { parameterParentheses } from './parameter-list.ts';
import { lacksArguments } from './precedence.ts';
import type { Style } from './style.ts';
import {
  commentEndingAt,
  findPunctuation,
  indentAt,
  nextToken,
  previousToken,
  skipBlankBack,
  spansLines,
  startsLine,
} from './trivia.ts';

/** Where the first items of an empty list go. It may lack its brackets or its keyword too. */
export function emptyList(
  source: Source,
  style: Style,
  position: Position,
  entries: readonly Entry[],
): Vacancy | undefined {
  const { parent, key } = position;
  const put = (offset: number, before: string, after = '', joiner?: string): Vacancy => ({
    ...at(offset),
    before,
    after,
    joiner,
  });
  const indent = (): string => indentAt(source, parent.start);
  const spaced = (): string => (style.spacedBraces ? ' ' : '');
  const isTall = entries.some(({ fragment }) => fragment.isTall);

  if (parent.type === 'Program') return atEndOfProgram(source);
  if (parent.type === 'SwitchCase') {
    const line = `\n${indent()}${style.indent}`;
    return put(parent.end, line, '', line);
  }
  if (key === 'decorators') {
    const inline = isNode(
      parent,
      'Identifier',
      'AssignmentPattern',
      'ObjectPattern',
      'ArrayPattern',
      'TSParameterProperty',
    );
    const { start } = source.parentOf(parent)?.type.startsWith('Export') ? source.parentOf(parent)! : parent;
    const gap = !inline && startsLine(source.text, start) ? `\n${indent()}` : ' ';
    return { ...put(start, '', gap, gap), order: opening(parent) };
  }
  if (key === 'implements' || key === 'extends') {
    return {
      ...put(previousToken(source, (childAt(parent, 'body') as Node).start), ` ${key} `),
      order: closing(parent, 0.2),
    };
  }
  if (parent.type === 'JSXOpeningElement') return put((parent.typeArguments ?? parent.name).end, ' ', '', ' ');
  if (parent.type === 'JSXElement' && !parent.closingElement) {
    const start = previousToken(source, previousToken(source, parent.end - 1) - 1);
    const name = source.textOf(parent.openingElement.name);
    const kept = skipBlankBack(source.text, previousToken(source, parent.end - 1) - 1) > start;
    return {
      start: kept ? previousToken(source, parent.end - 1) - 1 : start,
      end: parent.end,
      before: '>',
      after: `</${name}>`,
      joiner: '',
    };
  }
  if (parent.type === 'JSXElement') return put(parent.openingElement.end, '', '', '');
  if (parent.type === 'JSXFragment') return put(parent.openingFragment.end, '', '', '');
  if (lacksArguments(parent)) return put(parent.end, '(', ')');

  let close = parent.end - 1;
  if (key === 'params' && !parent.type.startsWith('TSTypeParameter'))
    close = parameterParentheses(source, parent)!.end - 1;
  else if (isNode(parent, 'ObjectPattern', 'ArrayPattern')) close = nextToken(source, parent.start + 1);
  else if (key === 'attributes') {
    const from = (childAt(parent, 'source') as Node).end;
    const next = nextToken(source, from);
    if (!/^(?:with|assert)\b/.test(source.text.slice(next, Math.min(next + 7, parent.end))))
      return put(from, ` with {${spaced()}`, `${spaced()}}`);
    close = findPunctuation(source, next, '}');
  } else if (parent.type === 'ImportDeclaration') {
    const [first] = parent.specifiers;
    close = findPunctuation(source, first?.end ?? parent.start, '}"\'');
    if (source.text[close] !== '}') {
      return first
        ? put(first.end, `, {${spaced()}`, `${spaced()}}`)
        : put(parent.source.start, `{${spaced()}`, `${spaced()}} from `);
    }
  } else if (parent.type === 'ExportNamedDeclaration') close = findPunctuation(source, parent.start, '}');

  const separator = separatorAt(position);
  const mark = separator === 'line' ? '' : separator !== 'member' ? ',' : style.semicolons === false ? '' : ';';
  const start = skipBlankBack(source.text, close);
  const inside = { start: previousToken(source, close), end: close };
  const isBraced = source.text[close] === '}';
  const opensUp = separator === 'line' || isNode(parent, 'TSInterfaceBody', 'TSEnumBody') || (isBraced && isTall);
  if (opensUp || spansLines(source, inside)) {
    const outer = indentAt(source, inside.start);
    const line = `\n${outer}${style.indent}`;
    const isOpen = spansLines(source, { start, end: close });
    const after = `${separator === 'member' ? mark : ''}${isOpen ? '' : `\n${outer}`}`;
    return { start, end: isOpen ? start : close, before: line, after, joiner: mark + line };
  }
  const padding = isBraced ? spaced() : '';
  return {
    start,
    end: close,
    before: commentEndingAt(source, start) ? ' ' : padding,
    after: padding,
    joiner: `${mark || ';'} `,
  };
}

function atEndOfProgram(source: Source): Vacancy | undefined {
  const script = source.scripts ? source.scripts[0] : { start: 0, end: source.text.length };
  if (!script) return undefined;
  const start = Math.max(script.start, skipBlankBack(source.text, script.end));
  const isEmpty = start === script.start;
  const opensLine = start === 0 || source.text[start - 1] === '\n';
  const after = /[\r\n]/.test(source.text.slice(start, script.end)) ? '' : '\n';
  return { ...at(start), before: isEmpty ? (opensLine ? '' : '\n') : '\n\n', after, joiner: '\n' };
}
