import { childAt, isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { applyEdits, type Range } from '../text/edits.ts';
import { endsInBareIf } from './braces.ts';
import { runsIn } from './carried-comments.ts';
import { type Code, embeddedIn, flatten, isBlank } from './code.ts';
import { EditError } from './edit-error.ts';
import { expandFile } from './expand.ts';
import type { Sheet } from './expansion.ts';
import { extentOfRun } from './extent.ts';
import { type Goal, goalsAt, isList } from './goals.ts';
import { settleJunctions } from './junctions.ts';
import { listAt } from './list.ts';
import { isBlankMarkup } from './markup.ts';
import { type Operation, OperationIndex, type Origin, placementOf } from './operations.ts';
import { refuseCrossings, refuseLost } from './overlaps.ts';
import { print } from './print.ts';
import { isOutsideBraces, isRemovable, unitOfRemoval, withEmptiedDeclarations } from './removal.ts';
import {
  closingTwinOf,
  fit,
  goalsOfChild,
  lastDirectiveFrom,
  neighbourFor,
  planReplacement,
  withoutDelimiters,
} from './requests.ts';
import { smallestEdits, type TaggedEdit } from './smallest-edits.ts';
import { hasVacancy } from './vacancies.ts';
import { wordEdits } from './word-edits.ts';

export type { TaggedEdit };

/** A node, or neighbours in one list. */
type Target = Node | readonly Node[];

interface EditorOptions {
  /** Forget an edit inside code that another edit discards. Otherwise the two are an overlap. */
  swallow?: boolean;
}

interface InsertOptions {
  /** Whether a blank line parts new statements or members from the neighbour. By default one does around a function. */
  blankLine?: boolean;
}

/** Settles requests that bear on one another, such as those for imports, by making ordinary edits. */
export type Planner<T> = (editor: Editor, requests: readonly { request: T; tags: readonly string[] }[]) => void;

type Unplaced<T> = T extends Operation ? Omit<T, keyof Origin | 'sequence'> : never;

/**
 * Collects changes to one file and works out the smallest edits of its text that make them.
 *
 * Every change addresses the original tree, so their order does not matter, and they nest: a node that is embedded in
 * new code shows the changes made inside it. A change that cannot be made throws an {@link EditError}.
 */
export class Editor {
  readonly source: Source;
  readonly #swallow: boolean;
  #operations: Operation[] = [];
  #requests: { planner: Planner<never>; request: unknown; tags: readonly string[] }[] = [];
  #origin: Origin = { tags: [], match: undefined };
  /** When each tag was last withdrawn, as a count of operations and of requests. */
  readonly #withdrawn = new Map<string, { operations: number; requests: number }>();
  /** Code that another file's editor embeds, where the edits inside it show. */
  readonly #lent: Range[] = [];

  constructor(source: Source, { swallow = false }: EditorOptions = {}) {
    this.source = source;
    this.#swallow = swallow;
  }

  /**
   * Puts code in place of nodes; blank code removes them. Comments among them that the code does not embed are carried
   * over. In a list, the code may be several items. Code that embeds the target itself wraps it.
   */
  replace(target: Target, code: Code, { dropComments = false }: { dropComments?: boolean } = {}): void {
    const runs = this.#runsOf(target);
    if (runs.length === 0) return;
    if (runs.length > 1) this.#refuse(runs[1]![0]!, 'the nodes to replace are not neighbours in one list');
    const nodes = runs[0]!;
    const isSpace = nodes[0]!.type === 'JSXText' && flatten(code).texts.join('') !== '';
    if (isBlank(code) && !isSpace) return this.remove(nodes);
    const planned = planReplacement(this.source, nodes, code);
    if (typeof planned === 'string') this.#refuse(nodes[0]!, planned);
    this.#record({ dropComments, ...planned });
    const twin = closingTwinOf(this.source, nodes[0]!);
    if (twin) this.replace(twin, code);
  }

  /**
   * Removes nodes with their separators and lines, and with whatever cannot do without them, such as the statement of an
   * expression. The comments around them stay unless `withComments`, except those that tell a tool about the removed line.
   */
  remove(target: Target, { withComments = false }: { withComments?: boolean } = {}): void {
    for (const run of this.#runsOf(target)) {
      for (const node of run) {
        const unit = unitOfRemoval(this.source, node);
        if (!isRemovable(this.source, unit))
          this.#refuse(node, `this cannot be removed from the ${this.source.parentOf(unit)!.type} around it`);
      }
      const isOne = run.length > 1 && !run.some(isOutsideBraces) && this.source.slotOf(run[0]!)!.key !== 'declarations';
      for (const nodes of isOne ? [run] : run.map((node) => [unitOfRemoval(this.source, node)])) {
        this.#record({ kind: 'remove', ...placementOf(this.source, nodes), withComments });
      }
    }
  }

  canRemove(node: Node): boolean {
    return isRemovable(this.source, unitOfRemoval(this.source, node));
  }

  /** Adds items to a node's list, above its comments. Next to the body of an `if` or a loop, it adds braces. */
  insertBefore(node: Node, code: Code, options: InsertOptions = {}): void {
    this.#insert(node, 'before', code, options);
  }

  insertAfter(node: Node, code: Code, options: InsertOptions = {}): void {
    this.#insert(node, 'after', code, options);
  }

  /** Adds items at an index of the list `parent[key]` as it was. The list may be empty, or lack its brackets. */
  insertInto(parent: Node, key: string, index: number | 'end', code: Code, options: InsertOptions = {}): void {
    if (!isList({ parent, key })) this.#refuse(parent, `a ${parent.type} has no list \`${key}\``);
    const { items, offset } = childAt(parent, key) ? listAt(this.source, { parent, key }) : { items: [], offset: 0 };
    if (items[0]?.type === 'ImportNamespaceSpecifier')
      this.#refuse(parent, 'an import with `* as` can have no items in braces');
    const at = index === 'end' ? items.length : Math.max(0, Math.min(items.length, index - offset));
    const isItem = (item: Node | null | undefined): item is Node => !!item && !isBlankMarkup(item);
    let [left, right] = [at - 1, at];
    while (left >= 0 && !isItem(items[left])) left--;
    while (right < items.length && !isItem(items[right])) right++;
    const [before, after] = [items[left], items[right]];
    if (before && (items[at - 1] !== null || !after)) this.#insert(before, 'after', code, options);
    else if (after) this.#insert(after, 'before', code, options);
    else if (!isBlank(code)) this.#fill(parent, key, code, goalsAt({ parent, key }));
  }

  /**
   * Sets, replaces or (with `null`) clears a child that its parent can do without, such as `init`, `alternate` or
   * `returnType`. The code is without the `=`, `else`, `:` or angle brackets that come with it.
   */
  setChild(parent: Node, key: string, code: Code | null): void {
    const child = childAt(parent, key) as Node | null | undefined;
    if (code === null || isBlank(code)) return child ? this.remove(child) : undefined;
    const goals = goalsOfChild({ parent, key });
    const inner = withoutDelimiters(code, goals[0]!);
    if (child?.type === 'TSTypeAnnotation') this.replace(child.typeAnnotation, inner);
    else if (isNode(child, 'TSTypeParameterInstantiation', 'TSTypeParameterDeclaration'))
      this.replace(child.params, inner);
    else if (child) this.replace(child, code);
    else if (child === undefined && !(key in parent) && this.source.dialect === 'jsx')
      this.#refuse(parent, `JavaScript has no \`${key}\``);
    else if (!(key in parent) || !hasVacancy(this.source, { parent, key }))
      this.#refuse(parent, `a ${parent.type} cannot be given a \`${key}\``);
    else {
      this.#fill(parent, key, inner, goals);
      if (parent.type === 'IfStatement' && endsInBareIf(parent.consequent))
        this.replace(parent.consequent, ['{ ', parent.consequent, ' }']);
    }
  }

  /** Changes text that is no node, such as a keyword or a comment. Nothing is adjusted but its line endings. */
  replaceRange({ start, end }: Range, text: string): void {
    if (!(start >= 0 && start <= end && end <= this.source.text.length))
      this.#refuse({ start: 0, end: 0 }, `${start} to ${end} is not a range of this file`);
    this.#record({ kind: 'text', start, end, nodes: [], depth: 0, text });
  }

  /**
   * Gives a tag to the changes that `body` makes, by which they can be withdrawn and their edits told apart.
   * `match` is the code that they rewrite together. It tells an outer rewrite from an inner one of the same node.
   */
  tagged<T>(tag: string | readonly string[], body: () => T, match?: Range): T {
    const outer = this.#origin;
    this.#origin = {
      tags: outer.tags.concat(tag),
      match: match ? { start: match.start, end: match.end } : outer.match,
    };
    try {
      return body();
    } finally {
      this.#origin = outer;
    }
  }

  /** Makes changes that serve several of a planner's requests at once, under all their tags. */
  onBehalfOf(requests: readonly { tags: readonly string[] }[], body: () => unknown): void {
    this.tagged(
      requests.flatMap(({ tags }) => tags),
      body,
    );
  }

  /** Takes back all changes made so far under a tag. */
  withdraw(tag: string): void {
    this.#withdrawn.set(tag, { operations: this.#operations.length, requests: this.#requests.length });
  }

  /** Leaves a request for a planner, which gets all of its requests at once when the edits are worked out. */
  defer<T>(planner: Planner<T>, request: T): void {
    this.#requests.push({ planner, request, tags: this.#origin.tags });
  }

  /** The edits, in order. It may be called again after more changes. */
  finish(): TaggedEdit[] {
    const sheet = this.#sheet();
    const { all } = sheet.operations;
    const simple = wordEdits(this.source.text, all);
    if (simple) return simple;
    refuseCrossings(this.source, all);
    const sheets = new Map<Source | Editor, Sheet>([
      [this, sheet],
      [this.source, sheet],
    ]);
    const { fragment, applied } = expandFile(sheet, (from) => {
      if (!sheets.has(from))
        sheets.set(from, from instanceof Editor ? from.#sheet() : { source: from, operations: new OperationIndex([]) });
      return sheets.get(from)!;
    });

    if (!this.#swallow) refuseLost(this.source, all, applied, this.#lent);
    const printed = print(fragment);
    return smallestEdits(printed, settleJunctions(printed));
  }

  /** The file's text with all changes. */
  text(): string {
    return applyEdits(this.source.text, this.finish());
  }

  #live(): Operation[] {
    return this.#operations.filter(
      ({ tags, sequence }) => !tags.some((tag) => sequence < (this.#withdrawn.get(tag)?.operations ?? 0)),
    );
  }

  #sheet(): Sheet {
    const requests = this.#requests.filter(
      ({ tags }, index) => !tags.some((tag) => index < (this.#withdrawn.get(tag)?.requests ?? 0)),
    );
    const [count, origin] = [this.#operations.length, this.#origin];
    this.#origin = { tags: [], match: undefined };
    try {
      for (const planner of new Set(requests.map((each) => each.planner))) {
        (planner as Planner<unknown>)(
          this,
          requests.filter((each) => each.planner === planner),
        );
      }
      return {
        source: this.source,
        operations: new OperationIndex(withEmptiedDeclarations(this.source, this.#live())),
      };
    } finally {
      this.#operations.length = count;
      this.#origin = origin;
    }
  }

  #runsOf(target: Target): (readonly Node[])[] {
    const nodes = 'type' in target ? [target] : target;
    const stray = nodes.find((node) => !this.source.slotOf(node));
    if (stray)
      this.#refuse(
        { start: 0, end: 0 },
        stray === this.source.program
          ? 'edit the statements of a program, not the program itself'
          : `this ${stray.type} is not a node of this file`,
      );
    return runsIn(this.source, nodes);
  }

  #insert(target: Node, side: 'before' | 'after', code: Code, { blankLine }: InsertOptions): void {
    this.#runsOf(target);
    const node =
      neighbourFor(this.source, target) ??
      this.#refuse(target, `nothing can be put next to this ${target.type}, which is not in a list`);
    const slot = this.source.slotOf(node)!;
    if (isOutsideBraces(node)) return this.insertInto(slot.parent, slot.key, 0, code);
    const goals = goalsAt(slot);
    if (isBlank(code) && (goals[0] !== 'JSX' || flatten(code).texts.join('') === '')) return;
    const fitted = this.#fit(node, code, goals);
    // A statement above `'use strict'` would make a plain string of it.
    const directive = lastDirectiveFrom(slot, side, code);
    const placement = placementOf(this.source, [directive ?? node]);
    this.#record({ kind: 'insert', ...placement, side: directive ? 'after' : side, blankLine, ...fitted });
  }

  #fill(parent: Node, key: string, code: Code, goals: readonly Goal[]): void {
    if (parent.type === 'Program' && this.source.scripts?.length === 0)
      this.#refuse(parent, 'this component has no script to add code to');
    this.#record({ kind: 'fill', ...placementOf(this.source, [parent]), key, ...this.#fit(parent, code, goals) });
  }

  #fit(node: Node, code: Code, goals: readonly Goal[]): { code: Code; goals: readonly Goal[] } {
    const fitted = fit(this.source, code, goals);
    return typeof fitted === 'string' ? this.#refuse(node, fitted) : { code: fitted.code, goals: fitted.goals };
  }

  #record(operation: Unplaced<Operation>): void {
    const { tags, match } = this.#origin;
    this.#operations.push({ tags, match, sequence: this.#operations.length, ...operation });
    for (const { from, nodes } of 'code' in operation ? embeddedIn(operation.code) : []) {
      if (from instanceof Editor && from !== this)
        for (const node of nodes) from.#lent.push(extentOfRun(from.source, [node]));
    }
  }

  #refuse(range: Range, reason: string): never {
    throw new EditError(this.source.placeOf(range), reason, this.#origin.tags);
  }
}
