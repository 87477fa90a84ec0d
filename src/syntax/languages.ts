const MODULE = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const COMPONENT = /\.(?:vue|svelte|astro)$/;

/** Whether regraft reads a file of this name as JavaScript or TypeScript. */
export function isSourcePath(path: string): boolean {
  return MODULE.test(path) || COMPONENT.test(path);
}

/** Whether the file is markup with scripts inside it. */
export function isComponentPath(path: string): boolean {
  return COMPONENT.test(path);
}

export function isTypeScriptPath(path: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(path);
}

/** `a.d.ts`, `a.d.mts`, and `a.d.css.ts` for a file of another kind. */
export function isDeclarationPath(path: string): boolean {
  return /\.d\.(?:[cm]ts|(?:[^./]+\.)?ts)$/.test(path);
}

/** `jsx` is JavaScript, in which JSX is always allowed; `dts` is a declaration file. */
export type Dialect = 'jsx' | 'ts' | 'tsx' | 'dts';

export function dialectOf(path: string): Dialect {
  if (isDeclarationPath(path)) return 'dts';
  if (path.endsWith('.tsx')) return 'tsx';
  return isTypeScriptPath(path) ? 'ts' : 'jsx';
}
