import { stringsIn } from './json.ts';
import { fillStar, joinPath, matchStar } from './paths.ts';

/** A specifier pattern with at most one `*`, and the paths to try for it. */
export interface Mapping {
  pattern: string;
  targets: readonly string[];
}

/** Bundler aliases, such as `{ '@': 'src' }` or `{ '~/*': ['app/*'] }`. Targets start at the repository's root. */
export type Aliases = Readonly<Record<string, string | readonly string[]>>;

export function mappingsOf(aliases: Aliases): Mapping[] {
  return Object.entries(aliases).flatMap(([key, written]) => {
    const targets = stringsIn(written).map((target) => joinPath('', target));
    if (key.includes('*')) return [{ pattern: key, targets }];
    const pattern = key.replace(/(?<=.)[/$]$/, '');
    return [
      { pattern, targets },
      { pattern: `${pattern}/*`, targets: targets.map((target) => joinPath(target, '*')) },
    ];
  });
}

/** An exact pattern wins, then the one with the longest text before its `*`. */
export function bestMapping(
  mappings: readonly Mapping[],
  specifier: string,
): { pattern: string; paths: string[] } | undefined {
  let best: Mapping | undefined;
  const rank = ({ pattern }: Mapping): number => (pattern.includes('*') ? pattern.indexOf('*') : Infinity);
  for (const mapping of mappings) {
    if (matchStar(mapping.pattern, specifier) !== undefined && (!best || rank(mapping) > rank(best))) best = mapping;
  }
  if (!best) return undefined;
  const star = matchStar(best.pattern, specifier)!;
  return { pattern: best.pattern, paths: best.targets.map((target) => joinPath('', fillStar(target, star))) };
}
