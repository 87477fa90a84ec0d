import { usesRequire } from '../../edit/import-statements.ts';
import { folderOf } from '../../modules/resolve/paths.ts';
import { nameRange } from '../../names/describe-conflict.ts';
import { mayHaveSideEffects } from '../../names/effects.ts';
import { isVar, referencesNamed } from '../../names/scope.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import { type Node, walk } from '../../syntax/nodes.ts';
import { BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import type { Moving } from './moving.ts';
import { ownPlaceUses } from './own-place.ts';

/** What speaks against the code leaving its module, wherever it goes. */
export function objectToLeaving(moving: Moving): void {
  const { cargo, objections, to, isCommonJs } = moving;
  const { source, subject, parts } = cargo;
  for (const binding of [subject, ...cargo.needs]) {
    const crosses = binding !== subject || cargo.usesLeft(subject).length > 0;
    // `require` copies a value, so that no assignment at all would be seen on the other side.
    const writes = binding.references.filter(
      ({ isWrite, node }) => isWrite && ((isCommonJs && crosses) || cargo.holds(node) !== (binding === subject)),
    );
    const related = [
      {
        ...source.placeOf(nameRange(binding.declarations[0]!)),
        message: `this would be in ${binding === subject ? to : source.path}`,
      },
    ];
    const hint = 'Assign to it in a function that is declared next to it.';
    for (const { node } of writes) {
      objections.refuse(
        source,
        node,
        'assign-to-import',
        `\`${binding.name}\` would be an import, which cannot be assigned to.`,
        { related, hint },
      );
    }
  }

  for (const statement of isVar(subject) ? source.program.body.filter(({ end }) => end <= parts[0]!.start) : []) {
    const early = cargo.holds(statement) ? undefined : moving.order.readOf(source, statement, subject);
    if (early)
      objections.doubt(
        source,
        early,
        `\`${subject.name}\` has no value yet here, and as an import it would.`,
        'side-effect',
      );
  }

  for (const part of parts) {
    for (const use of ownPlaceUses(source, part)) {
      const isFolder = source.textOf(use).endsWith('dirname');
      if (!isFolder || folderOf(to) !== folderOf(source.path))
        objections.doubt(source, use, `In ${to}, this would be another path.`);
    }
    if (
      source.scripts &&
      (mayHaveSideEffects(part) || (subject.has(BindingFlags.Variable) && !subject.has(BindingFlags.Const)))
    ) {
      objections.doubt(
        source,
        part,
        'Each instance of the component has its own, and they would all share one.',
        'side-effect',
      );
    }
  }
  for (const { name, node } of cargo.globals) {
    if (name === 'exports' || name === 'module')
      objections.doubt(source, node, `In ${to}, \`${name}\` would be that module's.`);
  }
  // A function that is called as `money.fee()` has its module for `this`. A constructor has not.
  if (isCommonJs && /^[a-z]/.test(subject.name)) {
    const self = parts.map((part) => ownThisIn(source, part)).find(Boolean);
    if (self) objections.doubt(source, self, `In ${to}, \`this\` would be that module's exports.`);
  }
  for (const { node, binding } of referencesNamed(source, 'eval')) {
    if (!binding) objections.doubt(source, node, 'This `eval` may use names that would be in another module.');
  }
  const declared = parts.find((part) => 'declare' in part && part.declare && subject.visibleIn('value'));
  if (declared && subject.has(BindingFlags.Ambient) && !subject.has(BindingFlags.ConstEnum)) {
    objections.doubt(
      source,
      declared,
      `This only describes a \`${subject.name}\` that is defined elsewhere, so there is nothing to import.`,
    );
  }
}

/** A `this` of the outermost function in a part. */
function ownThisIn(source: Source, part: Node): Node | undefined {
  let found: Node | undefined;
  walk(part, (node) => {
    if (node.type !== 'ThisExpression') return !node.type.startsWith('Class');
    const owners = nodesAround(source, node.start).filter(({ type }) => type.startsWith('Function'));
    if (owners.length <= 1 && source.parentOf(owners[0] ?? node)?.type !== 'Property') found ??= node;
    return false;
  });
  return found;
}

/** Both modules must be of one kind. */
export function objectToKind({ cargo, objections, to, isCommonJs }: Moving, home: Source | undefined): void {
  const byName = to.endsWith('.cjs') ? true : /\.m[jt]s$/.test(to) ? false : undefined;
  const isRequiring = (home && usesRequire(home)) ?? byName ?? isCommonJs;
  if (isRequiring === isCommonJs) return;
  const [own, other] = isCommonJs ? ['CommonJS', 'an ES module'] : ['an ES module', 'CommonJS'];
  const at = nameRange(cargo.subject.declarations[0]!);
  const related = home ? [{ ...home.placeOf({ start: 0, end: 0 }), message: `this is ${other}` }] : [];
  objections.refuse(cargo.source, at, 'cannot-follow', `${cargo.source.path} is ${own}, and ${to} is ${other}.`, {
    related,
  });
}
