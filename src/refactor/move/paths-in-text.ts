import { baseNameOf, folderOf, isRelative, joinPath } from '../../modules/resolve/paths.ts';
import type { Range, TextEdit } from '../../text/edits.ts';
import { type Passage, rebased, type Relocation } from './relocation.ts';

export type Moves = Pick<Relocation, 'files' | 'folder' | 'before'>;

const JSON_TOKEN = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\]|\\.)*"(\s*:)?|[{}[\]]/g;
const PACKAGE_FIELDS =
  /^(?:main|module|browser|types|typings|source|svelte|style|unpkg|jsdelivr|bin|exports|imports|files|sideEffects|workspaces)$/;
const TSCONFIG_FIELDS =
  /^(?:extends|files|include|exclude|references|compilerOptions\.(?:baseUrl|paths|rootDirs?|outDir|typeRoots))$/;
/** In these, what does not start with a dot is the name of a package. */
const MAY_NAME_PACKAGES = /^(?:extends|exports|imports)$/;
const LINK = /(?<=['"(])\.\.?\/[^'"()\s?#]+/g;

export function isConfigPath(path: string): boolean {
  return /(?:^|\/)(?:package|[jt]sconfig(?:\.[^/]+)?)\.json$/.test(path);
}

export function isLinkingPath(path: string): boolean {
  return /\.(?:html?|mdx|css|s[ac]ss|less)$/.test(path);
}

/** Edits the paths in a `package.json` or a `tsconfig.json`, so that entry points and aliases stay what they are. */
export function editsOfConfig(moves: Moves, text: string, config: Passage): TextEdit[] {
  const isPackage = baseNameOf(config.from) === 'package.json';
  const folders = { from: folderOf(config.from), to: folderOf(config.to) };
  const baseUrl = moves.before.resolver.tsconfigs.of(joinPath(folders.from, 'index.ts'))?.baseUrl;
  const bases =
    baseUrl === undefined
      ? folders
      : { from: baseUrl, to: joinPath('', rebased(moves, baseUrl || '.', { from: '', to: '' })) };
  const edits: TextEdit[] = [];
  const keys: string[] = [];
  for (const { 0: token, 1: colon, index } of text.matchAll(JSON_TOKEN)) {
    if (token === '{' || token === '[') keys.push('');
    else if (token === '}' || token === ']') keys.pop();
    else if (colon) keys[keys.length - 1] = token.slice(1, token.lastIndexOf('"'));
    else if (token[0] === '"') {
      const field = keys[0] === 'compilerOptions' ? `${keys[0]}.${keys[1]}` : (keys[0] ?? '');
      if (!(isPackage ? PACKAGE_FIELDS : TSCONFIG_FIELDS).test(field)) continue;
      const value = token.slice(1, -1);
      // Of a pattern, only the folders before its first wildcard are a path.
      const path = /[*?{]/.test(value) ? /^(?:[^*?{]*\/)?/.exec(value)![0] : value;
      if (/^$|^[/!$]|\\/.test(path) || (MAY_NAME_PACKAGES.test(field) && !isRelative(path))) continue;
      const written = rebased(moves, path, field.endsWith('.paths') ? bases : folders);
      if (written !== path) edits.push({ start: index + 1, end: index + 1 + path.length, text: written });
    }
  }
  return edits;
}

/** Edits the relative links to files of the repository in markup and style sheets, such as `src="./logo.svg"`. */
export function editsOfLinks(moves: Moves, text: string, ranges: readonly Range[], file: Passage): TextEdit[] {
  const folders = { from: folderOf(file.from), to: folderOf(file.to) };
  return ranges.flatMap(({ start, end }) =>
    [...text.slice(start, end).matchAll(LINK)].flatMap(({ 0: link, index }) => {
      const path = joinPath(folders.from, link);
      const found = moves.before.snapshot.has(path) ? path : moves.before.resolver.findFile(path)?.path;
      // A link without an extension follows its file only if that keeps its name.
      const to = found === undefined ? undefined : moves.files.get(found);
      const isExact =
        to === undefined ||
        found === path ||
        baseNameOf(to) !== baseNameOf(found!) ||
        folderOf(found!) !== folderOf(path);
      const files = isExact ? moves.files : new Map([[path, joinPath(folderOf(to), baseNameOf(path))]]);
      const written = found === undefined ? link : rebased({ ...moves, files }, link, folders);
      return written === link ? [] : { start: start + index, end: start + index + link.length, text: written };
    }),
  );
}
