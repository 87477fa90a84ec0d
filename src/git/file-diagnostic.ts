import type { Diagnostic, Severity } from '../plan/diagnostic.ts';

/** A diagnostic about a file as a whole. */
export function aboutFile(file: string, severity: Severity, code: string, message: string, hint?: string): Diagnostic {
  return { code, severity, message, file, line: 1, column: 1, related: [], excerpt: '', ...(hint && { hint }) };
}
