import { isFileSuppressed, SUPPRESSION_WORD } from '../enforce/suppressions.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { Draft } from '../plan/draft.ts';
import { contentsAfter, emptyPlan, type Plan, rewriteId, textAfter } from '../plan/plan.ts';
import { admit } from '../syntax/admit.ts';
import { Source } from '../syntax/source.ts';
import { type DecodedText, decodeText } from '../text/encoding.ts';
import { Lines } from '../text/lines.ts';
import { type Conditions, runRules, runTransform, unreadable } from './invoke.ts';
import type { TextResult } from './jscodeshift.ts';
import type { PreparedCodemod } from './prepare.ts';

export interface FileResult {
  plan: Plan;
  stats: TextResult['stats'];
  /** The parses that were made of the file before and after the plan, which the check would otherwise make again. */
  sources: { before: Source; after: Source } | undefined;
}

/** Whether a codemod could do anything with a file. Rules are asked by their literal tokens, without parsing. */
export function concerns(codemod: PreparedCodemod, path: string, text: string): boolean {
  if (!codemod.appliesTo(path)) return false;
  if (codemod.textTransform || codemod.definition.transform) return true;
  return codemod.rules.some((rule) => rule.appliesTo(path) && rule.mayMatch(text));
}

/** Runs codemods over one file, each on the output of those before it. */
export async function transformFile(
  path: string,
  bytes: Buffer,
  codemods: readonly PreparedCodemod[],
  conditions: Conditions,
): Promise<FileResult> {
  const admitted = admit(path, bytes);
  const skipped = 'skipped' in admitted ? admitted : undefined;
  // jscodeshift has a parser for Flow.
  const usable = skipped ? codemods.filter((each) => each.textTransform && skipped.skipped === 'flow') : codemods;
  const decoded = 'skipped' in admitted ? decodeText(bytes) : admitted;
  const file = new FileInProgress(path, decoded, conditions.graph, codemods.every(isRulesAlone));
  const stats: TextResult['stats'] = [];
  if (skipped && usable.length < codemods.length) file.add({ ...emptyPlan(), diagnostics: [skipped.notice] });

  for (const group of groupsOf(usable.filter((codemod) => codemod.appliesTo(path)))) {
    const codemod = group.at(-1)!;
    const now = (): Conditions => ({ ...conditions, graph: () => file.graph() });
    if (file.gone) break;
    if (codemod.textTransform) {
      if (file.text.includes(SUPPRESSION_WORD) && isFileSuppressed(codemod.name, file.source())) continue;
      const result = await conditions.guard(codemod, path, () => codemod.textTransform!(path, file.text));
      stats.push(...result.stats);
      file.add(textPlan(codemod, file, result));
      continue;
    }
    if (!group.some((each) => concerns(each, path, file.text))) continue;
    if (file.source().problem) {
      // Where an earlier codemod broke the file, the check says so.
      if (!file.changed) file.add({ ...emptyPlan(), diagnostics: [unreadable(file.source())] });
      break;
    }
    if (group.some(({ rules }) => rules.length > 0)) {
      const { plan, source } = await runRules(group, file.source(), file.encoding, now());
      file.add(plan, source);
    }
    if (codemod.definition.transform) file.add(await runTransform(codemod, file.source(), now()));
  }
  return { plan: file.draft.plan(), stats, sources: file.sources() };
}

function isRulesAlone(codemod: PreparedCodemod | undefined): boolean {
  return !!codemod && !codemod.runsCode && !codemod.definition.transform;
}

/** Consecutive codemods that are rules alone share one walk. One with code stands alone, to be named if it fails. */
function groupsOf(codemods: readonly PreparedCodemod[]): PreparedCodemod[][] {
  const groups: PreparedCodemod[][] = [];
  for (const codemod of codemods) {
    if (isRulesAlone(codemod) && isRulesAlone(groups.at(-1)?.[0])) groups.at(-1)!.push(codemod);
    else groups.push([codemod]);
  }
  return groups;
}

/** A whole file's output is one rewrite, since nothing tells which of its edits depend on each other. */
function textPlan(
  { name, message, severity }: PreparedCodemod,
  { path, text, encoding }: FileInProgress,
  { edits, diagnostics }: TextResult,
): Plan {
  if (!edits[0]) return { ...emptyPlan(), diagnostics };
  const place = { file: path, ...new Lines(text).position(edits[0].start) };
  const id = rewriteId(name, place);
  return {
    changes: [
      { kind: 'edit', path, before: text, encoding, edits: edits.map((edit) => ({ ...edit, rewrites: [id] })) },
    ],
    rewrites: [{ id, codemod: name, message, severity, ...place }],
    diagnostics,
  };
}

/** A file between codemods: its text so far, parsed only when that is needed. */
class FileInProgress {
  readonly path: string;
  readonly encoding: DecodedText['encoding'];
  readonly draft: Draft = new Draft();
  text: string;
  changed = false;
  /** A script moved or deleted it. */
  gone = false;
  readonly #base: () => ModuleGraph;
  readonly #isSparse: boolean;
  #graph: ModuleGraph | undefined;
  #first: Source | undefined;
  #source: Source | undefined;

  constructor(path: string, { text, encoding }: DecodedText, graph: () => ModuleGraph, isSparse: boolean) {
    this.#isSparse = isSparse;
    this.path = path;
    this.text = text;
    this.encoding = encoding;
    this.#base = graph;
  }

  source(): Source {
    this.#source ??= new Source(this.path, this.text, { sparse: this.#isSparse });
    if (!this.changed) this.#first = this.#source;
    return this.#source;
  }

  sources(): FileResult['sources'] {
    return this.changed && !this.gone && this.#first ? { before: this.#first, after: this.source() } : undefined;
  }

  graph(): ModuleGraph {
    const { changes } = this.draft.plan();
    return (this.#graph ??= changes.length > 0 ? this.#base().after(contentsAfter(changes)) : this.#base());
  }

  add(plan: Plan, parsed?: Source): void {
    this.draft.add(plan);
    if (plan.changes.length > 0) this.#graph = undefined;
    const change = plan.changes.find(({ path }) => path === this.path);
    if (!change) return;
    this.changed = true;
    this.gone = change.kind !== 'edit';
    this.text = parsed?.text ?? textAfter(change) ?? '';
    this.#source = parsed;
  }
}
