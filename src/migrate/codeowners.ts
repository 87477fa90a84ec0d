import ignore from 'ignore';
import { RegraftError } from '../plan/regraft-error.ts';
import { readText, type Snapshot } from '../snapshot/snapshot.ts';

const LOCATIONS = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS', '.gitlab/CODEOWNERS'];
/** GitLab's `[Section][2] @default-owner`, with `^` if it is optional. */
const SECTION = /^\^?\[([^\]]+)\](?:\[\d+\])?(?:\s+(.*))?$/;

interface OwnerRule {
  matches: (path: string) => boolean;
  owners: string[];
  /** GitLab's `!pattern`, which no later rule of the section overrides. */
  excludes: boolean;
}

/** Reads CODEOWNERS, in GitHub's or GitLab's form. The function gives a path's owners, sorted. */
export function readCodeowners(snapshot: Snapshot): (path: string) => string[] {
  const location = LOCATIONS.find((path) => snapshot.has(path));
  if (!location) {
    throw new RegraftError(
      `--split-by codeowners found none of ${LOCATIONS.join(', ')}.`,
      'Add one, or split by package or by a number of files.',
    );
  }
  const sections = new Map<string, OwnerRule[]>([['', []]]);
  let [section, defaults]: [string, string[]] = ['', []];
  for (const row of readText(snapshot, location)!.text.split('\n')) {
    const line = row.replace(/(?:^|(?<!\\)\s)#.*/s, '').trim();
    const heading = SECTION.exec(line);
    if (heading) {
      [section, defaults] = [heading[1]!.toLowerCase(), heading[2]?.split(/\s+/) ?? []];
      if (!sections.has(section)) sections.set(section, []);
    } else if (line) {
      const [pattern = '', ...owners] = line.split(/(?<!\\)\s+/);
      sections.get(section)!.push({
        matches: matcherOf(pattern.replace(/^!/, '')),
        owners: owners.length > 0 ? owners : defaults,
        excludes: pattern.startsWith('!'),
      });
    }
  }
  return (path) => {
    const owners = [...sections.values()].flatMap((rules) =>
      rules.some((rule) => rule.excludes && rule.matches(path))
        ? []
        : (rules.findLast((rule) => rule.matches(path))?.owners ?? []),
    );
    return [...new Set(owners)].sort();
  };
}

function matcherOf(pattern: string): (path: string) => boolean {
  // Brackets are no character class here, so that `app/[id]/` means that folder.
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(pattern.replace(/(?<!\\)\[/g, '\\['));
  // Unlike in .gitignore, `docs/*` does not reach into the folders of docs.
  if (pattern.endsWith('/*')) rules.add(`!${pattern}/`);
  return (path) => rules.ignores(path);
}
