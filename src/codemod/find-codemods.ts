import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { BUILT_INS } from '../../codemods/index.ts';
import type { KeyPath } from '../pattern/pattern-error.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { nearestWord } from '../text/nearest-word.ts';
import type { Codemod } from './codemod.ts';
import { type DocumentFile, isDataFile, isModuleFile } from './document.ts';
import { defaultExport, type Loader } from './loader.ts';
import type { Origin } from './recipe.ts';

/** What lies among codemods without being one: shared parts, tests and the folder's own settings. */
const NOT_A_CODEMOD = /(?:^|\/)(?:[_.]|node_modules\/|(?:package|[jt]sconfig)[^/]*\.json$)|\.(?:test|spec)\.\w+$/;

/** The codemods that a built-in name, path, folder, glob or package stands for; nothing if it is none of these. */
export async function findCodemods(loader: Loader, reference: string, from: string): Promise<Origin[] | undefined> {
  if (Object.hasOwn(BUILT_INS, reference)) return [{ kind: 'built-in', name: reference }];
  const paths = await filesOf(reference, from);
  if (!paths) return undefined;
  const origins: Origin[] = [];
  for (const path of paths) origins.push(...(await originsIn(loader, loader.file(path))));
  return origins;
}

/**
 * The files in `codemods/` that look as if `regraft new` had made them, by name. The folder may also hold old scripts,
 * and to load one of those is to run it.
 */
export function draftsIn(folder: string): Map<string, string> {
  const paths = codemodFiles(join(folder, 'codemods'), false).filter((path) =>
    (isDataFile(path) ? /^(?:rules|steps):/m : /\bdefineCodemod\b/).test(readFileSync(path, 'utf8')),
  );
  return new Map(paths.map((path) => [parse(path).name, path]));
}

export function unknownCodemod(reference: string, known: readonly string[], namedIn?: string): RegraftError {
  const near = nearestWord(reference, [...known, ...Object.keys(BUILT_INS)]);
  return new RegraftError(
    `${namedIn ? `${namedIn}: ` : ''}\`${reference}\` is not a codemod's name, a file or an installed package.`,
    near ? `Did you mean \`${near}\`?` : '`regraft list` shows the codemods that there are.',
  );
}

async function filesOf(reference: string, from: string): Promise<string[] | undefined> {
  const path = resolve(from, reference);
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.isFile()) return [path];
  if (found?.isDirectory()) return codemodFiles(path, false);
  // The glob that `init` writes needs no library.
  if (/^[\w./-]+\/\*$/.test(reference)) return codemodFiles(resolve(from, reference.slice(0, -2)), false);
  if (/[*?{[]/.test(reference)) {
    const { default: picomatch } = await import('picomatch');
    const { base, glob } = picomatch.scan(reference);
    return codemodFiles(resolve(from, base), glob.includes('/') || glob.includes('**'), picomatch(glob));
  }
  if (/^[./]/.test(reference)) return undefined;
  const { createJiti } = await import('jiti');
  const url = createJiti(join(from, 'index.js')).esmResolve(reference, { try: true });
  return url?.startsWith('file:') ? [process.getBuiltinModule('node:url').fileURLToPath(url)] : undefined;
}

function codemodFiles(folder: string, recursive: boolean, matches: (name: string) => boolean = () => true): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive, encoding: 'utf8' })
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => (isDataFile(name) || isModuleFile(name)) && !NOT_A_CODEMOD.test(name) && matches(name))
    .sort()
    .map((name) => join(folder, name));
}

async function originsIn(loader: Loader, file: DocumentFile): Promise<Origin[]> {
  if (isDataFile(file.path)) {
    return [{ kind: 'data', file, definition: await loader.read(file, (value) => validCodemod(value, file)) }];
  }
  if (!isModuleFile(file.path)) throw new RegraftError(`${file.name} is not YAML, JSON, JavaScript or TypeScript.`);
  const exports = await loader.exportsOf(file);
  const value = defaultExport(exports);
  if (typeof value === 'function') return [{ kind: 'jscodeshift', file }];
  if (value === exports && !('name' in Object(value)) && !Array.isArray(value)) {
    const hint = 'Write `export default defineCodemod({ … })`. A glob passes over files whose names start with `_`.';
    throw new RegraftError(`${file.name} has no default export, so it is no codemod.`, hint);
  }
  const indexes = Array.isArray(value) ? [...value.keys()] : [undefined];
  for (const index of indexes) {
    await (index === undefined ? validCodemod(value, file) : validCodemod((value as unknown[])[index], file, [index]));
  }
  return indexes.map((index) => ({ kind: 'module', file, index }));
}

export async function validCodemod(value: unknown, file: DocumentFile | string, within?: KeyPath): Promise<Codemod> {
  const [{ validate }, { codemodSchema }] = await Promise.all([import('./validate.ts'), import('./codemod-schema.ts')]);
  return validate(codemodSchema, value, file, within);
}
