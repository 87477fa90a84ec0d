import { Refusal } from '../api/refusal.ts';
import type { ScriptRun } from '../api/script-run.ts';
import { summarize } from '../modules/summarize.ts';
import type { ModuleSummary } from '../modules/summary.ts';
import { readText } from '../snapshot/snapshot.ts';
import { Source } from '../syntax/source.ts';
import { offsetsOfWord } from '../text/words.ts';
import type { Objections } from './objections.ts';

/** Reads the files that a change to some name may concern. Only one whose text has the name is parsed for that. */
export class ClientReader {
  readonly #run: ScriptRun;
  readonly #objections: Objections;
  readonly #name: string;
  readonly #sources = new Map<string, Source | undefined>();
  readonly #facts = new Map<string, ModuleSummary>();

  constructor(run: ScriptRun, objections: Objections, name: string) {
    this.#run = run;
    this.#objections = objections;
    this.#name = name;
  }

  /** The files that have been parsed. */
  get sources(): Source[] {
    return [...this.#sources.values()].filter((source) => source !== undefined);
  }

  hasOpened(path: string): boolean {
    return this.#sources.has(path);
  }

  mentions(path: string): boolean {
    return offsetsOfWord(readText(this.#run.graph.snapshot, path)?.text ?? '', this.#name).length > 0;
  }

  factsOf(path: string): ModuleSummary {
    if (!this.#facts.has(path)) {
      if (this.mentions(path)) this.open(path);
      this.#facts.set(path, this.#run.graph.summary(path));
    }
    return this.#facts.get(path)!;
  }

  /** Nothing, and a doubt, for a file that does not parse. */
  open(path: string): Source | undefined {
    if (this.#sources.has(path)) return this.#sources.get(path);
    const { store, snapshot } = this.#run.graph;
    this.#sources.set(path, undefined);
    try {
      const { source } = this.#run.open(path);
      this.#sources.set(path, source);
      // The check will want this, and would parse the file again.
      if (store.lacking(snapshot, [path]).length > 0) store.put(snapshot, path, summarize(source));
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      const source = new Source(path, readText(snapshot, path)!.text);
      const [start = 0] = offsetsOfWord(source.text, this.#name);
      const message = `This file may use \`${this.#name}\`, but does not parse: ${source.problem!.message}`;
      this.#objections.doubt(source, { start, end: start + this.#name.length }, message);
    }
    return this.#sources.get(path);
  }
}
