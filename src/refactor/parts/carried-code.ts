import { wrapBinding } from '../../api/binding.ts';
import type { Code, Template } from '../../api/code.ts';
import type { File } from '../../api/file.ts';
import { importedNames } from '../../api/imported-names.ts';
import type { Project } from '../../api/project.ts';
import { literalAt } from '../../edit/literal-text.ts';
import { indentAt } from '../../edit/trivia.ts';
import { nameRange } from '../../names/describe-conflict.ts';
import { firstFreeName } from '../../names/fresh.ts';
import { freeReferences, lookupAt } from '../../names/scope.ts';
import { type Node, walk } from '../../syntax/nodes.ts';
import type { Binding, Reference } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { contains } from '../../text/ranges.ts';
import { reassignmentsOf } from '../flow/footprint.ts';
import { note, quote, refuse, type Site, sourceOf } from './site.ts';

/** Code to stand for some identifiers in a copy. */
export type Substitutions = Map<Node, Code>;

/** A stretch of text as new code, flush left, with some of its identifiers replaced. */
export function withSubstitutions(source: Source, root: Range, substitutions: Substitutions): Template {
  const margin = indentAt(source, root.start);
  const textBetween = (start: number, end: number): string =>
    source.text.slice(start, end).replace(/\r?\n([ \t]*)/g, (found, indent: string, at: number) => {
      if (literalAt(source, start + at) === 'string') return found;
      return `\n${indent.startsWith(margin) ? indent.slice(margin.length) : ''}`;
    });
  const [texts, values]: [string[], Code[]] = [[], []];
  let at = root.start;
  for (const [node, code] of [...substitutions].sort(([a], [b]) => a.start - b.start)) {
    const parent = source.parentOf(node);
    const key = parent?.type === 'Property' && parent.shorthand ? `${source.textOf(node)}: ` : '';
    texts.push(textBetween(at, node.start) + key);
    values.push(code);
    at = nameRange(node).end;
  }
  texts.push(textBetween(at, root.end));
  // As text, `a, b` would pass for two arguments.
  if ('type' in root && root.type === 'SequenceExpression') {
    texts[0] = `(${texts[0]}`;
    texts[texts.length - 1] += ')';
  }
  return { texts, values };
}

/**
 * Makes the names in some code mean at `to` what they mean where the code is, and gives those that need another
 * spelling. In another file that takes imports, and exports for what was private. `own` are the caller's to replace.
 */
export function carryNames(
  project: Project,
  from: Site,
  to: Site,
  own: ReadonlySet<Binding> = new Set(),
): Substitutions {
  const source = sourceOf(from.file);
  if (from.file !== to.file) refuseForeignSyntax(from, to);
  const substitutions: Substitutions = new Map();
  for (const reference of freeReferences(source, from.node)) {
    const { binding, name, node } = reference;
    if ((binding && own.has(binding)) || name === 'arguments') continue;
    if (!binding || from.file === to.file) {
      refuseCapture({ file: from.file, node }, reference, to);
      continue;
    }
    if (reference.isWrite) {
      const message = `Here \`${name}\` would be an import, which cannot be assigned to.`;
      refuse(to, 'assign-to-import', message, note({ file: from.file, node }, 'the assignment'));
    }
    const spelling = spellElsewhere(project, from.file, binding, to, reference.inTypePosition);
    const inner = source.semantics.scopeOf(node).lookup(spelling.split('.')[0]!, reference.space);
    if (inner && contains(from.node, inner.declarations[0]!)) {
      const other = note({ file: from.file, node: inner.declarations[0]! }, `the inner \`${inner.name}\``);
      refuse(to, 'capture', `Here \`${name}\` is called \`${spelling}\`, which an inner name would capture.`, other);
    }
    if (spelling !== name) substitutions.set(node, spelling);
  }
  return substitutions;
}

/** Refuses if a name would not mean at `to` what it means at a use. */
export function refuseCapture(
  use: Site,
  { name, binding, space }: Pick<Reference, 'name' | 'binding' | 'space'>,
  to: Site,
): void {
  const there = lookupAt(sourceOf(to.file), to.node, name, space);
  if (there === (binding ?? undefined)) return;
  if (!there) refuse(to, 'capture', `\`${name}\` is out of reach here.`, note(use, 'it is needed by this'));
  const other = note({ file: to.file, node: there.declarations[0]! }, `this \`${name}\` would capture it`);
  refuse(
    to,
    'capture',
    `Here \`${name}\` would not mean what it means at ${use.file.path}:${use.file.place(use.node).line}.`,
    other,
    `Rename one of the two first.`,
  );
}

/** How another file says a top-level name of `home`. It imports it if need be, and `home` exports it. */
export function spellElsewhere(project: Project, home: File, binding: Binding, to: Site, isType: boolean): string {
  const source = sourceOf(home);
  const options = { at: to.node, isType: isType && !binding.visibleIn('value') };
  const imported = importedNames(source).find(({ local }) => local === binding);
  if (imported) {
    const from = project.resolve(imported.specifier, home.path) ?? imported.specifier;
    if (/^[.#]/.test(from) && !project.has(from)) {
      const other = note({ file: home, node: binding.declarations[0]! }, 'it is imported here');
      refuse(to, 'cannot-follow', `\`${binding.name}\` is needed here, but its module cannot be found.`, other);
    }
    const as = imported.name === '*' || imported.name === 'default' ? { as: binding.name } : {};
    return to.file.imports.add(
      { from, name: imported.name },
      { ...options, ...as, isType: options.isType || imported.isType },
    );
  }
  const [write] = home.format === 'commonjs' ? reassignmentsOf(source, binding) : [];
  if (write) {
    const message = `\`${binding.name}\` is needed here, and \`require\` would give only a copy of it.`;
    refuse(to, 'side-effect', message, note({ file: home, node: write }, 'it changes here'));
  }
  const wrapped = wrapBinding(source, binding);
  let [name] = home.exports.namesOf(wrapped);
  if (name === undefined) {
    name = firstFreeName(
      binding.name,
      (each) => home.exports.clashes(each).length > 0 || project.exportsOf(home.path).includes(each),
    );
    home.exports.add(wrapped, { as: name });
  }
  return to.file.imports.add(
    { from: home.path, name },
    name === 'default' ? { ...options, as: binding.name } : options,
  );
}

/** Some code means something else in another file, or is not allowed there. */
function refuseForeignSyntax(from: Site, to: Site): void {
  const [source, { dialect }] = [sourceOf(from.file), sourceOf(to.file)];
  walk(from.node, (node) => {
    const isOwnModule =
      (node.type === 'MetaProperty' && node.meta.name === 'import') ||
      node.type === 'ImportExpression' ||
      node.type === 'TSImportType' ||
      (node.type === 'Identifier' &&
        /^(?:__dirname|__filename|require|module|exports)$/.test(node.name) &&
        source.semantics.referenceOf(node)?.binding === null);
    const isForeign = node.type.startsWith('TS')
      ? dialect === 'jsx'
      : node.type.startsWith('JSX') && !/\.[jt]sx$/.test(to.file.path);
    if (!isOwnModule && !isForeign) return;
    const site = { file: from.file, node };
    const problem = isOwnModule ? 'would mean something else' : 'cannot be written';
    refuse(to, 'cannot-follow', `${quote(site)} ${problem} in this file.`, note(site, 'it is here'));
  });
}
