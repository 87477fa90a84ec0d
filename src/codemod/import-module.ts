import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { type DocumentFile, readDocument } from './document.ts';

/** What `import … from 'regraft'` gives to a user's module. */
export type Library = () => Promise<object>;

/**
 * Runs a user's JavaScript or TypeScript module and gives its exports. It imports this copy of regraft, whether or
 * not one is installed beside it.
 */
export async function importModule(file: DocumentFile, library: Library): Promise<Record<string, unknown>> {
  const [{ createJiti }, regraft] = await Promise.all([import('jiti'), library()]);
  const jiti = createJiti(file.path, {
    virtualModules: { regraft },
    interopDefault: false,
    moduleCache: false,
    jsx: true,
  });
  try {
    // The text is passed in, since Node would misread UTF-16, and would look for `regraft` on disk.
    const options = { filename: file.path, async: true, forceTranspile: true };
    return (await jiti.evalModule(readDocument(file), options)) as Record<string, unknown>;
  } catch (error) {
    const cause = messageOf(error)
      .replace(/\nRequire stack:[^]*/, '')
      .replace(/\s*\n\s*/g, ' ');
    throw new RegraftError(`${file.name} cannot be loaded: ${cause}`);
  }
}
