import type { ModuleGraph } from '../modules/graph.ts';
import { nearestWord } from '../text/nearest-word.ts';
import { importerIn } from './origins.ts';
import { PatternError } from './pattern-error.ts';
import type { Rule } from './rule.ts';
import { allShapes, childShapes, type ImportedName } from './shape.ts';
import type { Template } from './template.ts';
import { traitOf } from './traits.ts';

/**
 * Throws a {@link PatternError} if a rule imports a file that the repository lacks, or a name that the file does not
 * export. Such a rule would match nothing, or break every file that it matched. Packages are taken on trust.
 */
export function verifyImports(rule: Rule, graph: ModuleGraph): void {
  for (const template of rule.templates) {
    for (const imported of template.imports) {
      const { specifier, offset } = imported;
      const retired =
        template.path[0] === 'replace'
          ? undefined
          : 'If it was removed because the migration is done, remove this rule too: the check stops any new use.';
      const found = graph.resolve(specifier, importerIn(rule.folder));
      if (found.kind === 'missing' && found.sure) {
        const start = `Relative specifiers start at ${rule.folder === '' ? "the repository's root" : rule.folder}.`;
        const message = `The rule imports '${specifier}', which is no file of the repository`;
        throw new PatternError(message, template.path, offset, [start, retired].filter(Boolean).join(' '));
      }
      if (found.kind !== 'file' || found.query) continue;
      const isMissing = (name: string): boolean =>
        [found.path, ...found.others].every((path) => graph.resolveExport(path, name).kind === 'missing');
      const missing = namesTaken(template, imported).find(isMissing);
      if (missing === undefined) continue;
      const nearest = nearestWord(missing, graph.exportsOf(found.path).names);
      const what = missing === 'default' ? 'has no default export' : `does not export ${missing}`;
      const hint = [nearest && `Did you mean ${nearest}?`, retired].filter(Boolean).join(' ') || undefined;
      throw new PatternError(`The rule imports from ${found.path}, which ${what}`, template.path, offset, hint);
    }
  }
}

/** For `import * as ns`, the names that the template reads from it. */
function namesTaken({ forms }: Template, imported: ImportedName): string[] {
  if (imported.name !== '*') return [imported.name];
  return allShapes(forms[0]!.shapes).flatMap((shape) => {
    const [object, member] = childShapes(shape);
    const isQualified = /MemberExpression$|^TSQualifiedName$/.test(shape.type) && !traitOf(shape.node, 'computed');
    return isQualified && object?.imported === imported ? (member?.label ?? []) : [];
  });
}
