import { type NodeOfType, walk } from '../../syntax/nodes.ts';
import type { ImportRow } from '../../syntax/tables.ts';
import { searchFor } from '../../text/search.ts';
import { extend, record, trailFrom } from './follow.ts';
import { addRequest, type Reading, stringValue } from './reading.ts';

const MOCKING =
  '(?:vi|vitest|jest)\\s*\\.(?:mock|doMock|unmock|doUnmock|dontMock|setMock|(?:import|require)(?:Actual|Mock)|' +
  'createMockFromModule|genMockFromModule|unstable_mockModule|unstable_unmockModule)';
/** Functions whose first argument is a specifier. */
export const MENTIONING: string = `(?:${MOCKING}|mock\\.module|require\\.resolve|import\\.meta\\.resolve)`;

const CALLERS = new Set(['vi', 'vitest', 'jest', 'mock']);
const CALLEE = new RegExp(`^${MENTIONING}$`);
const MAY_MENTION = new RegExp(`${MENTIONING}|import\\.meta\\.url`);

/** Reads the places where code names a file without importing it. */
export function readMentions(reading: Reading, free: readonly string[]): void {
  const { source, tables, importRows } = reading;
  const isCaller = (name: string): boolean => CALLERS.has(name);
  const importsCaller = ({ binding }: ImportRow): boolean => binding !== -1 && isCaller(tables.nameOf(binding));
  const { usesImportMeta, usesRequire } = tables;
  const mayCall = usesImportMeta || usesRequire || free.some(isCaller) || importRows.some(importsCaller);
  if (!mayCall || !MAY_MENTION.test(source.text)) return;
  walk(source.program, (node) => {
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return;
    const [first, second] = node.arguments;
    const specifier = stringValue(first);
    if (specifier === undefined) return;
    const url =
      node.type === 'NewExpression' && isUrlOfFile(reading, node) && !/^(?:[a-z][\w+.-]*:|\/)/i.test(specifier);
    if (!url && (node.callee.end - node.callee.start > 60 || !CALLEE.test(source.textOf(node.callee)))) return;
    const request = reading.requests[addRequest(reading, specifier, 'mention', first!)]!;
    if (url && second) request.url = true;
  });
}

function isUrlOfFile({ source }: Reading, { callee, arguments: [, base] }: NodeOfType<'NewExpression'>): boolean {
  return source.textOf(callee) === 'URL' && !!base && source.textOf(base) === 'import.meta.url';
}

const REFERENCE = /^\/\s*<reference\s+path\s*=\s*(['"])(.*?)\1/d;
const IMPORT_TYPE = /@\w+\s+\{[^@]*/g;
const IMPORT_CALL = /\bimport\((['"])(.*?)\1\)(?:\.([\w$]+))?/dg;
const IMPORT_TAG = /@import\s([^@'"]*?)\sfrom\s*(['"])(.*?)\2/dg;
const TYPEDEF = /@(?:typedef|callback)\b/g;

/** Reads `/// <reference path>`, and the types that JSDoc comments import. Gives those that they declare. */
export function readComments(reading: Reading): string[] {
  const { source } = reading;
  const documented: string[] = [];
  const readsJsDoc = source.dialect === 'jsx' || source.scripts !== undefined;
  if (!(readsJsDoc && mayHaveTypeTags(source.text)) && !source.text.includes('<reference')) return documented;
  for (const { type, value, start } of source.comments) {
    const mention = (match: RegExpMatchArray, group: number, shift = 0): number => {
      const [from, to] = match.indices![group]!.map((index) => start + 2 + shift + index);
      const request = addRequest(reading, match[group]!, 'mention', { start: from! - 1, end: to! + 1 });
      reading.requests[request]!.typeOnly = true;
      return request;
    };
    const use = (request: number, name: string | undefined, index: number): void => {
      const range = { start: start + 2 + index, end: start + 2 + index + (name?.length ?? 0) };
      const trail = trailFrom(reading, request);
      record(name === undefined ? trail : extend(trail, name, range), 'type', range);
    };
    const reference = type === 'Line' && REFERENCE.exec(value);
    if (reference) reading.requests[mention(reference, 2)]!.url = true;
    if (type === 'Line' || !value.startsWith('*') || !readsJsDoc) continue;

    for (const tag of value.matchAll(IMPORT_TYPE)) {
      for (const call of tag[0].matchAll(IMPORT_CALL)) {
        use(mention(call, 2, tag.index), call[3], tag.index + (call.indices![3]?.[0] ?? call.index));
      }
    }
    for (const tag of value.matchAll(IMPORT_TAG)) {
      const request = mention(tag, 3);
      const [clause, at] = [tag[1]!, tag.indices![1]![0]];
      if (!clause.trimStart().startsWith('{')) use(request, clause.includes('* as') ? undefined : 'default', at);
      for (const name of clause.matchAll(/[{,][\s*]*(?:type\s+)?([\w$]+)/dg))
        use(request, name[1], at + name.indices![1]![0]);
    }
    for (const tag of value.matchAll(TYPEDEF)) documented.push(nameAfterType(value.slice(tag.index + tag[0].length)));
  }
  return documented;
}

const TYPE_TAGS = ['@typedef', '@callback', '@import'].map(searchFor);
const hasImportCall = searchFor('import(');

function mayHaveTypeTags(text: string): boolean {
  return TYPE_TAGS.some((isIn) => isIn(text)) || (hasImportCall(text) && /@\w+\s+\{[^@]*?\bimport\(/.test(text));
}

/** The name in ` {{ a: string }} Name`. */
function nameAfterType(text: string): string {
  let depth = 0;
  for (const [token] of text.matchAll(/[{}]|[\p{ID_Continue}$]+/gu)) {
    if (token === '{' || token === '}') depth += token === '{' ? 1 : -1;
    else if (depth === 0) return token;
  }
  return '';
}
