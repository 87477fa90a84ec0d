import type { ExportResolution } from '../modules/export-table.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import type { ResolvedFile } from '../modules/resolve/resolver.ts';
import {
  type ExportEntry,
  type LocatedUse,
  type ModuleRequest,
  type ModuleSummary,
  NAMESPACE,
  TYPE,
  type Use,
  VALUE,
} from '../modules/summary.ts';
import { isDeclarationPath, isTypeScriptPath } from '../syntax/languages.ts';
import type { Range } from '../text/edits.ts';
import type { Link, Problem } from './problem.ts';

const CODE_OF_FAULT = {
  syntax: 'syntax-error',
  redeclared: 'syntax-error',
  'assigned-import': 'assign-to-import',
  'undeclared-export': 'unbound-name',
  'type-as-value': 'type-as-value',
} as const;

/** Gives the file that a request meant before the change, where files or settings have changed. */
export type Formerly = (request: ModuleRequest, path: string) => ResolvedFile | undefined;

/** Applies every rule to one file. Given its outline instead of its summary, the problems have ranges. */
export function findProblems(
  graph: ModuleGraph,
  path: string,
  facts: ModuleSummary,
  formerly?: Formerly,
  requests: readonly ModuleRequest[] = facts.requests,
): Problem[] {
  const problems = facts.faults.map((fault): Problem => ({
    code: CODE_OF_FAULT[fault.kind],
    cause: fault.kind,
    path,
    subject: fault.text,
    range: rangeOf(fault),
  }));
  const runs = !isDeclarationPath(path);
  if (runs && facts.format === 'esm') problems.push(...duplicateExports(graph, path, facts));
  for (const request of requests) {
    if (request.kind === 'mention' || request.kind === 'augment') continue;
    const target = graph.resolveRequest(request, path);
    if (target.kind !== 'file') {
      const lost = formerly?.(request, path);
      const missing =
        target.kind === 'missing' ? target : lost && ({ kind: 'missing', tried: [], sure: false } as const);
      const found = {
        code: 'unresolved-module',
        cause: 'no-file',
        path,
        subject: request.specifier,
        range: rangeOf(request),
        request,
      } as const;
      if (missing) problems.push({ ...found, missing, ...(lost && { formerly: lost.path }) });
    }
    for (const use of request.uses) {
      const problem =
        target.kind === 'file' && !target.query ? problemOfUse(graph, path, request, use, target) : undefined;
      if (problem) problems.push(problem);
      else if (use.typeOnly && runs && needsValue(use)) {
        const subject = use.names[use.bound - 1] ?? request.specifier;
        problems.push({
          code: 'type-as-value',
          cause: 'imported-as-type',
          path,
          subject,
          range: rangeOf(use),
          request,
        });
      }
    }
  }
  return problems;
}

function rangeOf(fact: object): Range | undefined {
  return 'start' in fact ? { start: (fact as Range).start, end: (fact as Range).end } : undefined;
}

function needsValue({ usage }: Use): boolean {
  return usage === 'value' || usage === 'write' || usage === 'unpack';
}

/** Where a specifier may mean several files, a use is wrong only if it is wrong for each. */
function problemOfUse(
  graph: ModuleGraph,
  path: string,
  request: ModuleRequest,
  use: Use,
  target: ResolvedFile,
): Problem | undefined {
  const problem = problemAgainst(graph, path, request, use, target.path);
  if (!problem) return undefined;
  // The compiler reads only the `.d.ts` beside a `.js`, and Node only the `.js`.
  const isTwin = (other: string): boolean =>
    !path.match(/\.(?:vue|svelte|astro)$/) &&
    isDeclarationPath(other) !== isDeclarationPath(target.path) &&
    stemOf(other) === stemOf(target.path);
  return target.others.every((other) => isTwin(other) || problemAgainst(graph, path, request, use, other))
    ? problem
    : undefined;
}

function stemOf(path: string): string {
  return path.replace(/(?:\.d)?\.\w+$/, '');
}

