import { isNode, type Node } from '../syntax/nodes.ts';
import { needsBraces } from './braces.ts';
import type { Fragment } from './fragment.ts';
import { isBody, isJsxChild, isJsxValue, isList } from './goals.ts';
import { isStatement } from './node-kinds.ts';
import { needsParentheses } from './parentheses.ts';
import { SEQUENCE, strengthAt } from './precedence.ts';
import type { Placed, Setting } from './setting.ts';

/** What a fragment must be put in to stand in a setting. `braces` are those of JSX, `brackets` those of a computed key. */
export type Enclosure = 'parentheses' | 'block' | 'braces' | 'brackets' | 'jsx-fragment';

export function enclosureOf(fragment: Fragment, setting: Setting): Enclosure | undefined {
  const { count, first } = fragment;
  const placed = first && { node: first.node, source: first.fragment.source, replaced: first.fragment.replaced };
  if (isBody(setting)) return count !== 1 || (placed && needsBraces(placed, setting)) ? 'block' : undefined;
  if (!isList(setting) && /^(?:body|block|finalizer)$/.test(setting.key)) {
    const isBlock = count === 1 && isNode(placed?.node, 'BlockStatement', 'TSModuleBlock');
    if (count === 0 || (placed && isStatement(placed.node) && !isBlock)) return 'block';
  }
  if (!placed) return undefined;
  if (count > 1 && !isList(setting)) {
    if (isMarkup(placed.node)) return 'jsx-fragment';
    return !isStatement(placed.node) && strengthAt(setting) > SEQUENCE ? 'parentheses' : undefined;
  }
  if (
    isMarkup(placed.node) &&
    !isNode(placed.node, 'JSXElement', 'JSXFragment') &&
    !isJsxChild(setting) &&
    !isJsxValue(setting)
  )
    return 'jsx-fragment';
  // Otherwise the fragment inside this one that holds the node is asked in its turn.
  return count === 1 && first!.fragment === fragment ? enclosureOfNode(placed, setting) : undefined;
}

function enclosureOfNode(placed: Placed, setting: Setting): Enclosure | undefined {
  const { node, source } = placed;
  const { parent, key } = setting;
  if (isJsxChild(setting)) return isMarkup(node) ? undefined : 'braces';
  if (isJsxValue(setting)) {
    if (isMarkup(node)) return undefined;
    const isString = node.type === 'Literal' && typeof node.value === 'string';
    // JSX knows entities in a string, and no escapes.
    const readsTheSame =
      isString && (source.parentOf(node)?.type === 'JSXAttribute' || !/[\\&]/.test(source.textOf(node)));
    return readsTheSame ? undefined : 'braces';
  }
  if (key === 'key' && 'computed' in parent && !parent.computed) {
    const isKey = /Identifier$|^Literal$|^ArrayExpression$/.test(node.type);
    return isKey ? undefined : 'brackets';
  }
  return needsParentheses(placed, setting) ? 'parentheses' : undefined;
}

function isMarkup(node: Node): boolean {
  return isNode(node, 'JSXElement', 'JSXFragment', 'JSXText', 'JSXExpressionContainer', 'JSXSpreadChild');
}
