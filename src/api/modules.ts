import { resolve } from 'node:path';
import { folderOf, packageNameOf } from '../modules/resolve/paths.ts';
import { usesOf } from '../modules/uses.ts';
import { nodesCovering } from '../syntax/node-at.ts';
import type { Node } from '../syntax/nodes.ts';
import { fileNamed, identityIn, identityOf } from './export-identity.ts';
import { readInstalled } from './installed.ts';
import { eagerServers, loadingHasSideEffects } from './load-effects.ts';
import { projectPath } from './project-path.ts';
import type { ScriptRun } from './script-run.ts';

/** Something that a module exports. */
export interface Export {
  /** The path of a file from the root, or the name of a package. */
  from: string;
  /** `default` for the default export, and `*` for the module's namespace. */
  name: string;
}

/** Questions about the links between modules. ES modules, CommonJS, aliases and workspaces are all followed. */
export interface Modules {
  /**
   * The files that import a file, sorted.
   *
   * @example
   * const isUnused = project.clients(file.path).length === 0;
   */
  clients(path: string): string[];

  /**
   * The files of the project that a file imports, sorted. With `eager`, only those that may be loaded as soon as it is:
   * not by `import()`, and not for types alone.
   *
   * @example
   * const usesDatabase = project.servers(file.path).includes('src/db.ts');
   */
  servers(path: string, options?: { eager?: boolean }): string[];

  /**
   * The file that a specifier means. Nothing for an installed package, or if there is no such file.
   *
   * @example
   * project.resolve('@/money', 'src/ui/page.ts'); // 'src/money.ts'
   */
  resolve(specifier: string, importer: string): string | undefined;

  /**
   * The specifier that `importer` would write for a file: in the style of `like`, or else of its other imports.
   *
   * @example
   * project.specifierFor('src/money.ts', 'src/ui/page.ts'); // '../money.js'
   */
  specifierFor(target: string, importer: string, like?: string): string;

  /**
   * The names that a file is known to export, those that it has by `export *` included.
   *
   * @example
   * const hasDefault = project.exportsOf('src/page.tsx').includes('default');
   */
  exportsOf(path: string): string[];

  /**
   * Where an export is declared, once every re-export has been followed. Nothing if it is missing or ambiguous.
   *
   * @example
   * project.originOf({ from: 'src/index.ts', name: 'cost' }); // { from: 'src/money.ts', name: 'fee' }
   */
  originOf(exported: Export): Export | undefined;

  /**
   * What an export is called among the exports of another module.
   *
   * @example
   * project.exportedAs({ from: 'src/money.ts', name: 'fee' }, 'src/index.ts'); // ['cost']
   */
  exportedAs(exported: Export, by: string): string[];

  /**
   * Every place in other files that names an export of the project: in an import or a re-export, and at each use.
   * The node is the name, in `project.file(path)`.
   *
   * @example
   * for (const { path, node } of project.usesOf({ from: file.path, name: 'fee' })) project.file(path).report(node, 'Old.');
   */
  usesOf(exported: Export): { path: string; node: Node }[];

  /**
   * Whether it may matter that a file is loaded: its top level, or that of a file it loads, does more than declare.
   * It trusts `"sideEffects": false` and `#__PURE__` comments, and does not look into installed packages.
   *
   * @example
   * if (!project.loadingHasSideEffects(path)) file.remove(statement);
   */
  loadingHasSideEffects(path: string): boolean;

  /**
   * The `package.json` nearest to a file.
   *
   * @example
   * const isModule = project.packageOf(file.path)?.manifest.type === 'module';
   */
  packageOf(path: string): { folder: string; manifest: Readonly<Record<string, unknown>> } | undefined;

  /**
   * The `package.json` of a package in `node_modules`, as a file would find it.
   *
   * @example
   * const version = project.installedPackage('react', file.path)?.version;
   */
  installedPackage(specifier: string, importer: string): Readonly<Record<string, unknown>> | undefined;

  /**
   * The options of a file's `tsconfig.json` and of those in the repository that it extends, as they are written.
   *
   * @example
   * const isVerbatim = project.compilerOptions(file.path).verbatimModuleSyntax === true;
   */
  compilerOptions(path: string): Readonly<Record<string, unknown>>;
}

export function modulesOf(run: ScriptRun): Modules {
  const { graph } = run;
  return {
    clients: (path) => graph.clients(projectPath(path)),
    servers: (path, { eager } = {}) =>
      eager ? eagerServers(graph, projectPath(path)) : graph.servers(projectPath(path)),
    resolve(specifier, importer) {
      const found = graph.resolve(specifier, projectPath(importer));
      return found.kind === 'file' ? found.path : undefined;
    },
    specifierFor: (target, importer, like) => graph.specifierFor(projectPath(target), projectPath(importer), like),
    exportsOf: (path) => graph.exportsOf(projectPath(path)).names,
    originOf(exported) {
      const found = identityOf(run, exported);
      return found && { from: found.from, name: found.name };
    },
    exportedAs(exported, by) {
      const [key, path] = [identityOf(run, exported)?.key, projectPath(by)];
      return graph.exportsOf(path).names.filter((name) => key && identityIn(graph, path, [name])?.key === key);
    },
    usesOf({ from, name }) {
      const module = fileNamed(run, from);
      const found = module === undefined ? undefined : graph.resolveMember(module, name === '*' ? [] : [name]);
      if (found?.kind !== 'found') return [];
      return usesOf(graph, found.origin).map(({ path, range }) => {
        return { path, node: nodesCovering(run.open(path).source.program, range).at(-1)! };
      });
    },
    loadingHasSideEffects: (path) => loadingHasSideEffects(graph, projectPath(path)),
    packageOf(path) {
      const [nearest] = graph.resolver.packages.around(folderOf(projectPath(path)));
      return nearest && { folder: nearest.folder, manifest: nearest.manifest };
    },
    installedPackage: (specifier, importer) =>
      readInstalled(packageNameOf(specifier), resolve(run.options.root ?? '.', folderOf(projectPath(importer)))),
    compilerOptions: (path) => graph.resolver.tsconfigs.of(projectPath(path))?.options ?? {},
  };
}
