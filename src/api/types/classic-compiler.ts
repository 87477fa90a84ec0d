import type ts from 'typescript';
import type { CompilerFiles, Entries } from './compiler-files.ts';
import type { Compiler } from './compiler.ts';

type Globs = readonly string[] | undefined;

/** It is not in the compiler's declarations, but is the only way to apply `include` to files that are not on disk. */
type MatchFiles = (
  folder: string,
  extensions: Globs,
  excludes: Globs,
  includes: Globs,
  isCaseSensitive: boolean,
  currentFolder: string,
  depth: number | undefined,
  entries: (folder: string) => Entries,
  realPath: (name: string) => string,
) => string[];

/** TypeScript 5 or 6. */
export function classicCompiler(compiler: typeof ts, files: CompilerFiles): Compiler {
  const { matchFiles } = compiler as unknown as { matchFiles: MatchFiles };
  const { useCaseSensitiveFileNames } = compiler.sys;
  const entries = (folder: string): Entries => files.entries(folder);
  const realpath = (name: string): string => files.realPath(name);
  const system = {
    realpath,
    getCurrentDirectory: () => files.root,
    fileExists: (name: string) => files.isFile(name),
    readFile: (name: string) => files.read(name),
    directoryExists: (name: string) => files.isDirectory(name),
    getDirectories: (name: string) => entries(name).directories,
    readDirectory: (folder: string, extensions: Globs, excludes: Globs, includes: Globs, depth?: number) =>
      matchFiles(
        folder,
        extensions,
        excludes,
        includes,
        useCaseSensitiveFileNames,
        files.root,
        depth,
        entries,
        realpath,
      ),
  };
  // A parsed file is also bound under its options, so only programs with the same options may share it.
  const parsedByOptions = new WeakMap<ts.CompilerOptions, Map<string, ts.SourceFile | undefined>>();

  return {
    TypeFlags: compiler.TypeFlags,
    defaultOptions: {
      target: compiler.ScriptTarget.ESNext,
      module: compiler.ModuleKind.ESNext,
      moduleResolution: compiler.ModuleResolutionKind.Bundler,
      jsx: compiler.JsxEmit.Preserve,
    },
    readConfig(name) {
      const host = { ...system, useCaseSensitiveFileNames, onUnRecoverableConfigFileDiagnostic() {} };
      const config = compiler.getParsedCommandLineOfConfigFile(name, undefined, host);
      const references = config?.projectReferences?.map(({ path }) => path) ?? [];
      return { fileNames: config?.fileNames ?? [], options: config?.options ?? {}, references };
    },
    compile(rootNames, options, texts) {
      if (!parsedByOptions.has(options)) parsedByOptions.set(options, new Map());
      const parsed = parsedByOptions.get(options)!;
      const host: ts.CompilerHost = {
        ...compiler.createCompilerHost(options),
        ...system,
        getSourceFile(name, target) {
          const parse = (text: string | undefined): ts.SourceFile | undefined =>
            text === undefined ? undefined : compiler.createSourceFile(name, text, target, true);
          if (texts?.has(name)) return parse(texts.get(name));
          if (!parsed.has(name)) parsed.set(name, parse(files.read(name)));
          return parsed.get(name);
        },
      };
      const program = compiler.createProgram({ rootNames, options, host });
      return {
        get checker() {
          return program.getTypeChecker();
        },
        sourceFile: (name) => program.getSourceFile(name),
        fileNames: () => program.getSourceFiles().map(({ fileName }) => fileName),
        errors: () =>
          [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()]
            .filter(({ category }) => category === compiler.DiagnosticCategory.Error)
            .map(({ file, start = 0, length = 0, code, messageText }) => ({
              fileName: file?.fileName,
              start,
              end: start + length,
              code,
              message: compiler.flattenDiagnosticMessageText(messageText, '\n'),
            })),
        dispose() {},
      };
    },
    close() {},
  };
}
