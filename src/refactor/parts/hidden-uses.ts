import type { File } from '../../api/file.ts';
import { importedNames } from '../../api/imported-names.ts';
import { type Project, runOf } from '../../api/project.ts';
import { outline } from '../../modules/summarize.ts';
import { reachOf, targetsOf } from '../../modules/uses.ts';
import { isComponentPath } from '../../syntax/languages.ts';
import { markupUses } from '../implicit-uses/markup-uses.ts';
import type { BlindSpot } from './blind-spots.ts';
import { sourceOf } from './site.ts';

/** What may need an export of `home` though the module graph has no use of it there. */
export function hiddenUsesOf(project: Project, home: File, name: string): BlindSpot[] {
  const { graph } = runOf(project);
  const { barrels, clients } = reachOf(graph, [home.path]);
  const spots: BlindSpot[] = [];
  for (const path of clients) {
    const addsToIt = graph.summary(path).requests.some(({ adds }) => adds?.includes(name));
    if (!addsToIt && !isComponentPath(path)) continue;
    const file = project.file(path);
    const source = sourceOf(file);
    for (const range of outline(source).requests) {
      if (range.adds?.includes(name) && targetsOf(graph, range, path).some((target) => barrels.has(target)))
        spots.push({ file, range, reason: 'this declaration merges with it' });
    }
    for (const { local, specifier, name: imported } of importedNames(source)) {
      if (!barrels.has(project.resolve(specifier, path) ?? '')) continue;
      for (const range of markupUses(source, local.name)) {
        const member = /^\??\.([\w$]+)/.exec(source.text.slice(range.end, range.end + name.length + 3))?.[1];
        if (member === name || (member === undefined && imported === '*'))
          spots.push({ file, range, reason: 'the markup mentions it' });
      }
    }
  }
  return spots;
}
