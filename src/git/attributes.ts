import type { Repository } from './repository.ts';
import { git, joinWithNul, splitAtNul } from './spawn.ts';

/** The value of one `.gitattributes` attribute, for those of the paths that give it one. */
export async function attributeValues(
  repository: Repository,
  attribute: 'filter' | 'working-tree-encoding',
  paths: readonly string[] | Promise<readonly string[]>,
): Promise<Map<string, string>> {
  const input = Promise.resolve(paths).then(joinWithNul);
  // Unless told otherwise, git makes a system call for each answer.
  const env = { GIT_FLUSH: '0' };
  const fields = splitAtNul(await git(repository, ['check-attr', '-z', '--stdin', attribute], { input, env }));
  const values = new Map<string, string>();
  for (let at = 0; at < fields.length; at += 3) {
    const value = fields[at + 2]!;
    if (value && value !== 'unspecified' && value !== 'unset' && value !== 'set') values.set(fields[at]!, value);
  }
  return values;
}
