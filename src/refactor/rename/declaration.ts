import { outline } from '../../modules/summarize.ts';
import { isTopLevel } from '../../names/scope.ts';
import { isNode, type Node, type NodeOfType } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { jsDocTypeUses } from '../implicit-uses/jsdoc-uses.ts';
import { twinsOf } from '../parts/twins.ts';
import { memberOf } from '../target-bindings.ts';
import { assignedValues } from './commonjs.ts';
import { markExport } from './exports.ts';
import { objectToOutsideUses } from './globals.ts';
import { renameBinding } from './locals.ts';
import { renameMember, renameParameterProperty, wholeExportsOf } from './members.ts';
import type { Renaming } from './renaming.ts';
import { type Subject, subjectOfExport } from './subject.ts';

/** Renames in the file that declares the subject, and notes what its clients can see of that. */
export function renameDeclaration(renaming: Renaming, { source, binding }: Subject): void {
  if (binding) renameDeclared(renaming, source, binding);
  else {
    if (outline(source).documented.includes(renaming.from)) {
      for (const range of jsDocTypeUses(source, renaming.from)) renaming.markName(source, range);
    }
    markExport(renaming, source);
  }
  for (const twin of twinsOf(source.path))
    if (renaming.run.graph.snapshot.has(twin)) renameInTwin(renaming, source.path, twin);
}

function renameDeclared(renaming: Renaming, source: Source, binding: Binding): void {
  renameBinding(renaming, source, binding);
  if (binding.has(BindingFlags.Parameter)) {
    for (const other of namesakesInOverloads(source, binding)) renameBinding(renaming, source, other);
    return renameParameterProperty(renaming, source, binding);
  }
  const { outermost, members } = renameMember(renaming, source, binding);
  objectToOutsideUses(renaming, source, outermost);
  if (!isTopLevel(source, outermost)) return;
  if (members.length === 0) {
    if (isExportedAsItself(source, binding)) markExport(renaming, source);
    return;
  }
  for (const { name, local } of source.semantics.exports) {
    if (local === outermost && name !== null) renaming.expose(source.path, name, { kind: 'holder', members });
  }
  // After `export = Fees`, the members of `Fees` are the module's exports.
  if (wholeExportsOf(source, outermost).some((node) => source.parentOf(node)?.type === 'TSExportAssignment')) {
    const [first, ...rest] = members;
    renaming.expose(source.path, first!, rest.length > 0 ? { kind: 'holder', members: rest } : { kind: 'renamed' });
  }
}

/** The parameters of the same name in the other signatures of a function or a method. */
function namesakesInOverloads(source: Source, parameter: Binding): Binding[] {
  const owner = parameter.scope.node;
  const method = source.parentOf(owner);
  let signatures: readonly (Node | undefined)[] = [];
  if (method?.type === 'MethodDefinition' && method.kind !== 'set') {
    const body = source.parentOf(method) as NodeOfType<'ClassBody'>;
    const key = source.textOf(method.key);
    signatures = body.body.map((each) =>
      each.type === 'MethodDefinition' && each.static === method.static && source.textOf(each.key) === key
        ? each.value
        : undefined,
    );
  } else if (isNode(owner, 'FunctionDeclaration', 'TSDeclareFunction') && owner.id) {
    signatures = source.semantics.bindingOf(owner.id)?.declarations.map((id) => source.parentOf(id)) ?? [];
  }
  return signatures.flatMap((signature) => {
    const namesake =
      signature &&
      signature !== owner &&
      'params' in signature &&
      source.semantics.scopeOf(signature).find(parameter.name);
    return namesake && namesake.scope.node === signature && namesake.has(BindingFlags.Parameter) ? namesake : [];
  });
}

function isExportedAsItself(source: Source, binding: Binding): boolean {
  const { semantics } = source;
  return (
    semantics.exports.some(({ name, local }) => local === binding && name === binding.name) ||
    assignedValues(source, binding.name).some((value) => semantics.bindingOf(value) === binding)
  );
}

/** Clients that may get either of two files must find the new name in both. */
export function renameInTwin(renaming: Renaming, module: string, twin: string): void {
  for (const [name, what] of renaming.exposed.get(module) ?? []) {
    if (what.kind === 'namespace' || renaming.exposed.get(twin)?.has(name)) continue;
    const subject = subjectOfExport(renaming.run, twin, name);
    if (!subject || renaming.exposed.get(subject.source.path)?.has(name)) continue;
    if (what.kind === 'renamed') renameDeclaration(renaming, subject);
    else {
      let member = subject.binding && { source: subject.source, binding: subject.binding };
      for (const each of what.members) member &&= memberOf(member, each);
      if (member) renameDeclaration(renaming, { ...subject, ...member });
      else
        renaming.objections.doubt(
          subject.source,
          subject.range,
          `This is the same \`${name}\`, and may have a \`${renaming.from}\` too.`,
        );
    }
  }
}
