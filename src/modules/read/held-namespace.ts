import { isNode, type Node } from '../../syntax/nodes.ts';
import { BindingFlags, type Semantics } from '../../syntax/semantics.ts';
import { staticName } from './reading.ts';

/**
 * After `const z = { iso }`, the expressions `z.iso` that stand for the namespace `iso`. There are none unless the object
 * is sure to keep it: the file only ever takes members from the object, and from that property.
 */
export function placesHolding(semantics: Semantics, namespace: Node): Node[] {
  const property = semantics.parentOf(namespace);
  const object = property && semantics.parentOf(property);
  if (property?.type !== 'Property' || property.value !== namespace || object?.type !== 'ObjectExpression') return [];
  const key = staticName(property.key, property.computed);
  const mayReplace = (later: Node): boolean =>
    later.type !== 'Property' || (staticName(later.key, later.computed) ?? key) === key;
  if (key === undefined || object.properties.some((each) => each.start > property.start && mayReplace(each))) return [];

  const declarator = semantics.parentOf(object);
  if (declarator?.type !== 'VariableDeclarator' || declarator.id.type !== 'Identifier') return [];
  const holder = semantics.bindingOf(declarator.id);
  if (!holder?.has(BindingFlags.Const) || holder.has(BindingFlags.Exported) || declarator.id.typeAnnotation) return [];

  const places: Node[] = [];
  for (const { node, inTypePosition } of holder.references) {
    if (inTypePosition) continue;
    const member = semantics.parentOf(node);
    const name =
      isNode(member, 'MemberExpression') && member.object === node && staticName(member.property, member.computed);
    if (typeof name !== 'string') return [];
    if (name !== key) continue;
    const outer = semantics.parentOf(member!);
    if (!isNode(outer, 'MemberExpression') || outer.object !== member) return [];
    places.push(member);
  }
  return places;
}
