import type { Editor, TaggedEdit } from '../edit/editor.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { comparePlaces, type Diagnostic, formatPlace, type Place, placeIn, type Severity } from '../plan/diagnostic.ts';
import { type FileChange, type Plan, type Rewrite, rewriteId, rewritesOf } from '../plan/plan.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { isSourcePath } from '../syntax/languages.ts';
import type { Node } from '../syntax/nodes.ts';
import { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { Lines } from '../text/lines.ts';
import { FileOperations } from './file-operations.ts';
import { OpenFile } from './open-file.ts';
import { Refusal } from './refusal.ts';

export interface RunOptions {
  codemod: string;
  /** Says why, for the edits that are part of no `report`. */
  message: string;
  severity: Severity;
  /** Becomes `project.options`. */
  options?: unknown;
  isSuppressed?: (codemod: string, source: Source, offset: number) => boolean;
  /** Files of the snapshot that are parsed already. */
  sources?: Iterable<Source>;
  /** Where the repository is on the disk. TypeScript is looked for from there. */
  root?: string;
  /** Where the relative imports of patterns start, from the repository's root. */
  folder?: string;
}

interface Fix {
  id: string;
  editors: Set<Editor>;
  undo: (() => unknown)[];
}

/** Stands for the one rewrite that all the edits outside fixes make together, until its place is known. */
const UNREPORTED = '';

/** What one run of a script has opened, edited and reported. */
export class ScriptRun {
  readonly graph: ModuleGraph;
  readonly options: RunOptions;
  readonly operations: FileOperations;
  /** Always the same function, since what is known of a file's imports is cached by it. */
  readonly getGraph = (): ModuleGraph => this.graph;
  readonly #parsed: Map<string, Source>;
  readonly #files = new Map<string, OpenFile>();
  readonly #diagnostics: Diagnostic[] = [];
  readonly #fixes = new Map<string, Diagnostic>();
  #fixCount = 0;
  #fix: Fix | undefined;
  #lastOwner: OpenFile | undefined;

  constructor(graph: ModuleGraph, options: RunOptions) {
    this.graph = graph;
    this.options = options;
    this.operations = new FileOperations(graph.snapshot, () => (this.#fix ? [this.#fix.id] : []));
    this.#parsed = new Map([...(options.sources ?? [])].map((source) => [source.path, source]));
  }

  get isFixing(): boolean {
    return this.#fix !== undefined;
  }

  /** A file that does not parse is a refusal: the script would miss what is in it. */
  open(path: string): OpenFile {
    const file = this.#files.get(path);
    if (file) return file;
    const text = isSourcePath(path) ? (this.#parsed.get(path)?.text ?? this.operations.read(path)) : undefined;
    if (text === undefined) {
      const hint = 'Paths start at the root of the repository. `project.read` gives the text of a file of any kind.';
      throw new RegraftError(`${path} is no JavaScript or TypeScript file of the project.`, hint);
    }
    const source = this.#parsed.get(path) ?? new Source(path, text);
    if (source.problem) {
      const message = `This file is needed, but does not parse: ${source.problem.message}`;
      const code = source.problem.kind === 'syntax' ? 'syntax-error' : 'cannot-follow';
      throw new Refusal([{ ...source.placeOf(source.problem), code, severity: 'error', message, related: [] }]);
    }
    this.#files.set(path, new OpenFile(this, source));
    return this.#files.get(path)!;
  }

  ownerOf(node: Node): OpenFile {
    if (!this.#lastOwner?.has(node)) this.#lastOwner = [...this.#files.values()].findLast((file) => file.has(node));
    if (this.#lastOwner) return this.#lastOwner;
    throw new RegraftError(`New code has a node (${node.type}) that is of no open file.`, 'Write new code as text.');
  }

  isSuppressed(source: Source, { start }: Range): boolean {
    return this.options.isSuppressed?.(this.options.codemod, source, start) ?? false;
  }

  report(diagnostic: Diagnostic): void {
    this.#diagnostics.push({ codemod: this.options.codemod, ...diagnostic });
  }

  /** Runs `body` so that its edits stand or fall together, and apart from all others. */
  fix(finding: Diagnostic, body: () => unknown): void {
    if (this.#fix) return void body();
    // Fixes that start at one place share a rewrite, but a refusal withdraws only its own.
    const fix: Fix = { id: `fix ${++this.#fixCount}`, editors: new Set(), undo: [] };
    this.#fixes.set(fix.id, finding);
    this.#fix = fix;
    try {
      if (body() instanceof Promise) {
        throw new RegraftError(`${formatPlace(finding)}: a fix cannot be async.`, 'Await before you report.');
      }
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      for (const editor of fix.editors) editor.withdraw(fix.id);
      this.operations.withdraw(fix.id);
      for (const undo of fix.undo) undo();
      this.#fixes.delete(fix.id);
      for (const diagnostic of thrown.diagnostics) this.report(diagnostic);
    } finally {
      this.#fix = undefined;
    }
  }

  /** For what is remembered about the edits of the fix under way, and must be forgotten if it refuses. */
  onWithdrawal(undo: () => unknown): void {
    this.#fix?.undo.push(undo);
  }

  inCurrentFix<T>(editor: Editor, body: () => T): T {
    this.#fix?.editors.add(editor);
    return this.#fix ? editor.tagged(this.#fix.id, body) : body();
  }

  /** No changes, and the reasons. */
  refused({ diagnostics }: Refusal): Plan {
    for (const diagnostic of diagnostics) this.report(diagnostic);
    return { changes: [], rewrites: [], diagnostics: this.#diagnostics.toSorted(comparePlaces) };
  }

  plan(): Plan {
    const edits = new Map<string, TaggedEdit[]>([...this.#files].map(([path, file]) => [path, file.editor.finish()]));
    const changes = this.operations.changes(edits, (tags) => {
      const fixes = tags.filter((tag) => this.#fixes.has(tag));
      return fixes.length > 0 ? fixes : [UNREPORTED];
    });

    const rewrites = this.#rewritesByTag(changes);
    const toIds = (tags: readonly string[]): string[] => [...new Set(tags.map((tag) => rewrites.get(tag)!.id))];
    for (const change of changes) {
      if (change.kind !== 'edit') change.rewrites = toIds(change.rewrites);
      for (const edit of 'edits' in change ? change.edits : []) edit.rewrites = toIds(edit.rewrites);
    }
    // A fix that changed nothing leaves its finding.
    for (const [tag, finding] of this.#fixes) if (!rewrites.has(tag)) this.report(finding);
    const byId = new Map([...rewrites.values()].map((rewrite) => [rewrite.id, rewrite]));
    return {
      changes,
      rewrites: [...byId.values()].sort(comparePlaces),
      diagnostics: this.#diagnostics.toSorted(comparePlaces),
    };
  }

  /** One for each fix that has a part in the changes, and one for all other edits. */
  #rewritesByTag(changes: readonly FileChange[]): Map<string, Rewrite> {
    const { codemod } = this.options;
    const rewrites = new Map<string, Rewrite>();
    for (const change of changes) {
      for (const tag of rewritesOf(change)) {
        if (rewrites.has(tag)) continue;
        const finding = this.#fixes.get(tag);
        const { file, line, column, endLine, endColumn } = finding ?? placeOfUnreported(change);
        const { message, severity } = finding ?? this.options;
        const place = { file, line, column, endLine, endColumn };
        rewrites.set(tag, { ...place, id: rewriteId(codemod, place), codemod, message, severity });
      }
    }
    return rewrites;
  }
}

function placeOfUnreported(change: FileChange): Place {
  const edit = change.kind === 'edit' && change.edits.find(({ rewrites }) => rewrites.includes(UNREPORTED));
  if (!edit) return { file: change.path, line: 1, column: 1 };
  return placeIn(change.path, new Lines(change.before), edit);
}
