import { posix } from 'node:path';
import type ts from 'typescript';
import { isComponentPath, isDeclarationPath, isSourcePath } from '../../syntax/languages.ts';
import type { CompilerFiles } from './compiler-files.ts';
import { type Compiler, findTypeScript, loadCompiler } from './compiler.ts';

/** Files that are compiled together. */
export interface CompilerProject {
  compiler: Compiler;
  roots: ReadonlySet<string>;
  options: ts.CompilerOptions;
}

interface ConfiguredProject extends CompilerProject {
  references: readonly string[];
}

const CONFIG = /(?:^|\/)[jt]sconfig\.json$/;

/** A referenced project is read as source, since its output may be stale or missing. */
const CHECK_ONLY = { noEmit: true, composite: false, incremental: false, rootDir: undefined, noCheck: undefined };

/** Finds the `tsconfig.json` that a file belongs to, as an editor does, and the compiler that goes with it. */
export class CompilerProjects {
  readonly files: CompilerFiles;
  readonly #compilers = new Map<string | undefined, Compiler>();
  readonly #configured = new Map<string, ConfiguredProject>();
  readonly #inferred = new Map<string | undefined, CompilerProject>();

  constructor(files: CompilerFiles) {
    this.files = files;
  }

  /** Every config of the repository, and those that they refer to, by name. */
  all(): Map<string, CompilerProject> {
    const names = this.files.snapshot.paths().filter((path) => CONFIG.test(path) && !path.includes('node_modules/'));
    return this.#withReferences(names.map((path) => this.files.absolute(path)));
  }

  /** The project that lists a file. */
  configuredFor(path: string): CompilerProject | undefined {
    const projects = this.#withReferences(this.#configsAbove(path)).values();
    return [...projects].find(({ roots }) => roots.has(this.files.absolute(path)));
  }

  /** A file that no config lists is compiled with the others like it, under the options of the nearest config. */
  projectFor(path: string): CompilerProject {
    const configured = this.configuredFor(path);
    if (configured) return configured;
    const [nearest] = this.#configsAbove(path);
    if (!this.#inferred.has(nearest)) this.#inferred.set(nearest, this.#infer(nearest, path));
    return this.#inferred.get(nearest)!;
  }

  close(): void {
    for (const compiler of this.#compilers.values()) compiler.close();
  }

  #infer(config: string | undefined, example: string): CompilerProject {
    const base = config === undefined ? undefined : this.#read(config);
    const compiler = base?.compiler ?? this.#compilerFor(this.files.absolute(example));
    const strays = this.files.snapshot
      .paths()
      .filter((path) => isSourcePath(path) && !isComponentPath(path) && this.#configsAbove(path)[0] === config)
      .filter((path) => isDeclarationPath(path) || !this.configuredFor(path));
    const options = base?.options.module
      ? base.options
      : { ...compiler.defaultOptions, strict: true, allowImportingTsExtensions: true, ...base?.options };
    return {
      compiler,
      roots: new Set(strays.map((path) => this.files.absolute(path))),
      options: { ...options, ...CHECK_ONLY, allowJs: true, skipLibCheck: true },
    };
  }

  #configsAbove(path: string): string[] {
    const configs: string[] = [];
    for (let folder = path; folder !== '.';) {
      folder = posix.dirname(folder);
      configs.push(posix.join(folder, 'tsconfig.json'), posix.join(folder, 'jsconfig.json'));
    }
    return configs.filter((config) => this.files.snapshot.has(config)).map((config) => this.files.absolute(config));
  }

  #withReferences(names: readonly string[]): Map<string, CompilerProject> {
    const projects = new Map<string, CompilerProject>();
    const pending = names.toReversed();
    for (let name = pending.pop(); name; name = pending.pop()) {
      if (projects.has(name)) continue;
      const project = this.#read(name);
      projects.set(name, project);
      pending.push(...project.references.toReversed());
    }
    return projects;
  }

  #read(name: string): ConfiguredProject {
    if (!this.#configured.has(name)) {
      const compiler = this.#compilerFor(name);
      const { fileNames, options, references } = compiler.readConfig(name);
      this.#configured.set(name, {
        compiler,
        roots: new Set(fileNames),
        options: { ...options, ...CHECK_ONLY },
        references: references
          .map((path) => (path.endsWith('.json') ? path : `${path}/tsconfig.json`))
          .filter((path) => this.files.isFile(path)),
      });
    }
    return this.#configured.get(name)!;
  }

  #compilerFor(name: string): Compiler {
    const found = findTypeScript(posix.dirname(name));
    const manifest = found && this.files.realPath(found);
    if (!this.#compilers.has(manifest)) this.#compilers.set(manifest, loadCompiler(manifest, this.files));
    return this.#compilers.get(manifest)!;
  }
}
