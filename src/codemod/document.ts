import { readFileSync } from 'node:fs';
import type { KeyPath } from '../pattern/pattern-error.ts';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import type { Node, NodeOfType } from '../syntax/nodes.ts';
import { type DecodedText, decodeText } from '../text/encoding.ts';
import { Lines } from '../text/lines.ts';

/** A config or codemod file. */
export interface DocumentFile {
  /** Where it is on disk. */
  path: string;
  /** What messages call it. */
  name: string;
}

/** Something wrong with one value of a document. */
export interface Flaw {
  message: string;
  keys: KeyPath;
  /** Whether the key itself is at fault, or else how far into its text the fault lies. */
  at?: 'key' | number;
  hint?: string | undefined;
}

export function isDataFile(path: string): boolean {
  return /\.(?:ya?ml|json)$/i.test(path);
}

export function isModuleFile(path: string): boolean {
  return /\.[cm]?[jt]sx?$/i.test(path) && !/\.d\.[cm]?ts$/.test(path);
}

export function readDocument(file: DocumentFile): string {
  let decoded: DecodedText;
  try {
    decoded = decodeText(readFileSync(file.path));
  } catch (error) {
    throw new RegraftError(`${file.name} cannot be read: ${messageOf(error)}`);
  }
  const { text, encoding } = decoded;
  const guessed = encoding === 'bytes' ? offsetOfGuess(file, text) : -1;
  if (guessed === -1) return text;
  throw new RegraftError(
    `${placeIn(file, text, guessed)}: the file is not UTF-8, so what this character stands for is not known`,
    'Save the file as UTF-8.',
  );
}

/** A byte of an unknown code page does no harm in a comment or a message. Anywhere else it could end up in code. */
function offsetOfGuess({ path }: DocumentFile, text: string): number {
  const comments = /\.ya?ml$/i.test(path) ? /(?<=^|\s)#.*/gm : /(?<=^|\s)(?:\/\/.*|\/\*[^]*?\*\/)/gm;
  const blank = (part: string): string => ' '.repeat(part.length);
  const rest = text.replace(/^[ \t-]*"?(?:message|description)"?:.*/gm, blank).replace(comments, blank);
  return rest.search(/[\u0080-\u00ff]/);
}

/** Reads YAML, and JSON as the YAML that it is. No tag runs code. */
export async function parseData(file: DocumentFile, text: string): Promise<unknown> {
  const document = await yamlDocument(file, text);
  const [error] = document.errors;
  if (error) {
    throw new RegraftError(`${placeIn(file, text, error.pos[0])}: ${error.message}`, likelyCause(file, text));
  }
  // `match: !$X` would otherwise be read as an empty value with a tag.
  const tag = document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (tag)
    throw new RegraftError(
      `${placeIn(file, text, tag.pos[0])}: YAML reads a leading \`!\` as a tag`,
      'Put the code in quotes.',
    );
  try {
    return document.toJS();
  } catch (thrown) {
    throw new RegraftError(`${file.name}: ${messageOf(thrown)}`);
  }
}

/** The first two come of copying from a web page, and YAML's own messages give no clue to them. */
function likelyCause(file: DocumentFile, text: string): string | undefined {
  const unbreakable = /(?<=^[ -]*|:)\u00a0/m.exec(text);
  if (unbreakable) return `${placeIn(file, text, unbreakable.index)} is a no-break space. Type a plain one.`;
  if (/^```/m.test(text)) return 'Remove the lines that start with ```: they belong to Markdown.';
  if (file.path.endsWith('.json')) return undefined;
  if (/^ *\t/m.test(text)) return 'YAML is indented with spaces, not tabs.';
  return 'Code that holds `: ` or ` #`, or opens with a symbol, must be quoted or follow `|`.';
}

export async function yamlDocument(file: DocumentFile, text: string): Promise<import('yaml').Document.Parsed> {
  const { parseDocument } = await import('yaml');
  const json = file.path.endsWith('.json');
  // Both replacements keep every offset. YAML knows neither a lone CR nor the comments of JSON with comments.
  const lines = text.replace(/\r(?!\n)/g, '\n');
  const plain = json
    ? lines.replace(/"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[^]*?\*\/|\t/g, (part) =>
        part[0] === '"' ? part : part.replace(/./g, ' '),
      )
    : lines;
  return parseDocument(plain, { prettyErrors: false, logLevel: 'error' });
}

/** An error that names the file and the place of a flaw. */
export async function flawError(file: DocumentFile | string, flaw: Flaw): Promise<RegraftError> {
  const keys = flaw.keys
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
    .join('')
    .replace(/^\./, '');
  const place = typeof file === 'string' ? file : await placeOfFlaw(file, flaw);
  return new RegraftError(`${place}: ${keys && `${keys}: `}${flaw.message}`, flaw.hint);
}

async function placeOfFlaw(file: DocumentFile, flaw: Flaw): Promise<string> {
  const text = readDocument(file);
  const offset = isDataFile(file.path) ? await offsetInData(file, text, flaw) : await offsetInModule(file, text, flaw);
  return offset === undefined ? file.name : placeIn(file, text, offset);
}

async function offsetInData(file: DocumentFile, text: string, { keys, at }: Flaw): Promise<number | undefined> {
  const [document, { isMap, isNode, isScalar }] = await Promise.all([yamlDocument(file, text), import('yaml')]);
  const owner = document.getIn(keys.slice(0, -1), true);
  if (at === 'key' && isMap(owner)) {
    const key = owner.items.find((pair) => isScalar(pair.key) && String(pair.key.value) === keys.at(-1))?.key;
    if (isNode(key)) return key.range?.[0];
  }
  for (let length = keys.length; length >= 0; length--) {
    const node = document.getIn(keys.slice(0, length), true);
    if (!isNode(node) || !node.range) continue;
    if (typeof at !== 'number' || !isScalar(node) || typeof node.value !== 'string') return node.range[0];
    const lineStart = node.value.lastIndexOf('\n', Math.max(0, at - 1)) + 1;
    const found = text.indexOf(node.value.slice(lineStart).split('\n')[0]!, node.range[0]);
    return found === -1 || found > node.range[1] ? node.range[0] : found + at - lineStart;
  }
  return undefined;
}

/** Follows the keys through the object that a module spells out, as far as it does. */
async function offsetInModule(file: DocumentFile, text: string, { keys }: Flaw): Promise<number | undefined> {
  const [{ Source }, { walk }] = await Promise.all([import('../syntax/source.ts'), import('../syntax/nodes.ts')]);
  let [best, depth]: [number | undefined, number] = [undefined, 0];
  walk(new Source(file.name, text, { analyze: false }).program, (root) => {
    let node: Node | null | undefined = root;
    for (const [index, key] of keys.entries()) {
      if (node?.type === 'Property') node = node.value;
      if (node?.type === 'ArrayExpression' && typeof key === 'number') node = node.elements[key];
      else node = propertyOf(node, String(key));
      if (!node) return;
      if (index + 1 > depth) [best, depth] = [node.start, index + 1];
    }
  });
  return best;
}

/** The property of an object literal that has this name. */
export function propertyOf(node: Node | null | undefined, name: string): NodeOfType<'Property'> | undefined {
  if (node?.type !== 'ObjectExpression') return undefined;
  return node.properties
    .filter((each) => each.type === 'Property')
    .find(({ key }) => (key.type === 'Identifier' ? key.name : key.type === 'Literal' && key.value) === name);
}

function placeIn({ name }: DocumentFile, text: string, offset: number): string {
  const { line, column } = new Lines(text).position(offset);
  return `${name}:${line}:${column}`;
}
