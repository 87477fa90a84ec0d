import type { Project } from 'regraft';

/** `src/a.ts` may be built to `dist/esm/a.js`, so paths are compared without these. */
const BUILD_FOLDERS = /^(?:(?:\.|src|source|dist|lib|build|out|esm?|cjs|types)\/)+/;

/** Whether code outside the repository may import a file, as far as its `package.json` tells. */
export function isEntryPoint(project: Project, path: string): boolean {
  const found = project.packageOf(path);
  if (!found) return false;
  const { main = 'index', module, exports, types, bin } = found.manifest;
  const own = stemOf(path.slice(found.folder ? found.folder.length + 1 : 0));
  return stringsIn([main, module, exports, types, bin])
    .map(stemOf)
    .some((entry) => {
      if (entry.includes('*')) return own.startsWith(entry.slice(0, entry.indexOf('*')));
      return own === entry || own === `${entry}/index` || `/${entry}`.endsWith(`/${own}`);
    });
}

function stemOf(path: string): string {
  return path.replace(BUILD_FOLDERS, '').replace(/(?<=[^/])\.[^/]*$/, '');
}

function stringsIn(value: unknown): string[] {
  return typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(stringsIn);
}
