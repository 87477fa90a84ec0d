import type { Range } from '../text/edits.ts';
import type { Dialect } from './languages.ts';

/** One script inside a `.vue`, `.svelte` or `.astro` file. */
export interface Script extends Range {
  /** The attributes of its tag, such as `setup` or `lang`. Astro's front matter has none. */
  attributes: Readonly<Record<string, string>>;
}

export interface Component {
  scripts: Script[];
  dialect: Dialect;
  /** The file with everything but its scripts blanked out, so that offsets in it are offsets in the file. */
  code: string;
}

const FRONT_MATTER = /^((?:\s|<!--[^]*?-->)*---[^\S\r\n]*\r?\n)([^]*?)^[ \t]*---[^\S\r\n]*(?:$|(?=<))/my;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;
/** Where something starts that is not plain text: a comment, a tag, or an expression. */
const MARK = /<!--|<(\/?)([a-z][^\s/>]*)|\{/gi;
const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\x60(?:[^\x60\\]|\\[^])*\x60`;
const IN_EXPRESSION = new RegExp(String.raw`${STRING}|\/\*[^]*?\*\/|\s\/\/.*|[{}]`, 'g');
const OPENS_WITH_STRING = new RegExp(String.raw`\{\s*(?:${STRING}|\/\*[^]*?\*\/)`, 'y');
const IN_TAG = /=\s*(?:"[^"]*"|'[^']*')|[{>]/g;
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

type Framework = 'vue' | 'svelte' | 'astro';

export function readComponent(path: string, text: string): Component {
  const framework = path.slice(path.lastIndexOf('.') + 1) as Framework;
  const astro = framework === 'astro';
  const scripts: Script[] = [];
  const front = astro ? new RegExp(FRONT_MATTER).exec(text) : null;
  if (front) scripts.push({ start: front[1]!.length, end: front[1]!.length + front[2]!.length, attributes: {} });
  scripts.push(...scriptTags(text, front?.[0].length ?? 0, framework));

  const languages = new Set(scripts.map(({ attributes }) => attributes['lang']));
  const typed =
    astro ||
    languages.has('ts') ||
    languages.has('typescript') ||
    scripts.some(({ attributes }) => attributes['type']?.endsWith('typescript'));
  let code = '';
  for (const { start, end } of scripts) code += blank(start - code.length) + text.slice(start, end);
  return {
    scripts,
    dialect: languages.has('tsx') ? 'tsx' : typed ? 'ts' : 'jsx',
    code: code + blank(text.length - code.length),
  };
}

/** Opens with a line break, which ends the last statement or line comment of the script before it. */
function blank(length: number): string {
  return length === 0 ? '' : '\n'.padEnd(length);
}

/** In Vue and Svelte only a script at the top level is the component's. Astro bundles one wherever it stands. */
function scriptTags(text: string, from: number, framework: Framework): Script[] {
  const scripts: Script[] = [];
  const open: string[] = [];
  for (let at = from, mark = find(MARK, text, at); mark; mark = find(MARK, text, at)) {
    const [whole, closing, name] = mark;
    if (whole === '<!--') at = after('-->', text, mark.index);
    else if (name === undefined) {
      at = endOfBraces(text, mark.index, framework);
      if (framework === 'svelte' && text[mark.index + 1] === '#') open.push('{');
      if (framework === 'svelte' && /^\{\/\w/.test(text.slice(mark.index, at))) close(open, '{');
    } else {
      at = endOfTag(text, mark.index + whole.length, framework);
      const rest = text.slice(mark.index + whole.length, at - 1);
      if (closing) close(open, name);
      if (closing || rest.endsWith('/') || VOID.test(name)) continue;
      const attributes = Object.fromEntries(
        [...rest.matchAll(ATTRIBUTE)].map(([, key, a, b, c]) => [key!, a ?? b ?? c ?? '']),
      );
      // Of Vue's blocks, only a template in HTML holds markup.
      const isBlock =
        framework === 'vue' && open.length === 0 && (name !== 'template' || (attributes['lang'] ?? 'html') !== 'html');
      if (name !== 'script' && name !== 'style' && !isBlock && !(framework === 'astro' && 'is:raw' in attributes)) {
        if (framework !== 'vue' || name === 'template') open.push(name);
        continue;
      }
      const end = find(new RegExp(`</${name.replace(/\W/g, '\\$&')}\\s*>`, 'g'), text, at)?.index;
      if (end === undefined) continue;
      const isOwn = framework === 'astro' ? Object.keys(attributes).length === 0 : open.length === 0;
      if (name === 'script' && isOwn && holdsModuleCode(attributes)) scripts.push({ start: at, end, attributes });
      at = after('>', text, end);
    }
  }
  return scripts;
}

function find(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

function after(ending: string, text: string, from: number): number {
  const index = text.indexOf(ending, from);
  return index === -1 ? text.length : index + ending.length;
}

/** Closing an element closes those that were left open inside it. */
function close(open: string[], name: string): void {
  if (open.includes(name)) open.length = open.lastIndexOf(name);
}

function endOfTag(text: string, from: number, framework: Framework): number {
  for (let at = from, token = find(IN_TAG, text, at); token; token = find(IN_TAG, text, at)) {
    at = token.index + token[0].length;
    if (token[0] === '>') return at;
    if (token[0] === '{' && framework !== 'vue') at = endOfBraces(text, token.index, 'svelte');
  }
  return text.length;
}

/** Where markup goes on after a `{`. */
function endOfBraces(text: string, start: number, framework: Framework): number {
  if (framework === 'vue')
    return text[start + 1] === '{' && text.includes('}}', start) ? after('}}', text, start) : start + 1;
  // Astro's expressions hold markup of their own.
  if (framework === 'astro') return start + (find(OPENS_WITH_STRING, text, start)?.[0].length ?? 1);
  let depth = 0;
  for (let token = find(IN_EXPRESSION, text, start); token; token = IN_EXPRESSION.exec(text)) {
    if (token[0] === '{') depth++;
    else if (token[0] === '}' && --depth === 0) return token.index + 1;
  }
  return start + 1;
}

function holdsModuleCode({ lang = 'js', type = 'module' }: Record<string, string>): boolean {
  return (
    /^(?:[jt]sx?|typescript|javascript)$/.test(lang) &&
    /^(?:module|(?:text|application)\/(?:java|type)script)$/.test(type)
  );
}
