import { createRequire } from 'node:module';
import type ts from 'typescript';
import { RegraftError } from '../../plan/regraft-error.ts';
import { findInstalled } from '../installed.ts';
import { classicCompiler } from './classic-compiler.ts';
import type { CompilerFiles } from './compiler-files.ts';
import { nativeCompiler } from './native-compiler.ts';

/** What TypeScript 5 and 6, which are a library, and TypeScript 7, which is another process, have in common. */
export interface Compiler {
  TypeFlags: typeof ts.TypeFlags;
  /** The options for a file that has no config. */
  defaultOptions: ts.CompilerOptions;
  readConfig(name: string): CompilerConfig;
  /** `texts` stand in for files, which need not exist. */
  compile(roots: readonly string[], options: ts.CompilerOptions, texts?: ReadonlyMap<string, string>): Compilation;
  close(): void;
}

interface CompilerConfig {
  fileNames: readonly string[];
  options: ts.CompilerOptions;
  /** The configs that it refers to, or their folders. */
  references: readonly string[];
}

export interface Compilation {
  checker: ts.TypeChecker;
  sourceFile(name: string): ts.SourceFile | undefined;
  fileNames(): readonly string[];
  errors(): CompilerError[];
  dispose(): void;
}

export interface CompilerError {
  fileName: string | undefined;
  start: number;
  end: number;
  code: number;
  message: string;
}

/** The `package.json` of the TypeScript that code in a folder would get. */
export function findTypeScript(folder: string): string | undefined {
  return findInstalled('typescript', folder);
}

export function loadCompiler(manifest: string | undefined, files: CompilerFiles): Compiler {
  const hint = 'Install TypeScript 5, 6, or 7.1 or later: npm install --save-dev typescript';
  if (!manifest) throw new RegraftError(`Types are needed, but TypeScript is not installed in ${files.root}.`, hint);
  const load = createRequire(manifest);
  const { version, main, exports } = load(manifest) as { version: string; main?: string; exports?: object };
  const major = Number.parseInt(version);
  if (major === 5 || major === 6) return classicCompiler(load(`./${main}`) as typeof ts, files);
  if (major >= 7 && exports && './sync' in exports) return nativeCompiler(load, files);
  throw new RegraftError(`Types are needed, but regraft cannot use TypeScript ${version} (${manifest}).`, hint);
}
