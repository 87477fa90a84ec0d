import { obstacle } from '../../api/refusal.ts';
import { nameRange, renameRefusals } from '../../names/describe-conflict.ts';
import { isTopLevel, occurrencesOf, referencesNamed } from '../../names/scope.ts';
import { type Diagnostic, formatPlace } from '../../plan/diagnostic.ts';
import type { Node } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { jsDocTypeUses, jsDocUses } from '../implicit-uses/jsdoc-uses.ts';
import { jsxThatUses } from '../implicit-uses/jsx-factory.ts';
import { markupUses, respellInMarkup } from '../implicit-uses/markup-uses.ts';
import type { Renaming } from './renaming.ts';

interface Hindrances {
  refusals: Diagnostic[];
  /** Uses that cannot be followed. */
  doubts: { at: Range; message: string }[];
}

/** Renames a binding throughout its file, or objects. */
export function renameBinding(renaming: Renaming, source: Source, binding: Binding): void {
  const { refusals, doubts } = hindrancesTo(renaming, source, binding);
  renaming.objections.add(refusals);
  for (const { at, message } of doubts) renaming.objections.doubt(source, at, message);
  markBinding(renaming, source, binding);
}

/** Renames a client's own name for the export if nothing is against it. Otherwise that name stays, as an alias. */
export function followIfFree(renaming: Renaming, source: Source, binding: Binding | null): boolean {
  if (binding?.name !== renaming.from || binding.declarations.length > 1) return false;
  if (binding.has(BindingFlags.Exported) || renaming.run.open(source.path).renamed.has(binding)) return false;
  const { refusals, doubts } = hindrancesTo(renaming, source, binding);
  const { anticipates, objections, to } = renaming;
  // An alias would hide that the component can no longer be written as a tag.
  const invalid = anticipates ? [] : refusals.filter(({ code }) => code === 'invalid-name');
  if (binding.references.some(({ node }) => node.type === 'JSXIdentifier')) {
    objections.add(invalid.map((refusal) => ({ ...refusal, related: objections.subject })));
  }
  const awaiting = anticipates?.(source) ? referencesNamed(source, to).filter((use) => !use.binding) : [];
  const welcome = new Set(awaiting.map(({ node }) => formatPlace(source.placeOf(node))));
  if (doubts.length > 0 || refusals.some((refusal) => !welcome.has(formatPlace(refusal)))) return false;
  markBinding(renaming, source, binding);
  return true;
}

function markBinding(renaming: Renaming, source: Source, binding: Binding): void {
  const { from, to } = renaming;
  for (const node of occurrencesOf(binding)) renaming.markNode(source, node);
  for (const range of jsDocUses(source, binding)) renaming.markName(source, range);
  if (!source.scripts || !isTopLevel(source, binding)) return;
  for (const use of markupUses(source, from)) {
    const edit = respellInMarkup(source, use, from, to);
    if (edit) renaming.markText(source, edit, use.start);
  }
  for (const node of storeReads(source, from)) {
    const parent = source.parentOf(node);
    const key = parent?.type === 'Property' && parent.shorthand ? `$${from}: ` : '';
    renaming.markText(source, { start: node.start, end: node.end, text: `${key}$${to}` });
  }
}

/** In Svelte, `$count` reads the store `count`. */
function storeReads(source: Source, name: string): Node[] {
  if (
    !source.path.endsWith('.svelte') ||
    (/^(?:state|derived|props|effect|bindable|inspect|host)$/.test(name) && source.text.includes(`$${name}(`))
  )
    return [];
  return referencesNamed(source, `$${name}`).flatMap(({ binding, node }) => (binding ? [] : node));
}

function hindrancesTo(renaming: Renaming, source: Source, binding: Binding): Hindrances {
  const { from, to } = renaming;
  const declared = nameRange(binding.declarations[0]!);
  const { refusals, doubts }: Hindrances = { refusals: renameRefusals(source, binding, to), doubts: [] };
  const doubt = (at: Range | undefined, message: string): unknown => at && doubts.push({ at, message });

  const isValue = binding.visibleIn('value');
  const sees = (node: Node): boolean => source.semantics.scopeOf(node).lookup(from) === binding;
  for (const { node, binding: own } of isValue && source.text.includes('eval') ? referencesNamed(source, 'eval') : []) {
    const call = source.semantics.parentOf(node);
    const isDirect = !own && call?.type === 'CallExpression' && call.callee === node;
    if (isDirect && sees(node)) doubt(node, `This \`eval\` may use \`${from}\`.`);
  }
  if (/\bwith\s*\(/.test(source.text) && source.dialect === 'jsx') {
    const inside = binding.references.find(({ node }) => isInsideWith(source, node));
    doubt(inside?.node, `Inside \`with\`, this \`${from}\` may be a property of the object.`);
  }
  if (!isTopLevel(source, binding)) return { refusals, doubts };

  doubt(jsxThatUses(renaming, source, from), `JSX is compiled to a use of \`${from}\`.`);
  const [documented] = source.text.includes(to) ? jsDocTypeUses(source, to) : [];
  if (documented && refusals.length === 0 && (/^[A-Z]/.test(to) || jsDocUses(source, binding).length > 0)) {
    refusals.push(obstacle(source, documented, 'capture', `This JSDoc type \`${to}\` would be captured.`, declared));
  }
  if (!source.scripts) return { refusals, doubts };

  const uses = markupUses(source, from);
  for (const use of uses.filter((each) => !respellInMarkup(source, each, from, to))) {
    if (use.form !== 'tag' || use.text !== from) doubt(use, `The markup may mean \`${from}\` here, or something else.`);
    else
      refusals.push(
        obstacle(source, use, 'invalid-name', `\`<${to}>\` would be an element, not the component.`, declared),
      );
  }
  const rival = markupUses(source, to).find(({ form }) => form !== 'unsure' || uses.length > 0);
  if (rival && refusals.length === 0) {
    refusals.push(obstacle(source, rival, 'capture', `The markup has another \`${to}\` here.`, declared));
  }
  return { refusals, doubts };
}

function isInsideWith(source: Source, inner: Node): boolean {
  for (let slot = source.slotOf(inner); slot; slot = source.slotOf(slot.parent)) {
    if (slot.parent.type === 'WithStatement' && slot.key === 'body') return true;
  }
  return false;
}
