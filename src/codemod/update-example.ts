import { readFileSync, writeFileSync } from 'node:fs';
import { isMap, isNode as isYamlNode, isScalar, stringify } from 'yaml';
import { type Node, walk } from '../syntax/nodes.ts';
import { Source } from '../syntax/source.ts';
import { applyEdits, type TextEdit } from '../text/edits.ts';
import { decodeText, encodeText } from '../text/encoding.ts';
import type { Example } from './codemod.ts';
import { type DocumentFile, isDataFile, propertyOf, yamlDocument } from './document.ts';

type After = NonNullable<Example['after']>;

/** Writes an example's `after` into its codemod's file, and changes nothing else. False if the file does not spell it out. */
export async function updateExample(file: DocumentFile, index: number, after: After): Promise<boolean> {
  const { text, encoding } = decodeText(readFileSync(file.path));
  const edit = isDataFile(file.path) ? await dataEdit(file, text, index, after) : moduleEdit(file, text, index, after);
  if (!edit) return false;
  const inserted = text.includes('\r\n') ? edit.text.replaceAll('\n', '\r\n') : edit.text;
  writeFileSync(file.path, encodeText(applyEdits(text, [{ ...edit, text: inserted }]), encoding));
  return true;
}

async function dataEdit(file: DocumentFile, text: string, index: number, after: After): Promise<TextEdit | undefined> {
  const example = (await yamlDocument(file, text)).getIn(['examples', index], true);
  if (!isMap(example)) return undefined;
  const pairOf = (name: string) => example.items.find(({ key }) => isScalar(key) && key.value === name);
  const [old, before] = [pairOf('after'), pairOf('before')];
  const { key, value } = old ?? before ?? {};
  if (!isYamlNode(key) || !isYamlNode(value) || !key.range || !value.range) return undefined;
  const start = key.range[0];
  const end = start + text.slice(start, value.range[1]).trimEnd().length;
  const indent = `\n${' '.repeat(start - text.lastIndexOf('\n', start) - 1)}`;
  const pair = example.flow
    ? `"after": ${JSON.stringify(after)}`
    : stringify({ after }, { lineWidth: 0, blockQuote: 'literal' })
        .trimEnd()
        .replace(/\n(?=.)/g, indent);
  if (old) return { start, end, text: pair };
  const at = example.flow ? end : end + /.*/.exec(text.slice(end))![0].length;
  return { start: at, end: at, text: (example.flow ? ', ' : indent) + pair };
}

function moduleEdit(file: DocumentFile, text: string, index: number, after: After): TextEdit | undefined {
  const lists: Node[] = [];
  walk(new Source(file.name, text, { analyze: false }).program, (node) => {
    const list = propertyOf(node, 'examples')?.value;
    if (list) lists.push(list);
  });
  const [list, another] = lists;
  if (another || list?.type !== 'ArrayExpression' || list.elements.some((each) => each?.type !== 'ObjectExpression'))
    return undefined;
  const [old, before] = ['after', 'before'].map((name) => propertyOf(list.elements[index], name));
  const literal = JSON.stringify(after);
  if (old) return { start: old.start, end: old.end, text: `after: ${literal}` };
  return before && { start: before.end, end: before.end, text: `, after: ${literal}` };
}
