import { isBuiltin } from 'node:module';
import type { Project } from 'regraft';
import { isRelative } from '../parts/specifiers.ts';

/**
 * What `import` makes of a specifier that `require` takes today. An `object` is the default export, a `module` is an ES
 * module to both, and an `other-build` is one to `import` alone, whose default export may be anything or missing.
 */
type ImportedAs = 'object' | 'module' | 'other-build';

/** Nothing if `import` may not find it. */
export function importedAs(project: Project, importer: string, specifier: string): ImportedAs | undefined {
  const target = project.resolve(specifier, importer);
  if (target !== undefined) {
    if (!/\.(?:[cm]?js|jsx|json)$/.test(target)) return undefined;
    return !target.endsWith('.json') && project.file(target).format === 'esm' ? 'module' : 'object';
  }
  if (isBuiltin(specifier)) return 'object';
  if (isRelative(specifier)) return undefined;

  const subpath = specifier.replace(/^(?:@[^/]+\/)?[^/]+/, '.');
  const { exports, type, main = 'index.js' } = project.installedPackage(specifier, importer) ?? {};
  const isModule = (file: string): boolean =>
    file.endsWith('.mjs') || (type === 'module' && !/\.(?:cjs|json)$/.test(file));
  if (exports === undefined || exports === null) {
    // Without a map, `import` adds no extension to a path inside a package.
    if (!/^\.$|\.(?:[cm]?js|json)$/.test(subpath)) return undefined;
    return isModule(subpath === '.' ? String(main) : subpath) ? 'module' : 'object';
  }
  const entry = Object.keys(exports)[0]?.startsWith('.') ? Object(exports)[subpath] : subpath === '.' && exports;
  const [imported, required] = [fileOf(entry, 'import'), fileOf(entry, 'require')];
  if (imported === undefined) return undefined;
  if (imported !== required) return 'other-build';
  return isModule(imported) ? 'module' : 'object';
}

/** Whether one of Node's own modules has a name for `import`. Those that warn when they are loaded are not asked. */
export function isBuiltInExport(specifier: string, name: string): boolean {
  if (/^(?:node:)?(?:_|punycode|sys|wasi|sqlite)/.test(specifier)) return false;
  return Object.keys(process.getBuiltinModule(specifier) ?? {}).includes(name);
}

/** The file that Node takes from an entry of `exports`. */
function fileOf(entry: unknown, condition: string): string | undefined {
  if (typeof entry === 'string') return entry;
  return Object.entries(entry ?? {})
    .filter(([key]) => Array.isArray(entry) || [condition, 'node', 'module-sync', 'default'].includes(key))
    .flatMap(([, inner]) => fileOf(inner, condition) ?? [])[0];
}
