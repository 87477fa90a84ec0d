import { staticName } from '../../modules/read/reading.ts';
import { outline } from '../../modules/summarize.ts';
import { nameRange } from '../../names/describe-conflict.ts';
import { definitionOf } from '../../names/scope.ts';
import { isNode, type Node, walk } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { pathsInCode, pathsInText } from './paths-from.ts';
import type { Renaming } from './renaming.ts';
import { followUse } from './uses.ts';

/** The enum or the namespace from which a binding can be taken by its name. */
export function holderOf(source: Source, binding: Binding): Binding | undefined {
  const isMember =
    binding.has(BindingFlags.EnumMember) || (binding.has(BindingFlags.Exported) && binding.scope.kind === 'tsModule');
  if (!isMember) return undefined;
  // The `B` of `namespace A.B {}`.
  const dotted = source.parentOf(binding.declarations[0]!);
  const owner = dotted?.type === 'TSQualifiedName' ? undefined : source.parentOf(binding.scope.node);
  const id =
    dotted?.type === 'TSQualifiedName'
      ? dotted.left
      : isNode(owner, 'TSEnumDeclaration', 'TSModuleDeclaration')
        ? owner.id
        : undefined;
  return (id && source.semantics.bindingOf(id.type === 'TSQualifiedName' ? id.right : id)) ?? undefined;
}

/** Follows a member through each enum or namespace around it. Gives the outermost, and the way from that to the member. */
export function renameMember(
  renaming: Renaming,
  source: Source,
  member: Binding,
): { outermost: Binding; members: string[] } {
  let [outermost, members]: [Binding, string[]] = [member, []];
  for (let holder = holderOf(source, member); holder; holder = holderOf(source, holder)) {
    [outermost, members] = [holder, [outermost.name, ...members]];
    const start = { kind: 'holder', members } as const;
    const isWholeExport = new Set(wholeExportsOf(source, holder).map((node) => node.start));
    for (const use of [...pathsInCode(source, holder), ...pathsInText(source, holder)]) {
      if (!isWholeExport.has(use.start)) followUse(renaming, source, start, use);
    }
    // The same member may be declared in several blocks, as an interface may.
    for (const identifier of holder.declarations) {
      const definition = definitionOf(source, identifier);
      const twin =
        members.length === 1 &&
        definition.type === 'TSModuleDeclaration' &&
        definition.body &&
        source.semantics.scopeOf(definition.body).find(member.name);
      if (!twin || twin === member || !twin.has(BindingFlags.Exported)) continue;
      for (const node of [...twin.declarations, ...twin.references.map((use) => use.node)])
        renaming.markNode(source, node);
    }
    if (members.length === 1) objectToStaticMember(renaming, source, holder);
  }
  renaming.members = members;
  return { outermost, members };
}

function objectToStaticMember(renaming: Renaming, source: Source, holder: Binding): void {
  for (const identifier of holder.declarations) {
    const definition = definitionOf(source, identifier);
    const rival = definition.type === 'ClassDeclaration' && memberNamed(definition.body.body, renaming.to, true);
    if (rival)
      renaming.objections.refuse(source, rival, 'name-clash', `The class has a static \`${renaming.to}\` already.`);
  }
}

function memberNamed(members: readonly Node[], name: string, isStatic: boolean): Node | undefined {
  const found = members.find(
    (each) =>
      'static' in each && 'key' in each && each.static === isStatic && staticName(each.key, each.computed) === name,
  );
  return found && 'key' in found ? found.key : undefined;
}

/** The uses of a binding in `export = a` and `export default a`. */
export function wholeExportsOf(source: Source, binding: Binding): Node[] {
  if (outline(source).format === 'script') return [];
  return binding.references
    .map(({ node }) => node)
    .filter((node) => isNode(source.semantics.parentOf(node), 'TSExportAssignment', 'ExportDefaultDeclaration'));
}

/** `constructor(private fee)` also declares a property. Only the uses on `this` can be told without types. */
export function renameParameterProperty(renaming: Renaming, source: Source, binding: Binding): void {
  const { from, to, objections } = renaming;
  const parameter = definitionOf(source, binding.declarations[0]!);
  const property = [parameter, source.parentOf(parameter)].find((node) => node?.type === 'TSParameterProperty');
  if (!property) return;
  let body: Node = property;
  while (body.type !== 'ClassBody') body = source.parentOf(body)!;
  if (property.accessibility !== 'private') {
    objections.doubt(
      source,
      nameRange(binding.declarations[0]!),
      `\`${from}\` is also a property, which any code that has an instance may use.`,
    );
  }
  const rival = memberNamed(body.body, to, false);
  if (rival) objections.refuse(source, rival, 'name-clash', `The class has a member \`${to}\` already.`);

  const isInstance = (node: Node | null): boolean => {
    let inner = node?.type === 'ThisExpression' ? source.parentOf(node) : undefined;
    while (inner && !isNode(inner, 'FunctionExpression', 'FunctionDeclaration', 'PropertyDefinition'))
      inner = source.parentOf(inner);
    const member = inner?.type === 'FunctionExpression' ? source.parentOf(inner) : inner;
    return !!member && source.parentOf(member) === body && !('static' in member && member.static);
  };
  const follow = (object: Node | null, key: Node, computed: boolean): void => {
    const name = staticName(key, computed);
    if (name === from && isInstance(object)) renaming.markKey(source, key);
    else if (name === from) objections.doubt(source, key, `This may be the property \`${from}\` of another instance.`);
    else if (name === to && isInstance(object) && !rival)
      objections.refuse(source, key, 'name-clash', `The class inherits a member \`${to}\`.`);
  };
  walk(body, (node) => {
    if (node.type === 'MemberExpression') follow(node.object, node.property, node.computed);
    if (node.type !== 'VariableDeclarator' || node.id.type !== 'ObjectPattern') return;
    for (const each of node.id.properties) if (each.type === 'Property') follow(node.init, each.key, each.computed);
  });
}
