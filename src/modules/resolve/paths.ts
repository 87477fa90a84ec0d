// Paths here start at the repository's root, which is ''. Those that leave it start with `..`.

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function baseNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function joinPath(folder: string, relative: string): string {
  let path = folder;
  let at = relative.startsWith('./') ? 2 : 0;
  for (; relative.startsWith('../', at) && path !== '' && !path.endsWith('..'); at += 3) path = folderOf(path);
  // Nearly every specifier is now a plain path, which need not be taken apart.
  const rest = relative.slice(at);
  if (!/(?:^|\/)\.{0,2}(?:\/|$)/.test(rest)) return path === '' ? rest : `${path}/${rest}`;
  for (const part of rest.split('/')) {
    if (part === '' || part === '.') continue;
    if (part === '..' && path !== '' && baseNameOf(path) !== '..') path = folderOf(path);
    else path = path === '' ? part : `${path}/${part}`;
  }
  return path;
}

/** The way from a folder to a path, starting with `./` or `../`. */
export function relativePath(folder: string, path: string): string {
  const [from, to] = [folder === '' ? [] : folder.split('/'), path === '' ? [] : path.split('/')];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const up = shared === from.length ? ['.'] : Array<string>(from.length - shared).fill('..');
  return [...up, ...to.slice(shared)].join('/');
}

/** The rest of a path below a folder, if it is there. */
export function pathWithin(folder: string, path: string): string | undefined {
  if (folder === '') return path;
  if (path === folder) return '';
  return path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : undefined;
}

/** A folder, then each one above it. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  while (folder !== '') folders.push((folder = folderOf(folder)));
  return folders;
}

export function isRelative(specifier: string): boolean {
  return specifier.startsWith('./') || specifier.startsWith('../') || specifier === '.' || specifier === '..';
}

/** Whether no snapshot could hold this path. */
export function isBeyondRepository(path: string): boolean {
  return /^\.\.(?:\/|$)|(?:^|\/)node_modules(?:\/|$)/.test(path);
}

/** `@scope/name` or `name`, from a specifier that may go on into the package. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** What the one `*` of a pattern stands for in a text; '' if there is none and the two are equal. */
export function matchStar(pattern: string, text: string): string | undefined {
  const star = pattern.indexOf('*');
  if (star === -1) return pattern === text ? '' : undefined;
  const suffix = pattern.slice(star + 1);
  const fits = text.length >= pattern.length - 1 && text.startsWith(pattern.slice(0, star)) && text.endsWith(suffix);
  return fits ? text.slice(star, text.length - suffix.length) : undefined;
}

export function fillStar(pattern: string, text: string): string {
  return pattern.split('*').join(text);
}

/** The source of a regular expression for a glob of `tsconfig.json` or of a list of workspaces. */
export function globSource(glob: string): string {
  return glob.replace(/\*\*\/|\/\*\*$|\*+|\{([^{}]*)\}|[^\w/]/g, (token, choices: string | undefined) => {
    if (token === '**/') return '(?:.*/)?';
    if (token === '/**') return '(?:/.*)?';
    if (token[0] === '*') return token === '**' ? '.*' : '[^/]*';
    if (choices !== undefined) return `(?:${choices.split(',').map(globSource).join('|')})`;
    return token === '?' ? '[^/]' : `\\${token}`;
  });
}
