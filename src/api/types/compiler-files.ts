import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { readText, type Snapshot } from '../../snapshot/snapshot.ts';
import { isDeclarationPath } from '../../syntax/languages.ts';
import { decodeText } from '../../text/encoding.ts';

export interface Entries {
  files: string[];
  directories: string[];
}

/**
 * The file system that the compiler sees, by absolute paths with `/`: the snapshot, and behind it the disk, which has
 * the installed packages and what git ignores.
 */
export class CompilerFiles {
  readonly root: string;
  readonly snapshot: Snapshot;
  readonly #removed: ReadonlySet<string>;
  #folders: Map<string, { files: Set<string>; directories: Set<string> }> | undefined;

  /** `removed` are paths that a plan frees, and that are still on the disk. */
  constructor(root: string, snapshot: Snapshot, removed: Iterable<string> = []) {
    this.root = realPath(root).replace(/\/$/, '');
    this.snapshot = snapshot;
    this.#removed = new Set([...removed].map((path) => this.absolute(path)));
  }

  absolute(path: string): string {
    return `${this.root}/${path}`;
  }

  /** Nothing for a file outside the repository. */
  relative(name: string): string | undefined {
    return name.startsWith(`${this.root}/`) ? name.slice(this.root.length + 1) : undefined;
  }

  read(name: string): string | undefined {
    if (this.#isInSnapshot(name)) return readText(this.snapshot, this.relative(name)!)?.text;
    return this.isFile(name) ? decodeText(readFileSync(name)).text : undefined;
  }

  isFile(name: string): boolean {
    return this.#isInSnapshot(name) || (!this.#removed.has(name) && kindOnDisk(name) === 'file');
  }

  isDirectory(name: string): boolean {
    return this.#foldersOfSnapshot().has(name.replace(/\/$/, '')) || kindOnDisk(name) === 'directory';
  }

  /** Of the repository's files that the snapshot lacks, `include` is to find generated declarations, and no drafts. */
  entries(name: string): Entries {
    const folder = name.replace(/\/$/, '');
    const isOwn = this.relative(`${folder}/`)?.split('/').includes('node_modules') === false;
    const listed = this.#foldersOfSnapshot().get(folder);
    const [files, directories] = [new Set(listed?.files), new Set(listed?.directories)];
    for (const entry of kindOnDisk(name) === 'directory' ? readdirSync(name) : []) {
      if (files.has(entry) || directories.has(entry)) continue;
      if (this.isDirectory(`${folder}/${entry}`)) directories.add(entry);
      else if ((!isOwn || isDeclarationPath(entry)) && this.isFile(`${folder}/${entry}`)) files.add(entry);
    }
    return { files: [...files].sort(), directories: [...directories].sort() };
  }

  realPath(name: string): string {
    return this.#isInSnapshot(name) ? name : realPath(name);
  }

  #isInSnapshot(name: string): boolean {
    const path = this.relative(name);
    return path !== undefined && this.snapshot.has(path);
  }

  #foldersOfSnapshot(): Map<string, { files: Set<string>; directories: Set<string> }> {
    if (this.#folders) return this.#folders;
    const folders = (this.#folders = new Map());
    for (const path of this.snapshot.paths()) {
      let kind = 'files';
      for (let name = this.absolute(path); name.length > this.root.length; name = posix.dirname(name)) {
        const parent = posix.dirname(name);
        const isKnown = folders.has(parent);
        if (!isKnown) folders.set(parent, { files: new Set(), directories: new Set() });
        folders.get(parent)[kind].add(posix.basename(name));
        if (isKnown || parent === name) break;
        kind = 'directories';
      }
    }
    return folders;
  }
}

function kindOnDisk(name: string): 'file' | 'directory' | undefined {
  try {
    const stats = statSync(name, { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? 'directory' : 'file');
  } catch {
    // The compiler probes paths such as `a.ts/package.json`.
    return undefined;
  }
}

function realPath(name: string): string {
  return (kindOnDisk(name) ? realpathSync(name) : name).replaceAll('\\', '/');
}
