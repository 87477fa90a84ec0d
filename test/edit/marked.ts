import { chai, expect } from 'vitest';
import type { Code } from '../../src/edit/code.ts';
import { Editor } from '../../src/edit/editor.ts';
import { extentOf } from '../../src/edit/extent.ts';
import { childrenOf, type Node, walk } from '../../src/syntax/nodes.ts';
import { Source } from '../../src/syntax/source.ts';

chai.config.truncateThreshold = 0;

export interface Marked {
  editor: Editor;
  source: Source;
  /** The nodes in each «…» and in each ‹…›, in the order in which the marks open. */
  targets: Node[][];
  captures: Node[][];
  /** The first node of the first target. */
  node: Node;
  /** Code in which `$0`, `$1`… stand for the captures and `$$` for the first target. */
  code(template: string): Code;
}

/** Parses a text in which «…» and ‹…› mark nodes, or runs of them. */
export function marked(text: string, path = 'a.tsx'): Marked {
  const ranges: { mark: string; start: number; end: number }[] = [];
  const open: typeof ranges = [];
  let plain = '';
  for (const character of text) {
    if ('«‹'.includes(character)) open.push(ranges[ranges.push({ mark: character, start: plain.length, end: 0 }) - 1]!);
    else if ('»›'.includes(character)) open.pop()!.end = plain.length;
    else plain += character;
  }
  const source = new Source(path, plain);
  expect(source.problem).toBeUndefined();
  const nodesOf = (mark: string) =>
    ranges.filter((range) => range.mark === mark).map((range) => nodesIn(source, range));
  const [targets, captures] = [nodesOf('«'), nodesOf('‹')];
  const code = (template: string): Code =>
    template
      .split(/\$(\d|\$)/)
      .map((part, index) => (index % 2 === 0 ? part : { nodes: part === '$' ? targets[0]! : captures[Number(part)]! }));
  return { editor: new Editor(source), source, targets, captures, node: targets[0]?.[0] as Node, code };
}

/** The innermost node with just this range, or else the siblings that fill it. */
function nodesIn(source: Source, { start, end }: { start: number; end: number }): Node[] {
  let found: Node[] = [];
  walk(source.program, (parent) => {
    const inside = childrenOf(parent).filter(
      (child) =>
        extentOf(source, child).start >= start && extentOf(source, child).end <= end && child.end > child.start,
    );
    if (
      inside.length === 0 ||
      extentOf(source, inside[0]!).start !== start ||
      extentOf(source, inside.at(-1)!).end !== end
    )
      return;
    const isShorthand = inside.length > 1 && inside[0]!.start === inside[1]!.start;
    if (
      found.length === 0 ||
      (inside.length === 1 && found[0]!.type === 'ExpressionStatement' && source.text[end - 1] !== ';') ||
      (inside.length > 1 && !isShorthand && /Union|Sequence/.test(parent.type) && found.length > 1)
    )
      found = inside;
  });
  if (found.length === 0 && end > start) throw new Error(`No node is \`${source.text.slice(start, end)}\`.`);
  return found;
}

/** The text after some edits, which must parse. */
export function edited(text: string, edit: (marks: Marked) => void, path = 'a.tsx'): string {
  const marks = marked(text, path);
  edit(marks);
  const result = marks.editor.text();
  expect(new Source(path, result).problem, result).toBeUndefined();
  return result;
}

export function replaced(text: string, template: string, path?: string): string {
  return edited(
    text,
    ({ editor, targets, code }) => targets.forEach((target) => editor.replace(target, code(template))),
    path,
  );
}

export function removed(text: string, path?: string): string {
  return edited(text, ({ editor, targets }) => targets.forEach((target) => editor.remove(target)), path);
}
