import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compile } from './code-cache.ts';
import type * as Program from './program.ts';

/** Each build puts another word here. */
declare const BUILD_ID: string;

type Wrapper = (
  exports: object,
  require: (id: string) => unknown,
  filename: string,
  importModule: (id: string) => Promise<unknown>,
) => void;

/** The bundle asks for these at its top, though most commands use none of them. */
const SELDOM_USED = /^node:(?:assert|crypto|os|readline|timers|tty|worker_threads)/;

/**
 * Loads the bundle that holds every command and the workers' code. Reading, linking and compiling its hundreds of modules
 * would take longer than all of a hook's work, so its bytecode is kept beside it, once for each `purpose`.
 */
export function launch(purpose: string): { program: typeof Program; saveBytecode(): void } {
  const filename = join(__dirname, 'program.cjs');
  const cacheName = `${purpose}-${BUILD_ID}-${process.version}-${process.arch}`;
  const { script, save } = compile(filename, join(__dirname, '.bytecode', cacheName));
  const load = createRequire(filename);
  const require = (id: string): unknown => (SELDOM_USED.test(id) ? onFirstUse(() => load(id)) : load(id));
  const program = {} as typeof Program;
  // Code that comes from a cache cannot use `import()` itself.
  (script.runInThisContext() as Wrapper)(program, require, filename, (id) => import(id));
  return { program, saveBytecode: save };
}

function onFirstUse(load: () => object): object {
  let loaded: object | undefined;
  return new Proxy({}, { get: (_, key) => Reflect.get((loaded ??= load()), key) });
}
