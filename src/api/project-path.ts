import { posix } from 'node:path';
import { RegraftError } from '../plan/regraft-error.ts';

/** A path as snapshots spell it. */
export function projectPath(path: string): string {
  const normal = posix.normalize(path.replaceAll('\\', '/'));
  if (/^(?:\/|[a-z]:|\.\.?(?:\/|$))|(?:^|\/)\.git(?:\/|$)|\/$/i.test(normal)) {
    throw new RegraftError(
      `${path} is not the path of a file in the project.`,
      'Paths start at the repository’s root.',
    );
  }
  return normal;
}
