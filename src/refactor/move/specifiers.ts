import type { Editor } from '../../edit/editor.ts';
import { baseNameOf, folderOf } from '../../modules/resolve/paths.ts';
import { outline } from '../../modules/summarize.ts';
import { type Node, walk } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { contains } from '../../text/ranges.ts';
import { type Passage, rebased, type Relocation, specifierAfter } from './relocation.ts';

/** Code that may name files in other ways than by a plain specifier. */
export const COMPUTED_PATH: RegExp =
  /import\.meta\.glob|require\.context|(?:import|require|URL)\(\s*(?:\/\*[^]*?\*\/\s*)*(?:`|['"][^'"\n]*['"]\s*\+)/;

/** Replaces the text between a specifier's quotes. */
export function writeSpecifier(editor: Editor, range: Range, specifier: string): void {
  const quote = editor.source.text[range.start - 1]!;
  const escaped = specifier.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`);
  if (escaped !== editor.source.textOf(range)) editor.replaceRange(range, escaped);
}

/** Makes the specifiers of a file, or of some parts of it, mean what they did. */
export function updateSpecifiers(
  editor: Editor,
  relocation: Relocation,
  importer: Passage,
  parts?: readonly Node[],
): void {
  const { source } = editor;
  for (const request of outline(source).requests) {
    if (parts && !parts.some((part) => contains(part, request))) continue;
    const specifier = specifierAfter(relocation, request, importer);
    if (specifier !== request.specifier) writeSpecifier(editor, request, specifier);
  }
  if (relocation.isPast || !COMPUTED_PATH.test(source.text)) return;
  const folders = { from: folderOf(importer.from), to: folderOf(importer.to) };
  for (const part of parts ?? [source.program]) {
    for (const range of fixedFoldersIn(source, part))
      writePrefix(editor, range, rebased(relocation, source.textOf(range), folders));
  }
}

function writePrefix(editor: Editor, range: Range, prefix: string): void {
  if (prefix !== editor.source.textOf(range)) editor.replaceRange(range, prefix);
}

/** The `./pages/` of `` import(`./pages/${name}.js`) `` and of `import.meta.glob('./pages/*.js')`. */
function fixedFoldersIn(source: Source, root: Node): Range[] {
  const ranges: Range[] = [];
  const add = (literal: Node | null | undefined, whole = false): void => {
    const pattern = whole ? /^['"`](\.[^'"`$]*)/d : /^['"`]!?(\.\.?\/(?:[^'"`$*{[(?]*\/)?)/d;
    const [start, end] = (literal && pattern.exec(source.textOf(literal))?.indices![1]) ?? [];
    if (start !== undefined) ranges.push({ start: literal!.start + start, end: literal!.start + end! });
  };
  const addIfComputed = (argument: Node | undefined): void => {
    if (
      argument?.type === 'BinaryExpression' ||
      (argument?.type === 'TemplateLiteral' && argument.expressions.length > 0)
    )
      add(argument);
  };
  walk(root, (node) => {
    if (node.type === 'ImportExpression') return addIfComputed(node.source);
    if ((node.type !== 'CallExpression' && node.type !== 'NewExpression') || node.callee.end - node.callee.start > 30)
      return;
    const [callee, [first, second]] = [source.textOf(node.callee), node.arguments];
    if (callee === 'require' || (callee === 'URL' && second && source.textOf(second) === 'import.meta.url'))
      addIfComputed(first);
    else if (callee === 'require.context') add(first, true);
    else if (callee.startsWith('import.meta.glob'))
      for (const glob of first?.type === 'ArrayExpression' ? first.elements : [first]) add(glob);
  });
  return ranges;
}

/** What to call a module in code: `fees`, for `lib/fees.ts` and for `lib/fees/index.js`. */
export function stemOf(path: string): string {
  return baseNameOf(path.replace(/(?:\/index)?(?:\.\w+)+$/, ''));
}
