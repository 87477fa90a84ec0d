import { join, relative, sep } from 'node:path';
import { DataCache } from './data-cache.ts';
import { type DocumentFile, isDataFile, parseData, readDocument } from './document.ts';
import type { Library } from './import-module.ts';

/** Reads the config and codemod files of one repository. */
export class Loader {
  readonly root: string;
  readonly #library: Library;
  readonly #cache: DataCache;
  readonly #modules = new Map<string, Promise<Record<string, unknown>>>();

  constructor(root: string, library: Library, cacheFolder?: string) {
    this.root = root;
    this.#library = library;
    this.#cache = new DataCache(cacheFolder && join(cacheFolder, 'documents.json'));
  }

  file(path: string): DocumentFile {
    const name = relative(this.root, path).replaceAll(sep, '/');
    return { path, name: name.startsWith('../') ? path : name };
  }

  /** A data file's content or a module's default export, passed through `validated`. */
  async read<T>(file: DocumentFile, validated: (value: unknown) => Promise<T>): Promise<T> {
    if (!isDataFile(file.path)) return validated(defaultExport(await this.exportsOf(file)));
    const text = readDocument(file);
    return this.#cache.remember(file.name, text, async () => validated(await parseData(file, text)));
  }

  /** Runs a module, once. */
  exportsOf(file: DocumentFile): Promise<Record<string, unknown>> {
    if (!this.#modules.has(file.path)) {
      this.#modules.set(
        file.path,
        import('./import-module.ts').then(({ importModule }) => importModule(file, this.root, this.#library)),
      );
    }
    return this.#modules.get(file.path)!;
  }
}

/** CommonJS has no default export: `module.exports` is the value. */
export function defaultExport(exports: Record<string, unknown>): unknown {
  return exports?.['default'] ?? exports;
}
