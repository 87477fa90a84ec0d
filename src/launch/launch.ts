import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CodeCache } from './code-cache.ts';
import type * as Program from './program.ts';

/** Each build puts another word here. */
declare const BUILD_ID: string;

type Wrapper = (
  exports: object,
  require: (id: string) => unknown,
  filename: string,
  importModule: (id: string) => Promise<unknown>,
  fileOfPackage: (name: string, path: string) => URL,
  reached: Uint8Array,
) => void;

/** The bundle asks for these at its top, though most commands use none of them. */
const SELDOM_USED = /^node:(?:assert|crypto|os|readline|timers|tty|worker_threads)/;

/**
 * Loads the bundle that holds every command and the workers' code. Reading, linking and compiling its hundreds of modules
 * would take longer than all of a hook's work, so its bytecode is kept beside it, once for each `purpose`.
 */
export function launch(purpose: string): { program: typeof Program; cache: CodeCache } {
  const filename = join(__dirname, 'program.cjs');
  const cacheName = `${purpose}-${BUILD_ID}-${process.version}-${process.arch}`;
  const cache = new CodeCache(filename, join(__dirname, '.bytecode', cacheName));
  const load = createRequire(filename);
  const require = (id: string): unknown => (SELDOM_USED.test(id) ? onFirstUse(() => load(id)) : load(id));
  const fileOfPackage = (name: string, path: string): URL => pathToFileURL(join(packageFolder(load, name), path));
  const program = {} as typeof Program;
  // Code that comes from a cache cannot use `import()` itself.
  (cache.script.runInThisContext() as Wrapper)(
    program,
    require,
    filename,
    (id) => import(id),
    fileOfPackage,
    cache.reached,
  );
  return { program, cache };
}

/** To resolve a package that has `exports`, Node first loads its resolver for ES modules. Looking is much quicker. */
function packageFolder({ resolve }: NodeJS.Require, name: string): string {
  const folder = resolve.paths(name)?.find((each) => existsSync(join(each, name, 'package.json')));
  return folder ? realpathSync.native(join(folder, name)) : dirname(resolve(`${name}/package.json`));
}

function onFirstUse(load: () => object): object {
  let loaded: object | undefined;
  return new Proxy({}, { get: (_, key) => Reflect.get((loaded ??= load()), key) });
}
