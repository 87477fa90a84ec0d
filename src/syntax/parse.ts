import type { Diagnostic } from 'yuku';
import type { Range } from '../text/edits.ts';
import type { Dialect } from './languages.ts';
import { RawOutput } from './raw-output.ts';

/** Why a text has no usable tree. `limit` means that it may be valid, but is past what the parser takes. */
export interface SyntaxProblem extends Range {
  kind: 'syntax' | 'limit';
  message: string;
}

export interface Parsed {
  output: RawOutput;
  problem: SyntaxProblem | undefined;
  redeclarations: readonly SyntaxProblem[];
  isFlawless?: boolean;
}

export interface Reading {
  dialect: Dialect;
  /** Whether to work out scopes in the same pass. */
  analyze: boolean;
  sparse?: boolean | undefined;
  /** Messages of the parser that are no fault in this kind of file. */
  tolerate?: RegExp;
}

/** Parses as a module; failing that, as a sloppy-mode script. A file's name does not say which it is. */
export function parseText(code: string, reading: Reading): Parsed {
  const module = attempt(code, reading, 'module');
  if (module.problem?.kind !== 'syntax') return module;
  // One stray byte makes a UTF-8 file read as bytes, and its byte-order mark as three characters.
  if (code.startsWith('\xef\xbb\xbf')) return parseText(`   ${code.slice(3).replace(/^#!/, '//')}`, reading);
  const script = attempt(code, reading, 'commonjs');
  if (!script.problem) return script;
  // Babel allows decorators on parameters in JavaScript, where the parser knows them in TypeScript only.
  if (reading.dialect === 'jsx' && code[module.problem.start] === '@') {
    const decorated = attempt(code, { ...reading, dialect: 'tsx' }, 'module');
    if (!decorated.problem) return decorated;
  }
  return script.problem.start > module.problem.start ? script : module;
}

const REDECLARED = /^(?:Duplicate identifier|Cannot redeclare block-scoped variable) /;

function attempt(code: string, reading: Reading, sourceType: 'module' | 'commonjs'): Parsed {
  const { dialect: lang, analyze, sparse, tolerate } = reading;
  const errorsOf = ({ diagnostics }: RawOutput): Diagnostic[] =>
    diagnostics.filter(({ severity, message }) => severity === 'error' && !tolerate?.test(message));
  // The errors that need scopes come mixed with the others, and only a second pass tells them apart. Few files have any.
  let output = new RawOutput(code, { lang, sourceType, analyze, sparse, semanticErrors: analyze });
  let redeclared = errorsOf(output);
  if (redeclared.length === 0) return { output, problem: undefined, redeclarations: [], isFlawless: analyze };
  if (analyze) output = new RawOutput(code, { lang, sourceType, analyze, sparse, semanticErrors: false });
  const [error] = errorsOf(output);
  if (error) {
    const kind = error.message.includes('nested too deeply') ? 'limit' : 'syntax';
    return {
      output,
      problem: { kind, message: error.message, start: error.start, end: error.end },
      redeclarations: [],
    };
  }
  // A script may declare a function twice, and a module may not.
  if (sourceType === 'module' && !output.file.program.body.some(({ type }) => /^(?:Import|Export)/.test(type))) {
    redeclared = errorsOf(new RawOutput(code, { lang, sourceType: 'commonjs', analyze: false, semanticErrors: true }));
  }
  const redeclarations = redeclared
    .filter(({ message }) => REDECLARED.test(message))
    .map(({ message, start, end }): SyntaxProblem => ({ kind: 'syntax', message, start, end }));
  return { output, problem: undefined, redeclarations };
}
