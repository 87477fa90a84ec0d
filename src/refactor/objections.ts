import { Refusal } from '../api/refusal.ts';
import type { ScriptRun } from '../api/script-run.ts';
import { type Diagnostic, formatPlace, type Related } from '../plan/diagnostic.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';

/** Gathers all that speaks against a refactoring, so that the user learns of every place at once. */
export class Objections {
  readonly #run: ScriptRun;
  readonly #force: boolean;
  readonly #found = new Map<string, Diagnostic>();
  /** What is being refactored: the second place of each objection. */
  readonly subject: Related[] = [];

  constructor(run: ScriptRun, force = false) {
    this.#run = run;
    this.#force = force;
  }

  add(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) this.#found.set(`${diagnostic.code} ${formatPlace(diagnostic)}`, diagnostic);
  }

  refuse(source: Source, at: Range, code: string, message: string, details?: Partial<Diagnostic>): void {
    const place = source.placeOf(at);
    const related = this.subject.filter((subject) => formatPlace(subject) !== formatPlace(place));
    // A warning is printed once the file has changed.
    const excerpt = excerptAt(source, place.line);
    this.add([{ ...place, code, severity: 'error', message, related, excerpt, ...details }]);
  }

  /** An objection that `--force` makes a warning. */
  doubt(source: Source, at: Range, message: string, code = 'cannot-follow'): void {
    const hint = 'If that does no harm, go ahead with `--force`.';
    this.refuse(source, at, code, message, this.#force ? { severity: 'warning' } : { hint });
  }

  has(code: string, file: string): boolean {
    return [...this.#found.values()].some((each) => each.code === code && each.file === file);
  }

  /** Refuses if there is reason to. */
  stopAtErrors(): void {
    const errors = [...this.#found.values()].filter(({ severity }) => severity === 'error');
    if (errors.length > 0) throw new Refusal(errors);
  }

  /** Refuses, or else reports the warnings. */
  settle(): void {
    this.stopAtErrors();
    for (const diagnostic of this.#found.values()) this.#run.report(diagnostic);
    this.#found.clear();
  }
}

/** Nothing of a minified line. */
export function excerptAt(source: Source, line: number): string {
  const text = source.lines.text(line);
  return text.length > 2000 ? '' : text;
}
