import type { Repository } from './repository.ts';
import { git, joinWithNul, splitAtNul } from './spawn.ts';

type Attribute = 'filter' | 'working-tree-encoding';

/** What git said of the selected files, by attribute and path, for the write that may follow. */
const answers = new WeakMap<Repository, Map<string, string>>();

/**
 * The value of one `.gitattributes` attribute, for those of the paths that give it one. An attribute that will be wanted
 * `later` is asked for in the same process.
 */
export async function attributeValues(
  repository: Repository,
  attribute: Attribute,
  paths: readonly string[] | Promise<readonly string[]>,
  later?: Attribute,
): Promise<Map<string, string>> {
  let known = answers.get(repository);
  const isKnown = (path: string): boolean => known!.has(`${attribute} ${path}`);
  if (!known || paths instanceof Promise || !paths.every(isKnown)) {
    known = await ask(repository, later ? [attribute, later] : [attribute], paths);
    if (later) answers.set(repository, known);
  }
  const values = new Map<string, string>();
  for (const path of known.size > 0 ? await paths : []) {
    const value = known.get(`${attribute} ${path}`);
    if (value && value !== 'unspecified' && value !== 'unset' && value !== 'set') values.set(path, value);
  }
  return values;
}

async function ask(
  repository: Repository,
  attributes: readonly Attribute[],
  paths: readonly string[] | Promise<readonly string[]>,
): Promise<Map<string, string>> {
  const input = Promise.resolve(paths).then(joinWithNul);
  // Unless told otherwise, git makes a system call for each answer.
  const env = { GIT_FLUSH: '0' };
  // Of a whole repository's answers, only those that say something are worth keeping.
  const keepsAll = attributes.length > 1;
  const fields = splitAtNul(await git(repository, ['check-attr', '-z', '--stdin', ...attributes], { input, env }));
  const found = new Map<string, string>();
  for (let at = 0; at < fields.length; at += 3) {
    if (keepsAll || fields[at + 2] !== 'unspecified') found.set(`${fields[at + 1]} ${fields[at]}`, fields[at + 2]!);
  }
  return found;
}
