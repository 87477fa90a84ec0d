import type { Diagnostic, Related, Severity } from '../plan/diagnostic.ts';
import type { Extent } from './nodes.ts';
import type { OpenFile } from './open-file.ts';
import { Refusal } from './refusal.ts';

export interface Details {
  /** What to do next. */
  hint?: string;
  /** Other places that explain it, in any file: `{ ...file.place(node), message }`. */
  related?: Related[];
}

export interface Reporting {
  /**
   * Reports a finding. The edits that `fix` makes, in any file, stand or fall together: `check` lists the finding,
   * `run` makes them, and a suppression comment or a review leaves them all out.
   *
   * @example
   * file.report(statement, 'Remove this before you commit.', { fix: () => file.remove(statement) });
   */
  report(at: Extent, message: string, details?: Details & { fix?: () => unknown; severity?: Severity }): void;

  /**
   * Stops with an error at a place. Inside a fix, that fix is withdrawn and the script goes on after the `report`.
   * Elsewhere the script ends, and none of its edits is made.
   *
   * @example
   * file.refuse(use.node, 'It is still used here.', { code: 'still-used' });
   */
  refuse(at: Extent, message: string, details?: Details & { code?: string }): never;
}

export function reporting(file: OpenFile): Reporting {
  const { run } = file;
  const describe = (at: Extent, message: string, { hint, related = [] }: Details): Diagnostic => ({
    ...file.source.placeOf(file.rangeOf(at)),
    code: run.options.codemod,
    severity: 'error',
    message,
    related,
    ...(hint === undefined ? {} : { hint }),
  });
  return {
    report(at, message, { fix, severity = run.options.severity, ...details } = {}) {
      if (run.isSuppressed(file.source, file.rangeOf(at))) return;
      const finding = { ...describe(at, message, details), severity };
      if (fix) run.fix(finding, fix);
      else run.report(finding);
    },
    refuse(at, message, { code = run.options.codemod, ...details } = {}) {
      throw new Refusal([{ ...describe(at, message, details), code }]);
    },
  };
}
