import type ts from 'typescript';
import type * as Fs from 'typescript-7/fs';
import type * as Native from 'typescript-7/sync';
import type { CompilerFiles } from './compiler-files.ts';
import type { Compiler } from './compiler.ts';

/** TypeScript 7, as a child process that asks this one for files. Its checker has the classic one's methods. */
export function nativeCompiler(load: (specifier: string) => unknown, files: CompilerFiles): Compiler {
  const native = load('typescript/sync') as typeof Native;
  const { serverFS, createFileSystemLayer } = load('typescript/fs') as typeof Fs;
  const inRepository =
    <T>(answer: (name: string) => T) =>
    (name: string): T | typeof serverFS.useOS =>
      `${name}/`.startsWith(`${files.root}/`) && !name.includes('/node_modules/', files.root.length)
        ? answer(name)
        : serverFS.useOS;
  const api = new native.API({
    cwd: files.root,
    fs: {
      fileExists: inRepository((name) => files.isFile(name)),
      directoryExists: inRepository((name) => files.isDirectory(name)),
      getAccessibleEntries: inRepository((name) => ({ ...files.entries(name), symlinks: undefined })),
      readFile: inRepository((name) => files.read(name)),
      realpath: inRepository((name) => files.realPath(name)),
      stat: serverFS.fakeStat,
      writeFile: serverFS.noop,
      removeFile: serverFS.noop,
    },
  });

  return {
    TypeFlags: native.TypeFlags as unknown as typeof ts.TypeFlags,
    defaultOptions: {
      target: native.ScriptTarget.ESNext,
      module: native.ModuleKind.ESNext,
      moduleResolution: native.ModuleResolutionKind.Bundler,
      jsx: native.JsxEmit.Preserve,
    } as unknown as ts.CompilerOptions,
    readConfig(name) {
      const { fileNames, options, projectReferences = [] } = api.parseConfigFile(name);
      const references = projectReferences.map(({ path }) => path);
      return { fileNames, options: options as unknown as ts.CompilerOptions, references };
    },
    compile(rootFiles, options, texts = new Map()) {
      const snapshot = api.createSnapshot({
        fileSystem: createFileSystemLayer([...texts]),
        createPrograms: [{ rootFiles, compilerOptions: options as unknown as Native.RawCompilerOptions }],
      });
      const [program] = snapshot.operation.createdPrograms;
      return {
        checker: program.getProject().checker as unknown as ts.TypeChecker,
        sourceFile: (name) => program.getSourceFile(name) as unknown as ts.SourceFile | undefined,
        fileNames: () => program.getSourceFileNames(),
        errors: () =>
          [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()]
            .filter(({ category }) => category === native.DiagnosticCategory.Error)
            .map((error) => ({
              fileName: error.fileName,
              start: error.pos,
              end: error.end,
              code: error.code,
              message: native.flattenDiagnosticMessage(error, '\n'),
            })),
        dispose: () => snapshot.dispose(),
      };
    },
    close: () => api.close(),
  };
}
