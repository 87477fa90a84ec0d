import type ts from 'typescript';
import type { Snapshot } from '../../snapshot/snapshot.ts';
import { readComponent } from '../../syntax/component.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { wordsIn } from '../../text/words.ts';
import { CompilerFiles } from './compiler-files.ts';
import { type CompilerProject, CompilerProjects } from './compiler-projects.ts';
import type { Compilation } from './compiler.ts';
import type { Signature } from './signature.ts';

/** A module that exists only for the compiler, and declares an alias for each type that was given as text. */
const PROBE = '__regraft_types__.ts';
const CALL_SIGNATURE = 0 as ts.SignatureKind;
/** `NoTruncation | UseAliasDefinedOutsideCurrentScope`, which have these values in every version. */
const PRINT_IN_FULL = (1 | 16_384) as ts.TypeFormatFlags;

interface Compiled {
  compilation: Compilation;
  /** The texts that stand in for files, joined. */
  key: string;
}

/** A file as the compiler has it. */
interface Opened {
  checker: ts.TypeChecker;
  flags: typeof ts.TypeFlags;
  typeOf(node: Node): ts.Type;
  /** The type that was asked for as text. */
  written(): ts.Type;
}

/** Answers questions about types with the project's own compiler, which it loads at the first question. */
export class TypeOracle {
  readonly #projects: CompilerProjects;
  readonly #writtenTypes: string[] = [];
  /** For each project, the program of the snapshot as it is, and the last one in which a file had another text. */
  readonly #shared = new Map<CompilerProject, Compiled>();
  readonly #private = new Map<CompilerProject, Compiled>();
  readonly #differs = new WeakMap<Source, boolean>();

  constructor(root: string, snapshot: Snapshot) {
    this.#projects = new CompilerProjects(new CompilerFiles(root, snapshot));
  }

  typeText(source: Source, node: Node): string {
    const { checker, typeOf } = this.#open(source);
    return checker.typeToString(typeOf(node), undefined, PRINT_IN_FULL);
  }

  signatures(source: Source, node: Node): Signature[] {
    const { checker, typeOf } = this.#open(source);
    const print = (type: ts.Type): string => checker.typeToString(type, undefined, PRINT_IN_FULL);
    return checker.getSignaturesOfType(typeOf(node), CALL_SIGNATURE).map((signature) => ({
      parameters: signature.getParameters().map((symbol) => {
        // The native compiler gives a handle on the declaration.
        const handle = symbol.valueDeclaration as ts.ParameterDeclaration | { resolve(): ts.ParameterDeclaration };
        const declaration = handle && 'resolve' in handle ? handle.resolve() : handle;
        return {
          name: symbol.name,
          type: print(checker.getTypeOfSymbol(symbol)),
          optional: !!declaration && checker.isOptionalParameter(declaration),
          rest: !!declaration?.dotDotDotToken,
        };
      }),
      returns: print(checker.getReturnTypeOfSignature(signature)),
    }));
  }

  /** `any` and `never` fit everything and so prove nothing: here they fit only themselves and `unknown`. */
  isAssignable(source: Source, node: Node, target: Node | string): boolean {
    const text = typeof target === 'string' ? target.trim() : undefined;
    const { checker, flags, typeOf, written } = this.#open(source, text);
    const from = typeOf(node);
    const to = typeof target === 'string' ? written() : typeOf(target);
    // A name that the file does not import has no type there, though a value in the file may be of that type.
    if (to.flags & flags.Any) return checker.typeToString(from, undefined, PRINT_IN_FULL) === (text ?? 'any');
    if (from.flags & (flags.Any | flags.Never)) return from === to || (to.flags & flags.Unknown) !== 0;
    // The type of an object literal fits only a type that has all its properties, until it is widened.
    return checker.isTypeAssignableTo(from, to) || checker.isTypeAssignableTo(checker.getWidenedType(from), to);
  }

  close(): void {
    this.#projects.close();
  }

  #open(source: Source, written?: string): Opened {
    const { files } = this.#projects;
    const project = this.#projects.projectFor(source.path);
    const name = files.absolute(source.path + (source.scripts ? (source.dialect === 'ts' ? '.ts' : '.tsx') : ''));
    if (!this.#differs.has(source)) {
      this.#differs.set(source, !project.roots.has(name) || files.read(name) !== source.text);
    }

    // A type that names something of the file's must be written in the file, which costs a program of its own.
    const { rootScope } = source.semantics;
    const isLocal = wordsIn(written ?? '').some((word) => rootScope.find(word));
    if (written !== undefined && !isLocal && !this.#writtenTypes.includes(written)) this.#writtenTypes.push(written);
    const probe = files.absolute(PROBE);
    const texts = new Map([[probe, `${this.#writtenTypes.map(aliasFor).join('')}export {};`]]);
    if (isLocal || this.#differs.get(source)) {
      const text = source.scripts ? readComponent(source.path, source.text).code : source.text;
      texts.set(name, isLocal ? `${text}\n;${aliasFor(written!, 0)}` : text);
    }

    const compilation = this.#compile(project, texts);
    const { checker } = compilation;
    const file = compilation.sourceFile(name)!;
    const index = this.#writtenTypes.indexOf(written!);
    return {
      checker,
      flags: project.compiler.TypeFlags,
      typeOf: (node) => checker.getTypeAtLocation(counterpart(file, node)),
      written() {
        const { statements } = isLocal ? file : compilation.sourceFile(probe)!;
        const alias = isLocal ? statements.at(-1) : statements[index];
        return checker.getTypeFromTypeNode((alias as ts.TypeAliasDeclaration).type);
      },
    };
  }

  #compile(project: CompilerProject, texts: ReadonlyMap<string, string>): Compilation {
    const cache = texts.size === 1 ? this.#shared : this.#private;
    const key = [...texts].join('\0');
    const last = cache.get(project);
    if (last?.key === key) return last.compilation;
    const roots = [...new Set([...project.roots, ...texts.keys()])];
    const compilation = project.compiler.compile(roots, project.options, texts);
    last?.compilation.dispose();
    cache.set(project, { key, compilation });
    return compilation;
  }
}

function aliasFor(type: string, index: number): string {
  return `type __Regraft${index} = ${type};\n`;
}

/** The compiler's node for one of ours: the innermost that covers it. */
function counterpart(file: ts.SourceFile, node: Node): ts.Node {
  const target = node.type === 'TSTypeAnnotation' ? node.typeAnnotation : node;
  const named = target.type.endsWith('Declaration') || target.type === 'VariableDeclarator';
  const { start, ...subject } = named && 'id' in target && target.id ? target.id : target;
  const end = subject.type === 'Identifier' ? start + subject.name.length : subject.end;
  for (let found: ts.Node = file; ;) {
    const inner = found.forEachChild((child) => (child.pos <= start && end <= child.end ? child : undefined));
    if (!inner) return found;
    found = inner;
  }
}

let latest: { root: string; snapshot: Snapshot; oracle: TypeOracle } | undefined;

/** Compiling is slow, so all the files of a run share the oracle of their snapshot. */
export function typeOracleFor(snapshot: Snapshot, root: string): TypeOracle {
  if (latest?.snapshot !== snapshot || latest.root !== root) {
    latest?.oracle.close();
    latest = { root, snapshot, oracle: new TypeOracle(root, snapshot) };
  }
  return latest.oracle;
}

/** The test behind a rule's `where: { X: { type } }`. */
export function typeConditions(
  snapshot: Snapshot,
  root: string,
): (source: Source, node: Node, type: string) => boolean {
  return (source, node, type) => typeOracleFor(snapshot, root).isAssignable(source, node, type);
}
