import type { Node } from '../syntax/nodes.ts';
import { tailOf } from './extent.ts';
import { isBody } from './goals.ts';
import type { Placed, Setting } from './setting.ts';

export function isBeforeElse(setting: Setting | undefined): boolean {
  for (; setting && isBody(setting) && setting.parent.type !== 'DoWhileStatement'; setting = setting.above()) {
    if (setting.parent.type === 'IfStatement' && setting.key === 'consequent' && setting.parent.alternate) return true;
  }
  return false;
}

export function endsInBareIf(node: Node, replaced?: Placed['replaced']): boolean {
  for (let tail: Node | undefined = node; tail && !replaced?.has(tail); tail = tailOf(tail)) {
    if (tail.type === 'IfStatement' && !tail.alternate) return true;
  }
  return false;
}

/** Whether a statement in the place of a body must be put in a block: a declaration, or an `if` that would take an `else`. */
export function needsBraces({ node, replaced }: Placed, setting: Setting): boolean {
  if (node.type === 'VariableDeclaration') return node.kind !== 'var';
  if (node.type.endsWith('Declaration')) return true;
  return endsInBareIf(node, replaced) && isBeforeElse(setting);
}
