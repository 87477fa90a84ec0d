import { type Core, parse, type SourceFile } from 'yuku';
import type { Dialect } from './languages.ts';
import { COUNTS } from './raw-layout.ts';
import { decodeSparsely } from './sparse-tree.ts';

// Most files are parsed only for their imports and exports, and the parser's objects for those would cost several times
// the parse. So `tables.ts` and `sparse-tree.ts` read its raw output. Its version is pinned, and tests compare the views.

interface Backend {
  run(entry: 'parse' | 'analyze', code: string, flags: number, options: number): ArrayBuffer;
}

interface Insides {
  _core: { backend(): Backend };
  flags: number;
}

export interface ParseSettings {
  lang: Dialect;
  sourceType: 'module' | 'commonjs';
  analyze: boolean;
  /** Whether to look for the errors that need scopes. */
  semanticErrors: boolean;
  sparse?: boolean | undefined;
}

let native: Backend | undefined;
const flagsBySettings = new Map<string, number>();

/** What the native parser gave for one text. */
export class RawOutput {
  readonly code: string;
  readonly words: Int32Array<ArrayBuffer>;
  readonly settings: ParseSettings;
  #file: SourceFile | undefined;

  constructor(code: string, settings: ParseSettings) {
    const key = `${settings.lang} ${settings.sourceType} ${settings.semanticErrors}`;
    let flags = flagsBySettings.get(key);
    if (flags === undefined) {
      const sample = parse('', settings) as unknown as Insides;
      native ??= sample._core.backend();
      flagsBySettings.set(key, (flags = sample.flags));
    }
    const output = native!.run(settings.analyze ? 'analyze' : 'parse', code, flags, 0);
    this.code = code;
    this.words = new Int32Array(output, 0, output.byteLength >> 2);
    this.settings = settings;
  }

  get diagnostics(): SourceFile['diagnostics'] {
    return this.words[COUNTS.diagnostics] === 0 ? [] : this.file.diagnostics;
  }

  /** The parser's own view of the output. */
  get file(): SourceFile {
    if (this.#file) return this.#file;
    const replay: Backend = { ...native, run: () => this.words.buffer };
    const core = { backend: () => replay } as unknown as Core;
    const decode = (): SourceFile => parse(this.code, { ...this.settings, core });
    return (this.#file = this.settings.sparse ? decodeSparsely(this.words, decode) : decode());
  }
}
