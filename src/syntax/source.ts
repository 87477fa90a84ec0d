import type { Place } from '../plan/diagnostic.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import type { Range } from '../text/edits.ts';
import { Lines } from '../text/lines.ts';
import { readComponent, type Script } from './component.ts';
import { type Dialect, dialectOf, isComponentPath } from './languages.ts';
import type { Comment, Node, Program, Slot } from './nodes.ts';
import { parseText, type SyntaxProblem } from './parse.ts';
import type { RawOutput } from './raw-output.ts';
import type { Semantics } from './semantics.ts';
import { Slots } from './slots.ts';
import { Tables } from './tables.ts';

export interface SourceOptions {
  /** Instead of the dialect that the path implies. */
  dialect?: Dialect;
  /** `false` where `semantics` will probably not be read: parsing is then faster, and reading it slower. */
  analyze?: boolean;
  /** `true` where few of the functions will be looked into: long lists of nodes are then built when first read. */
  sparse?: boolean;
}

/** Astro's front matter is the body of a function. */
const RETURN_AT_TOP = /'return' statement/;

/** One parsed text. Its tree is built when first read, and is never changed. */
export class Source {
  readonly path: string;
  readonly text: string;
  readonly dialect: Dialect;
  /** The scripts of a `.vue`, `.svelte` or `.astro` file, which together make its one tree. */
  readonly scripts: readonly Script[] | undefined;
  /** If there is one, the tree is not to be trusted. */
  readonly problem: SyntaxProblem | undefined;
  /** The parser has looked for the errors that need scopes, such as a duplicate export, and found none. */
  readonly isFlawless: boolean;
  readonly #output: RawOutput;
  readonly #redeclarations: readonly SyntaxProblem[];
  #analyzed: boolean;
  #twin: Source | undefined;
  #tables: Tables | undefined;
  #lines: Lines | undefined;
  #slots: Slots | undefined;

  constructor(path: string, text: string, { dialect, analyze = true, sparse }: SourceOptions = {}) {
    const component = isComponentPath(path) ? readComponent(path, text) : undefined;
    this.path = path;
    this.text = text;
    this.dialect = dialect ?? component?.dialect ?? dialectOf(path);
    this.scripts = component?.scripts;
    const tolerate = path.endsWith('.astro') ? RETURN_AT_TOP : undefined;
    const {
      output,
      problem,
      redeclarations,
      isFlawless = false,
    } = parseText(component?.code ?? text, {
      dialect: this.dialect,
      analyze,
      sparse,
      tolerate,
    });
    this.#output = output;
    this.#analyzed = analyze;
    this.problem = problem;
    this.isFlawless = isFlawless;
    this.#redeclarations = redeclarations;
  }

  /** Names that are declared twice in one scope. Unlike a `problem`, they leave the tree usable. */
  get redeclarations(): readonly SyntaxProblem[] {
    // Each script of a component has a scope of its own, though they share one tree.
    if (this.scripts && this.scripts.length > 1) return [];
    return this.#withAnalysis.#redeclarations;
  }

  get isSparse(): boolean {
    return !!this.#output.settings.sparse;
  }

  get program(): Program {
    return this.#output.file.program;
  }

  get comments(): readonly Comment[] {
    return this.#output.file.comments;
  }

  get semantics(): Semantics {
    if (!this.#analyzed) this.#output.file.reanalyze();
    this.#analyzed = true;
    return this.#output.file;
  }

  /** The cheap way to look at much of `semantics`. */
  get tables(): Tables {
    return (this.#tables ??= new Tables(this.#withAnalysis.#output));
  }

  /** Only a parse that also analyzes gives tables and redeclarations. */
  get #withAnalysis(): Source {
    if (this.#output.settings.analyze) return this;
    return (this.#twin ??= new Source(this.path, this.text, { dialect: this.dialect }));
  }

  get lines(): Lines {
    return (this.#lines ??= new Lines(this.text));
  }

  textOf({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  placeOf({ start, end }: Range): Place {
    const last = this.lines.position(end);
    return { file: this.path, ...this.lines.position(start), endLine: last.line, endColumn: last.column };
  }

  /** Nothing for the program, and for a node of another tree. */
  slotOf(node: Node): Slot | undefined {
    return (this.#slots ??= new Slots(this.program)).of(node);
  }

  parentOf(node: Node): Node | undefined {
    return this.slotOf(node)?.parent;
  }

  /** The comments that lie within a range. */
  commentsIn({ start, end }: Range): Comment[] {
    const { comments } = this;
    return comments.slice(
      firstIndexWhere(comments, (comment) => comment.start >= start),
      firstIndexWhere(comments, (comment) => comment.end > end),
    );
  }
}
