import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { DEFAULT_LIMITS } from './config.ts';
import { type DocumentFile, readDocument } from './document.ts';
import { flowStripper } from './jscodeshift-package.ts';

/** What `import … from 'regraft'` gives to a user's module. */
export type Library = () => Promise<object>;

/**
 * Runs a user's JavaScript or TypeScript module and gives its exports. It imports this copy of regraft, whether or
 * not one is installed beside it.
 */
export async function importModule(
  file: DocumentFile,
  root: string,
  library: Library,
): Promise<Record<string, unknown>> {
  const [{ createJiti }, regraft] = await Promise.all([import('jiti'), library()]);
  const evaluate = (plugins: unknown[]): Promise<unknown> => {
    const jiti = createJiti(file.path, {
      virtualModules: { regraft },
      interopDefault: false,
      moduleCache: false,
      jsx: true,
      transformOptions: { babel: { plugins } },
    });
    // The text is passed in, since Node would misread UTF-16, and would look for `regraft` on disk.
    const options = { filename: file.path, async: true, forceTranspile: true };
    return toItsEnd(async () => jiti.evalModule(readDocument(file), options));
  };
  const againAsFlow = (error: unknown): Promise<unknown> => {
    const mayBeFlow = /\.[cm]?jsx?$/.test(file.path) && messageOf(error).startsWith('ParseError');
    const stripper = mayBeFlow && flowStripper(file, root);
    return stripper ? evaluate([stripper]) : Promise.reject(error);
  };
  try {
    return (await evaluate([]).catch(againAsFlow)) as Record<string, unknown>;
  } catch (error) {
    const cause = messageOf(error)
      .replace(/\nRequire stack:[^]*/, '')
      .replace(/\s*\n\s*/g, ' ');
    throw new RegraftError(`${file.name} cannot be loaded: ${cause}`);
  }
}

/** A script that exits, or waits for what never comes, would end the command without a word and let a commit pass. */
async function toItsEnd<T>(load: () => Promise<T>): Promise<T> {
  const { exit } = process;
  let giveUp!: () => void;
  const stalled = new Promise<never>((_, reject) => {
    giveUp = () => reject(new Error('a top-level `await` did not finish'));
  });
  const timer = setTimeout(giveUp, DEFAULT_LIMITS.secondsPerFile * 1000).unref();
  process.once('beforeExit', giveUp);
  // Two modules may be loading at once, and only the first knows the real function.
  const isFirst = exit !== refuseExit;
  if (isFirst) process.exit = refuseExit;
  try {
    return await Promise.race([load(), stalled]);
  } finally {
    if (isFirst) process.exit = exit;
    process.off('beforeExit', giveUp);
    clearTimeout(timer);
  }
}

function refuseExit(): never {
  throw new Error('it calls process.exit()');
}
