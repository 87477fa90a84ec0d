import { markupRanges } from '../../names/markup.ts';
import { memoize } from '../../plan/memoize.ts';
import { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';

/** A name in the markup of a component that is, or may be, one of its script's. */
export interface MarkupName extends Range {
  /** As it is written. */
  text: string;
  /**
   * `property` is `{ a }` in an expression. `attribute` is `{a}` in a tag, and `directive` is `:a` or `bind:a` without
   * a value. `unsure` is a name that the markup declares, or one in code that cannot be read.
   */
  form: 'plain' | 'property' | 'attribute' | 'directive' | 'tag' | 'unsure';
}

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const ATTRIBUTE_VALUE = String.raw`"[^"]*"|'[^']*'`;
const VUE_PART = new RegExp(
  String.raw`<!--[^]*?-->|<style\b[^]*?</style|\{\{([^]*?)\}\}|</?([A-Za-z_$][\w$.-]*)((?:${ATTRIBUTE_VALUE}|[^'">])*)>`,
  'dg',
);
const VUE_ATTRIBUTE = new RegExp(String.raw`([^\s=/]+)(?:\s*=\s*(${ATTRIBUTE_VALUE}|\S+))?`, 'dg');
const BRACED_PART =
  /<!--[^]*?-->|<style\b[^]*?<\/style|<\/?([A-Za-z_$][\w$]*)|\b(bind|class|style|use|transition|in|out|animate|let):([\w$]+)|\{|"|>/dg;
const BLOCK = /^\s*(?:#if|:else\s+if|#key|#each|#await|@html|@render|@attach|@debug|\.\.\.)/;
const DECLARING = /^\s*(?:[:/]\w+|#snippet|@const[^=]*=)/;

/** Reads the expressions and tags of a `.vue`, `.svelte` or `.astro` file. Plain text has no names. */
export const markupNames: (source: Source) => readonly MarkupName[] = memoize((source: Source) => {
  const names: MarkupName[] = [];
  const isVue = source.path.endsWith('.vue');
  // Without `setup`, a template sees what the component's options name, and not the script's own names.
  const seesScript = source.scripts && (!isVue || source.scripts.some(({ attributes }) => 'setup' in attributes));
  for (const range of seesScript ? markupRanges(source) : []) (isVue ? readVue : readBraced)(source.text, range, names);
  return names;
});

function readUnsure(text: string, { start, end }: Range, names: MarkupName[]): void {
  for (const { 0: word, index } of text.slice(start, end).matchAll(WORD)) {
    names.push({ start: start + index, end: start + index + word.length, text: word, form: 'unsure' });
  }
}

/** Gives whether the range is code. */
function readCode(text: string, { start, end }: Range, names: MarkupName[]): boolean {
  const code = text.slice(start, end);
  // In Astro, markup may stand in an expression. A Vue handler may be statements.
  for (const [opening, closing] of ['[]', '{}']) {
    const parsed = new Source('markup.tsx', `${opening}${code}\n${closing}`);
    if (parsed.problem) continue;
    for (const { node, name, binding } of parsed.semantics.references) {
      const parent = parsed.semantics.parentOf(node);
      const place = { start: start + node.start - 1, end: start + node.end - 1, text: name };
      const isTag = node.type === 'JSXIdentifier' && parent?.type !== 'JSXMemberExpression';
      if (!binding)
        names.push({
          ...place,
          form: isTag ? 'tag' : parent?.type === 'Property' && parent.shorthand ? 'property' : 'plain',
        });
    }
    for (const { name, declarations } of parsed.semantics.bindings) {
      const at = start + declarations[0]!.start - 1;
      names.push({ start: at, end: at + name.length, text: name, form: 'unsure' });
    }
    return true;
  }
  return false;
}

function readExpression(text: string, range: Range, names: MarkupName[]): void {
  if (!readCode(text, range, names)) readUnsure(text, range, names);
}

function groupOf(match: RegExpMatchArray, group: number, offset: number): Range {
  const [start, end] = match.indices![group]!;
  return { start: offset + start, end: offset + end };
}

function readVue(text: string, range: Range, names: MarkupName[]): void {
  const markup = text.slice(range.start, range.end);
  if (/<template\b[^>]*\slang=["']?(?!html)\w/.test(markup)) return readUnsure(text, range, names);
  for (const part of markup.matchAll(VUE_PART)) {
    if (part[1] !== undefined) readExpression(text, groupOf(part, 1, range.start), names);
    else if (part[2] !== undefined) {
      const { start } = groupOf(part, 2, range.start);
      const [tag] = part[2].split('.') as [string];
      names.push({ start, end: start + tag.length, text: tag, form: tag === part[2] ? 'tag' : 'plain' });
      const offset = groupOf(part, 3, range.start).start;
      for (const attribute of part[3]!.matchAll(VUE_ATTRIBUTE)) readVueAttribute(text, attribute, offset, names);
    } else if (part[0].startsWith('<style')) {
      for (const bound of part[0].matchAll(/v-bind\(\s*(['"]?)(.*?)\1\s*\)/dg)) {
        readExpression(text, groupOf(bound, 2, range.start + part.index), names);
      }
    }
  }
}

function readVueAttribute(text: string, attribute: RegExpMatchArray, offset: number, names: MarkupName[]): void {
  const [, key = '', value] = attribute;
  const keyRange = groupOf(attribute, 1, offset);
  const argument = /\[(.+)\]/d.exec(key);
  if (argument) readExpression(text, groupOf(argument, 1, keyRange.start), names);
  const directive = /^v-[\w-]+/.exec(key)?.[0];
  if (directive)
    names.push({ start: keyRange.start, end: keyRange.start + directive.length, text: directive, form: 'tag' });
  if (value === undefined) {
    const bound = /^(?:v-bind)?:([\w$-]+)(.*)/d.exec(key);
    if (bound)
      names.push({ ...groupOf(bound, 1, keyRange.start), text: bound[1]!, form: bound[2] ? 'unsure' : 'directive' });
    return;
  }
  const quoted = groupOf(attribute, 2, offset);
  const inner = /^['"]/.test(value) ? { start: quoted.start + 1, end: quoted.end - 1 } : quoted;
  if (key === 'v-for') {
    const head = /^[^]*?\s(?:in|of)\s/.exec(text.slice(inner.start, inner.end))?.[0].length ?? 0;
    readUnsure(text, { start: inner.start, end: inner.start + head }, names);
    readExpression(text, { start: inner.start + head, end: inner.end }, names);
  } else if (/^(?:#|v-slot|slot-scope$|generic$)/.test(key)) readUnsure(text, inner, names);
  else if (/^(?:[:@.]|v-)/.test(key)) readExpression(text, inner, names);
  else if (key === 'ref') {
    // With `useTemplateRef('name')` the string is a key, and no variable.
    (text.includes('useTemplateRef') ? readUnsure : readExpression)(text, inner, names);
  }
}

/** Svelte and Astro, whose code stands in braces. */
function readBraced(text: string, { start, end }: Range, names: MarkupName[]): void {
  const parts = new RegExp(BRACED_PART);
  let state: 'text' | 'tag' | 'string' = 'text';
  parts.lastIndex = start;
  for (let part = parts.exec(text); part && part.index < end; part = parts.exec(text)) {
    const [whole, tag, directive, name] = part;
    const next = text[parts.lastIndex];
    if (tag !== undefined && state === 'text') {
      state = 'tag';
      if (next === '.' || /^[^a-z]/.test(tag))
        names.push({ ...groupOf(part, 1, 0), text: tag, form: next === '.' ? 'plain' : 'tag' });
    } else if (whole === '>' && state === 'tag') state = 'text';
    else if (whole === '"' && state !== 'text') state = state === 'tag' ? 'string' : 'tag';
    else if (directive !== undefined && state === 'tag') {
      const isKey = /^(?:bind|class|style|let)$/.test(directive);
      const form = directive === 'let' || (isKey && next === '|') ? 'unsure' : isKey ? 'directive' : 'plain';
      if (!isKey || (next !== '=' && next !== '-')) names.push({ ...groupOf(part, 3, 0), text: name!, form });
    } else if (whole === '{') {
      const count = names.length;
      const closing = readBraces(text, { start: parts.lastIndex, end }, names);
      const only = names.length === count + 1 ? names[count]! : undefined;
      const isAlone = only?.start === part.index + 1 && only.end === closing;
      if (/\blet:[\w$]+=$/.test(text.slice(Math.max(start, part.index - 60), part.index))) {
        readUnsure(text, { start: part.index, end: closing }, names);
      } else if (isAlone && state === 'tag' && /\s/.test(text[part.index - 1]!)) only.form = 'attribute';
      parts.lastIndex = closing + 1;
    }
  }
}

/** A `}` may lie in a string, so the end is the first one before which there is code. Gives its offset. */
function readBraces(text: string, { start, end }: Range, names: MarkupName[]): number {
  let [depth, tries] = [0, 0];
  for (let at = start; at < end && tries < 8; at++) {
    if (text[at] === '{') depth++;
    if (text[at] !== '}' || depth-- > 0) continue;
    tries++;
    const content = text.slice(start, at);
    const block = BLOCK.exec(content)?.[0];
    const declaring = block === undefined ? DECLARING.exec(content)?.[0] : undefined;
    if (declaring !== undefined && !declaring.endsWith('=')) {
      readUnsure(text, { start: start + declaring.length, end: at }, names);
      return at;
    }
    const tail = /#each|#await/.test(block ?? '') ? content.search(/\s(?:as|then|catch)\b/) : -1;
    const code = { start: start + (block ?? declaring ?? '').length, end: tail === -1 ? at : start + tail };
    if (!readCode(text, code, names)) continue;
    if (declaring !== undefined) readUnsure(text, { start, end: code.start }, names);
    readUnsure(text, { start: code.end, end: at }, names);
    return at;
  }
  readUnsure(text, { start, end }, names);
  return end;
}
