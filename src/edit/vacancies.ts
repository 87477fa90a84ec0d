import { childAt, isNode, type Node, type Slot } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { at } from '../text/ranges.ts';
import { extentOf } from './extent.ts';
import { closing, opening, type Part, type Splice, splice, text } from './fragment.ts';
import { isList, type Position, separatorAt } from './goals.ts';
import { type Entry, tagsOf } from './list.ts';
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

/** Where the content of an empty list or an absent child goes, and the text that comes with it. */
interface Vacancy extends Range {
  before: string;
  after: string;
  joiner?: string;
  order?: number;
}

export function fillVacancy(
  source: Source,
  style: Style,
  position: Position,
  entries: readonly Entry[],
): Splice | undefined {
  const vacancy = isList(position) ? emptyList(source, style, position, entries) : absentChild(source, position);
  if (!vacancy) return undefined;
  const { before, after, joiner = ', ', order = closing(position.parent) } = vacancy;
  const tags = tagsOf(entries);
  const isMarkup = position.key === 'children';
  const slot: Slot = { ...position, index: isList(position) ? 0 : undefined };
  const parts = entries.flatMap(({ fragment, operation }, index): Part[] => [
    { kind: 'text', text: index === 0 ? before : joiner, tags: operation.tags, isMarkup },
    { kind: 'seam', fragment, slot: slotWithin(slot), range: at(vacancy.start), tags: operation.tags },
  ]);
  return splice(vacancy, [...parts, text(after, tags)], order);
}

/** A type that is given for `returnType` or `typeArguments` stands inside a node that is not there yet. */
function slotWithin(slot: Slot): Slot | undefined {
  return /^(?:returnType|typeAnnotation|(?:superT|t)ypeArguments|typeParameters)$/.test(slot.key) ? undefined : slot;
}

export function hasVacancy(source: Source, position: Position): boolean {
  return isList(position) || absentChild(source, position) !== undefined;
}

function emptyList(source: Source, style: Style, position: Position, entries: readonly Entry[]): Vacancy | undefined {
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

function absentChild(source: Source, { parent, key }: Position): Vacancy | undefined {
  const put = (offset: number, before: string, after = '', bias = 0): Vacancy => ({
    ...at(offset),
    before,
    after,
    order: closing(parent, bias),
  });
  const child = (name: string): Node | undefined => (childAt(parent, name) as Node | null) ?? undefined;
  const { end: extentEnd } = extentOf(source, parent);
  const end = source.text[extentEnd - 1] === ';' ? previousToken(source, extentEnd - 1) : extentEnd;
  const isFunction = 'params' in parent;
  const beforeBody = (): number => previousToken(source, child('body')!.start);
  const afterClause = (keyword: string, last: Node): Vacancy => {
    const gap =
      last.type === 'BlockStatement' ||
      last.type === 'CatchClause' ||
      (!spansLines(source, parent) && source.text[last.end - 1] === ';')
        ? ' '
        : `\n${indentAt(source, parent.start)}`;
    return put(extentOf(source, last).end, `${gap}${keyword} `, '', 0.3);
  };

  if (parent.type === 'ForStatement') {
    const first = findPunctuation(source, parent.init?.end ?? parent.start, ';');
    if (key === 'init') return put(first, '');
    return put(key === 'test' ? first + 1 : findPunctuation(source, parent.test?.end ?? first + 1, ';') + 1, ' ');
  }
  switch (key) {
    case 'init':
    case 'initializer':
    case 'default':
    case 'value':
      return put(end, parent.type === 'JSXAttribute' ? '=' : ' = ', '', 0.2);
    case 'argument':
    case 'label':
      return put(end, ' ');
    case 'alternate':
      return afterClause('else', child('consequent')!);
    case 'finalizer':
      return afterClause('finally', child('handler')!);
    case 'handler':
      return put(child('block')!.end, ' ');
    case 'param':
      return put(beforeBody(), ' (', ')');
    case 'constraint':
      return put(child('name')!.end, ' extends ');
    case 'options':
      return put(child('source')!.end, ', ');
    case 'superClass':
      return put(
        (child('typeParameters') ?? child('id'))?.end ?? classKeywordEnd(source, parent),
        ' extends ',
        '',
        0.1,
      );
    case 'superTypeArguments':
      return child('superClass') && put(child('superClass')!.end, '<', '>');
    case 'id': {
      if (!isFunction) return put(classKeywordEnd(source, parent), ' ', '', -0.1);
      const next = child('typeParameters')?.start ?? parameterParentheses(source, parent)!.start;
      return { ...put(next, ' ', '', -0.1), start: skipBlankBack(source.text, next) };
    }
    case 'returnType':
      return put(
        parameterParentheses(source, parent)?.end ?? (childAt(parent, 'params') as Node[])[0]!.end,
        ': ',
        '',
        0.2,
      );
    case 'typeAnnotation': {
      const value = child('value');
      return put(value ? previousToken(source, previousToken(source, value.start) - 1) : end, ': ');
    }
    case 'typeParameters': {
      if (!isFunction) return put(child('id')?.end ?? classKeywordEnd(source, parent), '<', '>');
      const isAmbiguous = parent.type === 'ArrowFunctionExpression' && source.dialect === 'tsx';
      return put(
        parameterParentheses(source, parent)?.start ?? (childAt(parent, 'params') as Node[])[0]!.start,
        '<',
        isAmbiguous ? ',>' : '>',
      );
    }
    case 'typeArguments': {
      if (parent.type === 'CallExpression' && parent.optional)
        return put(findPunctuation(source, parent.callee.end, '('), '<', '>');
      return put((child('callee') ?? child('tag') ?? child('name') ?? parent).end, '<', '>', -0.1);
    }
    default:
      return undefined;
  }
}

function classKeywordEnd(source: Source, node: Node): number {
  let offset = nextToken(source, Math.max(node.start, (childAt(node, 'decorators') as Node[]).at(-1)?.end ?? 0));
  while (!source.text.startsWith('class', offset)) offset = nextToken(source, offset + 1);
  return offset + 'class'.length;
}
