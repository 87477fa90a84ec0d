import { type Node, type NodeOfType, walk } from '../../syntax/nodes.ts';
import { BindingFlags, type ExportRecord, type ImportRecord } from '../../syntax/semantics.ts';
import { firstIndexWhere } from '../../text/binary-search.ts';
import type { Range } from '../../text/edits.ts';
import { extend, followBinding, followExpression, followPromise, record, trailFrom } from './follow.ts';
import { addRequest, NOWHERE, rangeOfName, type Reading, stringValue } from './reading.ts';

export function readImports(reading: Reading): void {
  const dynamic = new Set<number>();
  for (const entry of reading.semantics.imports) {
    if (entry.kind === 'require') readRequire(reading, entry.node);
    else if (entry.kind === 'augmentation') readAugmentation(reading, entry);
    else if (entry.kind === 'dynamic') {
      const call = entry.node as NodeOfType<'ImportExpression'>;
      const request = addRequest(reading, entry.specifier, 'dynamic', call.source);
      dynamic.add(call.start);
      if (entry.phase !== 'source') followPromise(reading, call, trailFrom(reading, request));
    } else readStatic(reading, entry);
  }
  readCreatedRequire(reading);
  if (reading.source.dialect !== 'jsx' && mayImportTypes(reading, dynamic)) readImportTypes(reading);
}

/** The request of the statement that holds `entry`: the clauses of one statement share it. */
export function staticRequest(reading: Reading, entry: ImportRecord | ExportRecord): number {
  const literal = reading.located ? literalOf(reading, entry.node) : NOWHERE;
  const last = reading.requests.at(-1);
  const kind = entry.kind === 'importEquals' ? 'require' : 'static';
  if (last?.kind === kind && last.specifier === entry.specifier && last.start === literal.start + 1) {
    if (!entry.typeOnly) delete last.typeOnly;
    return reading.requests.length - 1;
  }
  const request = addRequest(reading, entry.specifier!, kind, literal);
  if (entry.typeOnly) reading.requests[request]!.typeOnly = true;
  return request;
}

function literalOf({ semantics }: Reading, node: Node): Range {
  if (node.type === 'TSImportEqualsDeclaration') {
    return (node.moduleReference as NodeOfType<'TSExternalModuleReference'>).expression;
  }
  const statement = 'source' in node ? node : semantics.parentOf(node);
  return (statement as NodeOfType<'ImportDeclaration'>).source;
}

const DECLARED =
  (BindingFlags.ValueSpace | BindingFlags.TypeSpace | BindingFlags.NamespaceSpace) & ~BindingFlags.Import;

function readStatic(reading: Reading, entry: ImportRecord): void {
  const request = staticRequest(reading, entry);
  const { local, name, typeOnly } = entry;
  if (!local || entry.phase === 'source') return;
  let trail = trailFrom(reading, request);
  if (name !== null) {
    const node = reading.located ? entry.node : undefined;
    const range = node ? rangeOfName(node.type === 'ImportSpecifier' ? node.imported : node) : NOWHERE;
    trail = extend(trail, name, range);
    record(trail, 'import', range);
  }
  // An imported type may share its name with a local value, and each script of a component has its own imports.
  if (local.has(DECLARED) || (reading.source.scripts && local.declarations.length > 1))
    return record({ ...trail, bound: trail.names.length }, 'any', NOWHERE);

  reading.imported.set(local, { request, name: name ?? undefined, typeOnly });
  const firstUse = trail.uses.length;
  followBinding(reading, local, trail);
  const references = reading.source.referenceTable;
  for (let reference = references.firstTo(local.id); reference !== -1; reference = references.next(reference)) {
    if (!references.isWrite(reference)) continue;
    const { node } = reading.semantics.references[reference]!;
    reading.faults.push({ kind: 'assigned-import', text: local.name, ...rangeOfName(node) });
  }
  if (typeOnly) for (const use of trail.uses.slice(firstUse)) if (!use.unpacked) use.typeOnly = true;
}

function readRequire(reading: Reading, call: Node): void {
  const literal = call.type === 'CallExpression' ? call.arguments[0] : undefined;
  const specifier = stringValue(literal);
  if (!literal || specifier === undefined) return;
  const request = addRequest(reading, specifier, 'require', literal);
  reading.required.set(call, request);
  followExpression(reading, call, trailFrom(reading, request), call);
}

function readCreatedRequire(reading: Reading): void {
  const { semantics, source } = reading;
  if (!semantics.moduleFlags.usesImportMeta) return;
  if (!/\brequire\s*=\s*(?:\w+\.)?createRequire\(import\.meta\.(?:url|filename)\)/.test(source.text)) return;
  for (const { node } of semantics.rootScope.find('require')?.references ?? []) {
    const call = semantics.parentOf(node);
    if (call?.type === 'CallExpression' && call.callee === node) readRequire(reading, call);
  }
}

function readAugmentation(reading: Reading, entry: ImportRecord): void {
  const block = entry.node as NodeOfType<'TSModuleDeclaration'>;
  const request = addRequest(reading, entry.specifier, 'augment', block.id);
  const scope = block.body && reading.semantics.scopeOf(block.body);
  const adds = scope?.kind === 'tsModule' ? scope.bindings.map(({ name }) => name) : [];
  Object.assign(reading.requests[request]!, { typeOnly: true, adds });
}

/** The parser lists no `import('x').T`, and the tree is worth building only if the text may hold one. */
function mayImportTypes({ source }: Reading, dynamic: ReadonlySet<number>): boolean {
  for (const { index } of source.text.matchAll(/import\s*\(/g)) {
    if (dynamic.has(index)) continue;
    const comment = source.comments[firstIndexWhere(source.comments, ({ end }) => end > index)];
    if (!comment || comment.start > index) return true;
  }
  return false;
}

function readImportTypes(reading: Reading): void {
  const queried = new Set<Node>();
  walk(reading.source.program, (node) => {
    if (node.type === 'TSTypeQuery') queried.add(node.exprName);
    const specifier = node.type === 'TSImportType' ? stringValue(node.source) : undefined;
    if (node.type !== 'TSImportType' || specifier === undefined) return;
    const request = addRequest(reading, specifier, 'type', node.source);
    reading.requests[request]!.typeOnly = true;
    const parts: NodeOfType<'Identifier'>[] = [];
    let rest: Node | null = node.qualifier;
    for (; rest?.type === 'TSQualifiedName'; rest = rest.left) parts.unshift(rest.right);
    if (rest?.type === 'Identifier') parts.unshift(rest);
    const trail = parts.reduce(
      (sofar, part) => extend(sofar, part.name, rangeOfName(part)),
      trailFrom(reading, request),
    );
    record(trail, queried.has(node) ? 'typeof' : 'type', node);
  });
}
