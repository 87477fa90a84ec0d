import { append } from '../../plan/group-by.ts';
import { type Node, type NodeOfType, walk } from '../../syntax/nodes.ts';
import type { ExportRow, ImportRow } from '../../syntax/tables.ts';
import type { Range } from '../../text/edits.ts';
import type { LocatedUse, Use } from '../summary.ts';
import { extend, followBinding, followExpression, followPromise, record, trailFrom } from './follow.ts';
import { addRequest, NOWHERE, rangeOfName, type Reading, stringValue } from './reading.ts';

export function readImports(reading: Reading): void {
  const { source } = reading;
  const dynamic: number[] = [];
  for (const row of reading.importRows) {
    if (row.kind === 'require') readRequire(reading, nodeOf(reading, row));
    else if (row.kind === 'augmentation') readAugmentation(reading, row);
    else if (row.kind === 'dynamic') {
      const call = nodeOf(reading, row) as NodeOfType<'ImportExpression'>;
      const request = addRequest(reading, row.specifier, 'dynamic', call.source);
      dynamic.push(call.start);
      if (!row.isSource) followPromise(reading, call, trailFrom(reading, request));
    } else readStatic(reading, row);
  }
  readCreatedRequire(reading);
  if (source.dialect !== 'jsx' && mayImportTypes(reading, new Set(dynamic))) readImportTypes(reading);
}

function nodeOf({ source: { semantics } }: Reading, row: ImportRow | ExportRow): Node {
  return ('isSource' in row ? semantics.imports : semantics.exports)[row.id]!.node;
}

/** The request of the statement that holds `row`: the clauses of one statement share it. */
export function staticRequest(reading: Reading, row: ImportRow | ExportRow): number {
  const { requests } = reading;
  const literal = reading.located ? (reading.tables.literalOf(row) ?? literalOf(reading, row)) : NOWHERE;
  const last = requests[requests.length - 1];
  const kind = row.kind === 'importEquals' ? 'require' : 'static';
  if (last?.kind === kind && last.specifier === row.specifier && last.start === literal.start + 1) {
    if (!row.typeOnly && last.typeOnly) delete last.typeOnly;
    return requests.length - 1;
  }
  const request = addRequest(reading, row.specifier!, kind, literal);
  if (row.typeOnly) requests[request]!.typeOnly = true;
  return request;
}

function literalOf(reading: Reading, row: ImportRow | ExportRow): Range {
  const node = nodeOf(reading, row);
  if (node.type === 'TSImportEqualsDeclaration') {
    return (node.moduleReference as NodeOfType<'TSExternalModuleReference'>).expression;
  }
  const statement = 'source' in node ? node : reading.source.semantics.parentOf(node);
  return (statement as NodeOfType<'ImportDeclaration'>).source;
}

/** Each script of a component has its own imports. */
function isAlsoDeclared({ tables, source }: Reading, binding: number): boolean {
  return tables.isDeclared(binding) || (!!source.scripts && tables.declarationCount(binding) > 1);
}

function readStatic(reading: Reading, row: ImportRow): void {
  const { tables, postponed } = reading;
  const { binding, name, typeOnly } = row;
  const request = staticRequest(reading, row);
  if (binding === -1 || row.isSource) return;
  if (!isAlsoDeclared(reading, binding)) {
    reading.imported.set(binding, { request, name: name ?? undefined, typeOnly });
    for (let reference = tables.firstTo(binding); reference !== -1; reference = tables.next(reference)) {
      if (tables.isWrite(reference)) {
        const { node } = reading.source.semantics.references[reference]!;
        reading.faults.push({ kind: 'assigned-import', text: tables.nameOf(binding), ...rangeOfName(node) });
      } else if (name === null) readAlias(reading, binding, reference);
    }
  }
  if (reading.located) append(postponed, request, row);
  else readUses(reading, row, reading.requests[request]!.uses);
}

/** Adds the uses of one imported name to those of its request. */
export function readUses(reading: Reading, row: ImportRow, uses: LocatedUse[]): void {
  const { binding, name } = row;
  const names = name === null ? [] : [name];
  const ranges = name === null ? [] : [reading.located ? reading.tables.takenNameOf(row) : NOWHERE];
  const trail = { uses, names, ranges, bound: 0, unpacked: 0 };
  if (name !== null && reading.located) record(trail, 'import', ranges[0]!);
  else if (name !== null) (uses as Use[]).push({ names, bound: 0, usage: 'import' });
  if (isAlsoDeclared(reading, binding)) return record({ ...trail, bound: names.length }, 'any', NOWHERE);

  const firstUse = uses.length;
  followBinding(reading, binding, trail);
  if (row.typeOnly) for (const use of uses.slice(firstUse)) if (!use.unpacked) use.typeOnly = true;
}

/** After `import * as a`, `export const b = a` says what `export * as b` does. */
function readAlias({ source, tables, imported, aliasing }: Reading, namespace: number, reference: number): void {
  if (source.text[tables.end(reference)] === '.') return;
  const start = tables.start(reference);
  if (!/export const [\w$]+ = $/.test(source.text.slice(Math.max(0, start - 80), start))) return;
  const { semantics } = source;
  const declarator = semantics.parentOf(semantics.references[reference]!.node);
  const alias = declarator?.type === 'VariableDeclarator' ? semantics.bindingOf(declarator.id) : null;
  if (alias?.scope !== semantics.rootScope || alias.declarations.length > 1 || alias.references.length > 0) return;
  imported.set(alias.id, imported.get(namespace)!);
  aliasing.add(reference);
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
  const { source } = reading;
  if (!reading.tables.usesImportMeta) return;
  const { semantics } = source;
  if (!/\brequire\s*=\s*(?:\w+\.)?createRequire\(import\.meta\.(?:url|filename)\)/.test(source.text)) return;
  for (const { node } of semantics.rootScope.find('require')?.references ?? []) {
    const call = semantics.parentOf(node);
    if (call?.type === 'CallExpression' && call.callee === node) readRequire(reading, call);
  }
}

function readAugmentation(reading: Reading, row: ImportRow): void {
  const block = nodeOf(reading, row) as NodeOfType<'TSModuleDeclaration'>;
  const request = addRequest(reading, row.specifier, 'augment', block.id);
  const scope = block.body && reading.source.semantics.scopeOf(block.body);
  const adds = scope?.kind === 'tsModule' ? scope.bindings.map(({ name }) => name) : [];
  Object.assign(reading.requests[request]!, { typeOnly: true, adds });
}

/** The parser lists no `import('x').T`, and the tree is worth building only if the text may hold one. */
function mayImportTypes({ source, tables }: Reading, dynamic: ReadonlySet<number>): boolean {
  for (const { index } of source.text.matchAll(/import\s*\(/g)) {
    if (!dynamic.has(index) && !tables.isInComment(index)) return true;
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
