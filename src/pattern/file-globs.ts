import { createRequire } from 'node:module';
import { posix } from 'node:path';
import type Picomatch from 'picomatch';

/**
 * Tests paths from the repository's root against globs that start at `folder`. A glob that starts with `!` excludes,
 * one that names a folder takes all that is in it, and one without a slash applies at any depth.
 */
export function compileGlobs(globs: readonly string[], folder: string): (path: string) => boolean {
  if (globs.length === 0) return () => true;
  const picomatch = createRequire(import.meta.url)('picomatch') as typeof Picomatch;
  const compile = (list: readonly string[]): ((path: string) => boolean) => {
    const base = folder.replace(/[\\()[\]{}*?!+@]/g, '\\$&');
    const rooted = list.map((glob) =>
      posix.join(base, glob.includes('/') ? glob : `**/${glob}`).replace(/^\/|\/$/g, ''),
    );
    return picomatch([...rooted, ...rooted.map((glob) => `${glob}/**`)], { dot: true });
  };
  const included = globs.filter((glob) => !glob.startsWith('!'));
  const isIncluded = included.length > 0 ? compile(included) : () => true;
  const isExcluded = compile(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));
  return (path) => isIncluded(path) && !isExcluded(path);
}
