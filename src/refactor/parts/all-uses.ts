import type { File } from '../../api/file.ts';
import { isWritten } from '../../api/members.ts';
import { type Project, runOf } from '../../api/project.ts';
import { exportItems } from '../../edit/export-items.ts';
import { escapesOf, occurrences, usesOf } from '../../modules/uses.ts';
import { referencesNamed } from '../../names/scope.ts';
import { nodesCovering } from '../../syntax/node-at.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import type { Range } from '../../text/edits.ts';
import { contains } from '../../text/ranges.ts';
import { activationOf } from '../flow/enclosing.ts';
import { markupUses } from '../implicit-uses/markup-uses.ts';
import { type BlindSpot, localBlindSpots } from './blind-spots.ts';
import { hiddenUsesOf } from './hidden-uses.ts';
import { type Site, sourceOf, type Subject } from './site.ts';

/** Every occurrence of a binding in the repository, other than in its declarations. */
interface AllUses {
  /** Each node is all that stands for the binding there: `fee`, or `money.fee`. */
  uses: Site[];
  /** The names in other files' imports and re-exports. */
  links: Site[];
  /** What exports it from its own file. */
  exports: Site[];
  blindSpots: BlindSpot[];
}

export function allUsesOf(project: Project, subject: Subject): AllUses {
  const { file, source, binding } = subject;
  const items = exportItems(source).filter(({ local }) => local === binding);
  const isExporting = (node: Node): boolean =>
    items.some((item) => contains(item.node, node) && !binding.declarations.some((name) => contains(item.node, name)));
  const all: AllUses = {
    uses: binding.references.flatMap(({ node }) => (isExporting(node) ? [] : { file, node })),
    links: [],
    exports: items.map(({ node }) => ({ file, node })),
    blindSpots: localBlindSpots(project, subject),
  };
  const names = new Set(items.map(({ name }) => name));
  if (names.size > 0) addClients(project, subject, names, all);
  return all;
}

function addClients(project: Project, subject: Subject, names: ReadonlySet<string>, all: AllUses): void {
  const { graph } = runOf(project);
  const { file, source } = subject;
  const siteAt = (path: string, range: Range): Site => {
    const client = project.file(path);
    return { file: client, node: nodesCovering(client.program, range).at(-1)! };
  };
  const found: { site: Site; usage: string }[] = [];
  for (const name of names) {
    const resolved = graph.resolveExport(file.path, name);
    if (resolved.kind !== 'found') continue;
    for (const { path, range, use } of usesOf(graph, resolved.origin))
      found.push({ site: siteAt(path, range), usage: use.usage });
    for (const { path, use } of escapesOf(graph, resolved.origin)) {
      all.blindSpots.push({ file: project.file(path), range: use, reason: 'its module is used as a whole' });
    }
  }
  // After `module.exports = fee`, what `require` gives is the thing itself.
  if (names.has('default') && graph.summary(file.path).format === 'commonjs') {
    const isHome = (module: string) => (module === file.path ? {} : undefined);
    for (const { path, use } of occurrences(graph, graph.clients(file.path), isHome)) {
      found.push({ site: siteAt(path, use), usage: use.usage });
    }
  }
  for (const [node, { site, usage }] of new Map(found.map((each) => [each.site.node, each]))) {
    const client = sourceOf(site.file);
    const whole = { file: site.file, node: qualifiedName(site) };
    const isLink = usage === 'import' || usage === 'take' || (usage === 'export' && whole.node === node);
    if (isLink) all.links.push(whole);
    else if (
      isNode(client.parentOf(whole.node), 'Property') &&
      client.slotOf(whole.node)!.key === 'key' &&
      !client.semantics.referenceOf(node)
    ) {
      all.blindSpots.push({ file: site.file, range: node, reason: 'it is taken into a variable that may change' });
    } else all.uses.push(whole);
    const local = isLink && client.scripts ? localNameOf(whole) : undefined;
    for (const range of local ? markupUses(client, local) : []) {
      all.blindSpots.push({ file: site.file, range, reason: 'the markup mentions it' });
    }
  }
  // What the top level assigns until the export is made, such as a compiler's `exports.fee = void 0`, does not last.
  const exported = Math.max(...all.exports.map(({ node }) => node.end));
  const isEarly = (node: Node): boolean => node.end <= exported && activationOf(source, node) === source.program;
  for (const name of names) {
    for (const { node, isWrite } of ownExportUses(file, name)) {
      if (!isWrite) all.uses.push({ file, node });
      else if (!isEarly(node)) all.blindSpots.push({ file, range: node, reason: 'its export is given another value' });
    }
    all.blindSpots.push(...hiddenUsesOf(project, file, name));
  }
  const typings = file.path.replace(/\.([cm]?)jsx?$/, '.d.$1ts');
  if (typings !== file.path && project.has(typings)) {
    for (const { name, node } of exportItems(sourceOf(project.file(typings)))) {
      if (names.has(name))
        all.blindSpots.push({ file: project.file(typings), range: node, reason: 'this declares it again' });
    }
  }
}

/** Each `exports.name` and `module.exports.name` of a file. */
export function ownExportUses(file: File, name: string): { node: Node; isWrite: boolean }[] {
  const source = sourceOf(file);
  return [...referencesNamed(source, 'exports'), ...referencesNamed(source, 'module')].flatMap(({ node: holder }) => {
    let node = source.parentOf(holder);
    if (node && source.textOf(node) === 'module.exports') node = source.parentOf(node);
    if (node?.type !== 'MemberExpression' || source.textOf(node.property) !== name) return [];
    return { node, isWrite: isWritten(source, node) };
  });
}

/** `ns.fee`, for the `fee` in it. */
function qualifiedName({ file, node }: Site): Node {
  const { parent, key } = sourceOf(file).slotOf(node)!;
  const isQualified = key === 'property' || (key === 'right' && parent.type === 'TSQualifiedName');
  return isQualified ? parent : node;
}

function localNameOf({ file, node }: Site): string | undefined {
  const item = file.parent(node)!;
  const local = 'local' in item ? item.local : item.type === 'Property' ? item.value : undefined;
  return local?.type === 'Identifier' ? local.name : undefined;
}
