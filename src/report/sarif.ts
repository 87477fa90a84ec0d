import { lastingIds } from '../enforce/fingerprint.ts';
import type { Place, Severity } from '../plan/diagnostic.ts';
import { groupBy } from '../plan/group-by.ts';
import { partsOf } from '../plan/parts.ts';
import type { Plan } from '../plan/plan.ts';
import { Lines } from '../text/lines.ts';
import type { FindingsReport } from './findings-report.ts';

/** A viewer may refuse a whole report for one result with thousands of locations. */
const MOST_RELATED = 100;
const LEVELS: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'note' };
/** Rewrites that share an edit have one fix. Past this many, only the first repeats it, or the log would be quadratic. */
const MOST_COPIES_OF_A_FIX = 20;

/** A SARIF 2.1.0 log. */
export function formatSarif({ findings, plan, snapshot }: FindingsReport, version: string): string {
  const ids = lastingIds(findings, snapshot);
  const fixes = fixesOf(plan);
  const byCode = [...groupBy(findings, ({ code }) => code)].sort(([a], [b]) => (a < b ? -1 : 1));
  const indexes = new Map(byCode.map(([code], index) => [code, index]));
  const rules = byCode.map(([id, same]) => {
    const { message, severity, codemod } = same[0]!;
    const isGeneral = codemod === id && same.every((finding) => finding.message === message);
    return {
      id,
      shortDescription: { text: isGeneral ? message : id },
      defaultConfiguration: { level: LEVELS[severity] },
    };
  });
  const results = findings.map((finding, index) => {
    const artifactChanges = finding.rewrite === undefined ? undefined : fixes.get(finding.rewrite);
    const related = finding.related
      .slice(0, MOST_RELATED)
      .map((place, id) => ({ id, ...locationOf(place), message: textOf(place.message) }));
    return {
      ruleId: finding.code,
      ruleIndex: indexes.get(finding.code),
      level: LEVELS[finding.severity],
      message: textOf(finding.hint ? `${finding.message}\n${finding.hint}` : finding.message),
      locations: [locationOf(finding)],
      relatedLocations: related.length > 0 ? related : undefined,
      partialFingerprints: { 'regraft/v1': ids[index] },
      fixes: artifactChanges && [{ description: textOf(`Apply ${finding.code}`), artifactChanges }],
    };
  });
  const run = { tool: { driver: { name: 'regraft', version, rules } }, columnKind: 'utf16CodeUnits', results };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${JSON.stringify(log, null, 2)}\n`;
}

/** By rewrite. A fix is whole: it has the import that it needs, and the other uses of an import that it removes. */
function fixesOf(plan: Plan): Map<string, object[]> {
  const linesByPath = new Map<string, Lines>();
  const fixes = new Map<string, object[]>();
  for (const { changes, rewrites } of partsOf(plan, 'edit')) {
    // SARIF cannot say that a file is created, moved or deleted.
    if (!changes.every((change) => change.kind === 'edit')) continue;
    const artifactChanges = changes.map(({ path, before, edits }) => {
      const lines = linesByPath.get(path) ?? new Lines(before);
      linesByPath.set(path, lines);
      const replacements = edits.map(({ start, end, text }) => {
        const last = lines.position(end);
        const region = regionOf({ file: path, ...lines.position(start), endLine: last.line, endColumn: last.column });
        return { deletedRegion: { ...region, charOffset: start, charLength: end - start }, insertedContent: { text } };
      });
      return { artifactLocation: artifactOf(path), replacements };
    });
    for (const { id } of rewrites.length > MOST_COPIES_OF_A_FIX ? rewrites.slice(0, 1) : rewrites)
      fixes.set(id, artifactChanges);
  }
  return fixes;
}

function locationOf(place: Place): object {
  return { physicalLocation: { artifactLocation: artifactOf(place.file), region: regionOf(place) } };
}

function artifactOf(path: string): object {
  return { uri: Buffer.from(path).toString().split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%' };
}

function regionOf({ line, column, endLine, endColumn }: Place): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

/** In a SARIF message `{0}` is a placeholder and `[a](b)` a link, and both are common in code. */
function textOf(message: string): { text: string } {
  return { text: message.replace(/[{}]/g, '$&$&').replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]') };
}