function problemAgainst(
  graph: ModuleGraph,
  path: string,
  request: ModuleRequest,
  use: Use,
  target: string,
): Problem | undefined {
  const { names, bound, usage } = use;
  let module = target;
  let typeOnly: string | undefined;
  for (let index = 0; index < names.length; index++) {
    const result = graph.resolveExport(module, names[index]!);
    if (result.kind === 'unknown') return undefined;
    const last = index === names.length - 1;
    if (result.kind === 'found') typeOnly ??= result.typeOnly;
    const inner = result.kind === 'found' && result.origin.name === undefined && !last ? result.origin.path : undefined;
    const assigned = usage === 'write' && last && index >= bound;
    if (inner !== undefined) module = inner;
    else if (
      !assigned &&
      typeOnly === undefined &&
      result.kind === 'found' &&
      result.meaning & VALUE &&
      usage !== 'type'
    )
      return undefined;
    else return judge(graph, path, { request, use, index, module }, result, assigned, typeOnly);
  }
  return undefined;
}

/** The verdict on the last name of a use that can be looked up. */
function judge(
  graph: ModuleGraph,
  path: string,
  link: Link,
  result: ExportResolution,
  assigned: boolean,
  typeOnly: string | undefined,
): Problem | undefined {
  const { request, use, index, module } = link;
  if (index < (use.unpacked ?? 0)) return undefined;
  const written = index >= use.bound;
  const range = written && 'ranges' in use ? (use as LocatedUse).ranges[index] : rangeOf(use);
  const found = { path, subject: use.names[index]!, range, ...link };
  if (assigned) {
    // What `require` gives is an ordinary object.
    const frozen = request.kind !== 'require' && graph.summary(module).format === 'esm';
    return frozen ? { code: 'assign-to-import', cause: 'assigned-member', ...found } : undefined;
  }
  // A name that is not written here has been reported where it is.
  if (result.kind === 'missing' && written) {
    return { code: use.usage === 'import' ? 'missing-export' : 'missing-member', cause: 'no-name', ...found };
  }
  if (result.kind === 'ambiguous' && written)
    return { code: 'ambiguous-export', cause: 'two-origins', origins: result.origins, ...found };
  if (result.kind !== 'found') return undefined;

  const { origin, meaning } = result;
  if (use.usage === 'type') {
    const wanted = index === use.names.length - 1 ? 'type' : 'namespace';
    if (meaning & (wanted === 'type' ? TYPE : NAMESPACE) || !isTypeScriptPath(origin.path) || origin.name === undefined)
      return undefined;
    return { code: written ? 'missing-member' : 'missing-export', cause: 'no-type', origin, wanted, ...found };
  }
  if (!(meaning & VALUE) && (needsValue(use) || use.usage === 'typeof'))
    return { code: 'type-as-value', cause: 'only-a-type', origin, ...found };
  if (typeOnly === undefined || !needsValue(use) || isDeclarationPath(path)) return undefined;
  return { code: 'type-as-value', cause: 'exported-as-type', by: typeOnly, ...found };
}

function duplicateExports(graph: ModuleGraph, path: string, facts: ModuleSummary): Problem[] {
  const problems: Problem[] = [];
  const firsts = new Map<string, ExportEntry>();
  const meaningOf = (entry: ExportEntry): number => {
    const found = graph.resolveEntry(path, entry, facts);
    return found.kind === 'found' ? found.meaning & (entry.typeOnly ? TYPE : VALUE | TYPE) : 0;
  };
  for (const entry of facts.exports) {
    const first = firsts.get(entry.name);
    if (!first) firsts.set(entry.name, entry);
    // In TypeScript, a type that is declared here may share its name with a value that is passed on.
    else if (
      !isTypeScriptPath(path) ||
      (first.request !== undefined && entry.request !== undefined) ||
      meaningOf(first) & meaningOf(entry)
    ) {
      const [earlier, later] = [rangeOf(first), rangeOf(entry)].sort((a, b) => (a?.start ?? 0) - (b?.start ?? 0));
      problems.push({
        code: 'duplicate-export',
        cause: 'exported-twice',
        path,
        subject: entry.name,
        range: later,
        first: earlier,
      });
    }
  }
  return problems;
}
