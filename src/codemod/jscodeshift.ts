import { createRequire } from 'node:module';
import { basename, join, relative } from 'node:path';
import type { Diagnostic, Severity } from '../plan/diagnostic.ts';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { isComponentPath, isSourcePath, isTypeScriptPath } from '../syntax/languages.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import { editsBetween } from '../text/edits-between.ts';
import type { TextEdit } from '../text/edits.ts';
import type { DocumentFile } from './document.ts';
import { locateJscodeshift } from './jscodeshift-package.ts';
import { defaultExport, type Loader } from './loader.ts';

/** The flags of jscodeshift that concern a transform. */
export interface JscodeshiftSettings {
  parser?: string | undefined;
  parserConfig?: object | undefined;
  /** Without dots. */
  extensions?: readonly string[] | undefined;
  failOnError?: boolean | undefined;
  /** The transform's third argument. */
  options?: Readonly<Record<string, unknown>> | undefined;
}

export interface TextResult {
  edits: TextEdit[];
  diagnostics: Diagnostic[];
  /** Each call of `api.stats`. */
  stats: [name: string, count: number][];
}

export type TextTransform = (path: string, text: string) => Promise<TextResult>;

export interface Adapted {
  name: string;
  accepts(path: string): boolean;
  transform: TextTransform;
}

type Transform = (file: { path: string; source: string }, api: object, options: object) => unknown;

export function nameOf(file: DocumentFile): string {
  return basename(file.path)
    .replace(/\.\w+$/, '')
    .replace(/[\s,:]/g, '-');
}

/** Makes a jscodeshift transform a function from a file's text to edits. */
export async function adapt(loader: Loader, file: DocumentFile, settings: JscodeshiftSettings = {}): Promise<Adapted> {
  const exports = await loader.exportsOf(file);
  const run = defaultExport(exports) as Transform & { parser?: unknown };
  const entry = locateJscodeshift(file, loader.root);
  if (!entry) {
    throw new RegraftError(
      `${file.name} is a jscodeshift transform, and the jscodeshift package is not installed.`,
      'Run `npm install --save-dev jscodeshift`.',
    );
  }
  const require = createRequire(entry);
  const name = nameOf(file);
  const { extensions, parserConfig } = settings;

  const instances = new Map<unknown, unknown>();
  const instanceFor = (parser: unknown): unknown => {
    if (!instances.has(parser)) {
      const configured =
        parserConfig && parser === settings.parser ? require('./src/getParser')(parser, parserConfig) : parser;
      instances.set(parser, require(entry).withParser(configured));
    }
    return instances.get(parser);
  };

  async function transform(path: string, source: string): Promise<TextResult> {
    const result: TextResult = { edits: [], diagnostics: [], stats: [] };
    const say = (code: string, severity: Severity, message: string, hint?: string): void =>
      void result.diagnostics.push({
        code,
        severity,
        message,
        hint,
        codemod: name,
        file: path,
        line: 1,
        column: 1,
        related: [],
        excerpt: '',
      });
    const parser = settings.parser ?? (path.endsWith('.tsx') ? 'tsx' : isTypeScriptPath(path) ? 'ts' : 'babel');
    const j = instanceFor(exports['parser'] ?? run.parser ?? parser);
    const api = {
      j,
      jscodeshift: j,
      stats: (label: unknown, count: unknown) =>
        void result.stats.push([String(label), typeof count === 'number' ? count : 1]),
      report: (message: unknown) => say(name, 'info', String(message)),
    };
    try {
      // Transforms resolve `fileInfo.path` against the current folder.
      const info = { path: relative('', join(loader.root, path)), source };
      const output = await run(info, api, { parser, transform: file.path, ...settings.options });
      if (output && typeof output !== 'string')
        throw new TypeError('it gave something other than text; is `.toSource()` missing?');
      if (output && output !== source) result.edits = editsKeepingLineEndings(source, output as string);
    } catch (error) {
      if (settings.failOnError) throw error;
      say(
        'transform-error',
        'warning',
        `${name} failed here, so the file is left as it is: ${messageOf(error)}`,
        '--fail-on-error stops the run instead.',
      );
    }
    return result;
  }

  const accepts = (path: string): boolean =>
    extensions ? extensions.some((each) => path.endsWith(`.${each}`)) : isSourcePath(path) && !isComponentPath(path);
  return { name, accepts, transform };
}

/** The printer ends every line in the system's way. Here a line keeps its ending, and a new one takes the file's. */
function editsKeepingLineEndings(before: string, printed: string): TextEdit[] {
  const returns = [...before.matchAll(/\r\n/g)].map(({ index }, count) => index - count);
  const plain = before.replaceAll('\r\n', '\n');
  const ending = returns.length * 2 > plain.split('\n').length - 1 ? '\r\n' : '\n';
  const original = (offset: number): number => offset + firstIndexWhere(returns, (at) => at >= offset);
  return editsBetween(plain, printed.replaceAll('\r\n', '\n')).map(({ start, end, text }) => ({
    start: original(start),
    end: original(end),
    text: text.replaceAll('\n', ending),
  }));
}
