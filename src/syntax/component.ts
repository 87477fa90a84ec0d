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

const FRONT_MATTER = /^(\s*---[^\S\r\n]*\r?\n)([^]*?)^---/my;
const TAG = /<!--[^]*?(?:-->|$)|<(\/?)(script|style|template|svelte:head)(?=[\s/>])((?:"[^"]*"|'[^']*'|[^'">])*)>/g;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;

export function readComponent(path: string, text: string): Component {
  const astro = path.endsWith('.astro');
  const scripts: Script[] = [];
  const front = astro ? new RegExp(FRONT_MATTER).exec(text) : null;
  if (front) scripts.push({ start: front[1]!.length, end: front[1]!.length + front[2]!.length, attributes: {} });
  scripts.push(...scriptTags(text, front?.[0].length ?? 0));

  const languages = new Set(scripts.map(({ attributes }) => attributes['lang']));
  const typed = astro || languages.has('ts') || languages.has('typescript');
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

function scriptTags(text: string, from: number): Script[] {
  const scripts: Script[] = [];
  const tags = new RegExp(TAG);
  tags.lastIndex = from;
  let depth = 0;
  for (let tag = tags.exec(text); tag; tag = tags.exec(text)) {
    const [, closing, name, rest = ''] = tag;
    if (name === undefined || rest.endsWith('/')) continue;
    if (name !== 'script' && name !== 'style') depth = Math.max(0, depth + (closing ? -1 : 1));
    else if (!closing) {
      const start = tags.lastIndex;
      const end = text.indexOf(`</${name}`, start);
      if (end === -1) break;
      tags.lastIndex = end;
      const attributes = Object.fromEntries(
        [...rest.matchAll(ATTRIBUTE)].map(([, key, a, b, c]) => [key!, a ?? b ?? c ?? '']),
      );
      if (name === 'script' && depth === 0 && holdsModuleCode(attributes)) scripts.push({ start, end, attributes });
    }
  }
  return scripts;
}

function holdsModuleCode({ lang = 'js', type = 'module', ...others }: Record<string, string>): boolean {
  const inline = 'is:inline' in others || 'define:vars' in others;
  return !inline && /^(?:[jt]sx?|typescript)$/.test(lang) && /^(?:module|text\/(?:java|type)script)$/.test(type);
}
