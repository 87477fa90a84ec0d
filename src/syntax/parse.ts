import { parse, type SourceFile } from 'yuku';
import type { Range } from '../text/edits.ts';
import type { Dialect } from './languages.ts';

/** Why a text has no usable tree. `limit` means that it may be valid, but is past what the parser takes. */
export interface SyntaxProblem extends Range {
  kind: 'syntax' | 'limit';
  message: string;
}

export interface Parsed {
  file: SourceFile;
  problem: SyntaxProblem | undefined;
}

export interface Reading {
  dialect: Dialect;
  /** Whether to work out scopes in the same pass. */
  analyze: boolean;
  /** Messages of the parser that are no fault in this kind of file. */
  tolerate?: RegExp;
}

/** Parses as a module; failing that, as a sloppy-mode script. A file's name does not say which it is. */
export function parseText(code: string, reading: Reading): Parsed {
  const module = attempt(code, reading, 'module');
  if (module.problem?.kind !== 'syntax') return module;
  const script = attempt(code, reading, 'commonjs');
  if (!script.problem) return script;
  // Babel allows decorators on parameters in JavaScript, where the parser knows them in TypeScript only.
  if (reading.dialect === 'jsx' && code[module.problem.start] === '@') {
    const decorated = attempt(code, { ...reading, dialect: 'tsx' }, 'module');
    if (!decorated.problem) return decorated;
  }
  return script.problem.start > module.problem.start ? script : module;
}

function attempt(code: string, { dialect, analyze, tolerate }: Reading, sourceType: 'module' | 'commonjs'): Parsed {
  const file = parse(code, { lang: dialect, sourceType, analyze });
  const error = file.diagnostics.find(({ severity, message }) => severity === 'error' && !tolerate?.test(message));
  if (!error) return { file, problem: undefined };
  const kind = error.message.includes('nested too deeply') ? 'limit' : 'syntax';
  return { file, problem: { kind, message: error.message, start: error.start, end: error.end } };
}
