import { posix } from 'node:path';
import type { Project } from 'regraft';

/** A file that loads modules in a way that the module graph does not show. */
export interface HiddenClient {
  path: string;
  /** What the paths of those modules start with. Nothing if the specifier gives no clue. */
  prefix: string | undefined;
}

const LOAD = /(?<![\w$.])(require(?:\.context)?|import(?:\.meta\.glob\w*(?:<.*>)?)?)\(\s*(?=([^\s)].{0,200}))/g;

/** Finds computed specifiers, the globs of bundlers, and scripts without an extension, whose every import is hidden. */
export function hiddenClients(project: Project): HiddenClient[] {
  return project.paths().flatMap((path) => {
    const isModule = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/.test(path);
    if (!isModule && !isNodeScript(project, path)) return [];
    return [...project.read(path)!.matchAll(LOAD)].flatMap(([, callee, rest]) => {
      const literal = callee!.includes('.') ? undefined : /^(['"`])((?:(?!\1|\$\{).)*)\1\s*(?:[,)]|$)/.exec(rest!)?.[2];
      if (literal === undefined) return { path, prefix: prefixOf(path, rest!) };
      const prefix = isModule ? undefined : project.resolve(literal, path);
      return prefix === undefined ? [] : { path, prefix };
    });
  });
}

/** Such as `bin/cli`. */
export function isNodeScript(project: Project, path: string): boolean {
  return posix.extname(path) === '' && /^#!.*\bnode\b/.test(project.read(path) ?? '');
}

/** `'./rules/' + name` and `join(__dirname, 'rules', name)` both stay inside `rules`. */
function prefixOf(client: string, argument: string): string | undefined {
  const [, head] =
    /^\[?\s*['"`](\.\.?\/[^'"`$*{]*)/.exec(argument) ??
    /(?:__dirname|import\.meta\.dirname)\}?(?:\s*[,+]\s*['"`])?([\w./-]*)/.exec(argument) ??
    [];
  return head === undefined ? undefined : posix.join('/', posix.dirname(client), head || './').slice(1);
}
