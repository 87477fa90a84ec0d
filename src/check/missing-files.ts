import { isBuiltin } from 'node:module';
import type { ModuleGraph } from '../modules/graph.ts';
import { folderOf, isRelative, matchStar, packageNameOf } from '../modules/resolve/paths.ts';
import { extensionOf, usualFilesMeantBy } from '../modules/resolve/probe.ts';
import { groupBy } from '../plan/group-by.ts';
import { isSourcePath, isTypeScriptPath } from '../syntax/languages.ts';
import { ambientModules } from './declared-elsewhere.ts';
import { memoize } from '../plan/memoize.ts';
import type { Problem } from './problem.ts';

type NoFile = Problem & { cause: 'no-file' };

const byLowerCase = memoize(
  ({ snapshot }: ModuleGraph) => new Map(snapshot.paths().map((path) => [path.toLowerCase(), path])),
);
const settingsByFolder = memoize(({ snapshot }: ModuleGraph) =>
  groupBy(
    snapshot.paths().filter((path) => /\.config\.\w+$|\.json$/.test(path)),
    folderOf,
  ),
);

/**
 * Keeps the missing files that are certainly missed, and notes why where it can: a slip in letter case, or a file
 * that was never added. `before` is the graph that the change started from, if there is one.
 */
export async function confirmMissingFiles(
  graph: ModuleGraph,
  suspects: readonly NoFile[],
  before?: ModuleGraph,
): Promise<NoFile[]> {
  const { surroundings } = graph.options;
  const likely = suspects.flatMap((suspect): NoFile[] => {
    const { missing, formerly } = suspect;
    const files = missing.tried.flatMap(usualFilesMeantBy);
    // A package may have the name of a folder under `baseUrl`, in whatever case.
    const otherCase = missing.sure || !/^@?\w/.test(suspect.subject) ? inOtherCase(graph, files) : undefined;
    if (otherCase !== undefined) return isProvided(graph, suspect) ? [] : [{ ...suspect, otherCase }];
    // A plan that moves a file leaves it on the disk until it is written.
    const onDisk = (missing.sure ? files : missing.tried).find(
      (file) => surroundings?.isOnDisk(file) && !before?.snapshot.has(file) && !isBuiltFrom(file, formerly),
    );
    if (!missing.sure && onDisk === undefined && (formerly === undefined || mayHaveMovedAway(graph, suspect, before)))
      return [];
    const problem = onDisk === undefined ? suspect : { ...suspect, onDisk };
    return files.some((file) => surroundings?.isOpaque(file)) || isProvided(graph, problem) ? [] : [problem];
  });
  const ignored = await surroundings?.ignored(likely.flatMap(filesToAskAbout));
  return likely.filter((problem) => !filesToAskAbout(problem).some((file) => ignored?.has(file)));
}

/** If git ignores one of these, the file may be generated. */
function filesToAskAbout({ missing, formerly, onDisk }: NoFile): string[] {
  // Where `*.js` is ignored, a source that this change deletes is still known to be gone.
  const known = [onDisk ?? [], formerly ?? []].flat();
  if (known.length > 0) return known;
  // That git ignores `*.node` or `*.json` says nothing of a specifier without an extension.
  return missing.tried.flatMap((path) =>
    usualFilesMeantBy(path).filter((file) => file === path || /\.[jt]sx?$|\.[cm]ts$/.test(file)),
  );
}

/** Whether a file is what the compiler has left of a source. */
function isBuiltFrom(output: string, source = ''): boolean {
  return (
    /(?<!\.d)\.[cm]?tsx?$/.test(source) &&
    output.replace(/\.(?:[cm]?jsx?|d\.[cm]?ts)$/, '') === source.replace(/\.\w+$/, '')
  );
}

/** Whether a specifier that no longer leads to a file of the repository may now be served by something else. */
function mayHaveMovedAway(
  graph: ModuleGraph,
  { path, subject, missing, formerly }: NoFile,
  before?: ModuleGraph,
): boolean {
  const { packages, tsconfigs } = graph.resolver;
  if (missing.tried.length > 0 || missing.unlistedIn !== undefined) {
    // Build output was traced to its source by convention. If the build's settings changed too, that proves nothing.
    if (isRelative(subject) && !isSourcePath(formerly!)) return false;
    const home = packages.around(folderOf(formerly!))[0]?.folder ?? '';
    const settings = settingsByFolder(graph).get(home) ?? [];
    return !missing.unlistedIn && settings.some((file) => graph.snapshot.id(file) !== before?.snapshot.id(file));
  }
  if (isRelative(subject) || isBuiltin(subject) || tsconfigs.of(path)?.partial) return true;
  // For JavaScript, `paths` may only have told the editor what the bundler still knows.
  const wasPackage = before?.resolver.packages.named(packageNameOf(subject), folderOf(path)) !== undefined;
  if (!wasPackage && !subject.startsWith('#') && !isTypeScriptPath(path) && graph.snapshot.has(formerly!)) return true;
  const range = packages.dependency(packageNameOf(subject), folderOf(path))?.range;
  return range !== undefined && range !== '*' && !range.startsWith('workspace:');
}

/** Whether an installed package or a `declare module` stands for the specifier. */
function isProvided(graph: ModuleGraph, { path, subject, missing, formerly, onDisk }: NoFile): boolean {
  const bare = !isRelative(subject);
  if (bare && !missing.unlistedIn && graph.options.surroundings?.isInstalled(packageNameOf(subject), folderOf(path)))
    return true;
  // `declare module '*.vue'` gives a component a type. It does not bring back one that is gone.
  const namesFile =
    isSourcePath(subject) || subject.endsWith('.json') || formerly !== undefined || onDisk !== undefined;
  if (!bare && (namesFile || extensionOf(subject) === '')) return false;
  const applies = (pattern: string): boolean => (pattern.startsWith('*') ? !namesFile : bare);
  return ambientModules(graph).some((pattern) => applies(pattern) && matchStar(pattern, subject) !== undefined);
}

function inOtherCase(graph: ModuleGraph, files: readonly string[]): string | undefined {
  for (const file of files) {
    const found = byLowerCase(graph).get(file.toLowerCase());
    if (found !== undefined && found !== file) return found;
  }
  return undefined;
}
