import { childAt, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { at } from '../text/ranges.ts';
import { extentOf } from './extent.ts';
import { closing } from './fragment.ts';
import type { Position } from './goals.ts';
import type { Vacancy } from './list.ts';
import { parameterParentheses } from './parameter-list.ts';
import { findPunctuation, indentAt, nextToken, previousToken, skipBlankBack, spansLines } from './trivia.ts';

/** Where a child goes that its parent lacks, with the `=`, `:` or keyword that introduces it. */
export function absentChild(source: Source, { parent, key }: Position): Vacancy | undefined {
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
