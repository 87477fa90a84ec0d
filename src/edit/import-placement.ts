import { groupBy } from '../plan/group-by.ts';
import { isNode, type Node } from '../syntax/nodes.ts';
import { at } from '../text/ranges.ts';
import type { Editor } from './editor.ts';
import {
  type Holder,
  holdersIn,
  type ImportItem,
  isImportLike,
  isNamed,
  itemText,
  moduleRequiredAlone,
  type NewStatement,
  statementText,
} from './import-statements.ts';
import { quoted } from './literal-text.ts';
import { isDirective } from './node-kinds.ts';
import { nextToken } from './trivia.ts';

export interface Addition {
  specifier: string;
  item: ImportItem | undefined;
  isRequire: boolean;
  tags: string[];
}

/** The removals that are still to be made, with the tags of those who asked. */
export type Removals = Map<Node, string[]>;

/** One script of a file, to which imports are being added. */
interface Script {
  editor: Editor;
  statements: readonly Node[];
  holders: readonly Holder[];
  /** The directives and imports that open it. */
  opening: readonly Node[];
  removals: Removals;
}

type TaggedStatement = NewStatement & { tags: string[] };

/** An import joins a statement for its module, or takes the place of one that goes, or gets a line of its own. */
export function placeImports(
  editor: Editor,
  statements: readonly Node[],
  additions: readonly Addition[],
  removals: Removals,
  firstUse: number,
): void {
  // `require('a').b()` looks like an import, but a name that it is to use has to be there before it.
  const isEarly = (statement: Node): boolean => statement.end <= firstUse || statement.type === 'ImportDeclaration';
  const firstOther = statements.findIndex((each) => !isDirective(each) && !(isImportLike(each) && isEarly(each)));
  const opening = firstOther === -1 ? statements : statements.slice(0, firstOther);
  const script = { editor, statements, holders: statements.flatMap(holdersIn), opening, removals };
  insertStatements(script, takeVacatedPlaces(script, joinStatements(script, additions)));
}

function isEmptied({ node, members }: Holder, removals: Removals): boolean {
  return removals.has(node) || (members.length > 0 && members.every((member) => removals.has(member.node)));
}

/** Puts items into the statements that have room for them. Gives new statements for the rest. */
function joinStatements(
  { editor, statements, holders, opening, removals }: Script,
  additions: readonly Addition[],
): TaggedStatement[] {
  const { source } = editor;

  const bySpecifier = groupBy(holders, ({ specifier }) => specifier.value);
  const of = (specifier: string): Holder[] => bySpecifier.get(specifier) ?? [];

  // What is there already stays, even if it was to go.
  const missing = additions.filter(({ specifier, item }) => {
    const found =
      item &&
      of(specifier)
        .flatMap(({ members }) => members)
        .find((member) => member.item && serves(member.item, item, removals.has(member.node)));
    if (found) removals.delete(found.node);
    return !found;
  });
  const marksTypesInline = holders.some(
    ({ typeOnly, members }) => !typeOnly && members.some(({ item }) => item?.typeOnly),
  );
  const fresh: TaggedStatement[] = [];
  const gainedDefault = new Set<Holder>();
  for (const { specifier, item, isRequire, tags } of missing) {
    // A `require` further down has not run yet when the code above it does.
    const staying = of(specifier).filter(
      (holder) => !isEmptied(holder, removals) && (!holder.isRequire || opening.includes(holder.statement)),
    );
    if (!item) {
      // The compiler may drop an import whose names are only types.
      const loads = staying.some(
        ({ members, isRequire }) => members.length === 0 || isRequire || source.dialect === 'jsx',
      );
      if (!loads && !statements.some((statement) => moduleRequiredAlone(statement) === specifier))
        fresh.push({ specifier, items: [], isRequire, typeOnly: false, tags });
      continue;
    }
    const fits = (holder: Holder): boolean =>
      holder.isRequire === isRequire &&
      hasRoom(holder, item, removals) &&
      !(item.imported === 'default' && gainedDefault.has(holder));
    const host =
      staying.find((holder) => fits(holder) && holder.typeOnly === item.typeOnly) ??
      (marksTypesInline && isNamed(item) ? staying.find((holder) => fits(holder) && !holder.typeOnly) : undefined);
    if (host) {
      if (item.imported === 'default') gainedDefault.add(host);
      editor.tagged(tags, () => join(editor, host, item, removals));
      continue;
    }
    const mate = fresh.find(
      (other) =>
        other.specifier === specifier &&
        other.isRequire === isRequire &&
        other.typeOnly === item.typeOnly &&
        goTogether(other, item),
    );
    if (mate) {
      mate.items.push(item);
      mate.tags = [...mate.tags, ...tags];
    } else fresh.push({ specifier, items: [item], isRequire, typeOnly: item.typeOnly, tags });
  }
  return fresh;
}

/** Writes new statements over those that lose all their items. Gives the ones that found no such place. */
function takeVacatedPlaces(
  { editor, holders, opening, removals }: Script,
  fresh: TaggedStatement[],
): TaggedStatement[] {
  const vacated = new Set(holders.filter((holder) => isEmptied(holder, removals) && holder.members.length > 0));
  return fresh.filter((statement) => {
    const tagsOf = ({ members }: Holder): string[] => members.flatMap(({ node }) => removals.get(node) ?? []);
    const isInTime = (holder: Holder): boolean =>
      !holder.isRequire || opening.includes(holder.statement) || isSubset(statement.tags, new Set(tagsOf(holder)));
    const candidates = [...vacated].filter(
      (holder) => holder.isRequire === statement.isRequire && statement.items.length > 0 && isInTime(holder),
    );
    const old = candidates.find(({ specifier }) => specifier.value === statement.specifier) ?? candidates[0];
    if (!old) return true;
    vacated.delete(old);
    editor.tagged([...statement.tags, ...tagsOf(old)], () => swap(editor, old, statement));
    for (const { node } of old.members) removals.delete(node);
    return false;
  });
}

function insertStatements(
  { editor, statements, holders, opening }: Script,
  homeless: readonly TaggedStatement[],
): void {
  if (homeless.length === 0) return;
  const { source } = editor;
  const last = holders.findLast(({ isRequire }) => isRequire)?.statement;
  const keyword = last?.type === 'VariableDeclaration' && last.kind === 'var' ? 'var' : 'const';
  const code = { items: homeless.map((statement) => statementText(source, statement, keyword)) };
  const [before, after] = [opening.findLast(isImportLike), statements.find((statement) => !isDirective(statement))];
  if (before)
    for (const [index, { tags }] of homeless.entries())
      editor.tagged(tags, () => editor.insertAfter(before, code.items[index]!, { blankLine: false }));
  else {
    editor.onBehalfOf(homeless, () => {
      if (after) editor.insertBefore(after, code.items.join('\n'), { blankLine: true });
      else editor.insertInto(source.program, 'body', 'end', code);
    });
  }
}

function isSubset(tags: readonly string[], of: ReadonlySet<string>): boolean {
  return tags.every((tag) => of.has(tag));
}

/** Whether an item that the file has is the one wanted. A value's import serves for a type, unless it is to go. */
function serves(present: ImportItem, wanted: ImportItem, isLeaving: boolean): boolean {
  if (present.imported !== wanted.imported || present.local !== wanted.local) return false;
  return present.typeOnly === wanted.typeOnly || (wanted.typeOnly && !isLeaving);
}

function hasRoom({ node, members, typeOnly }: Holder, item: ImportItem, removals: Removals): boolean {
  const has = (type: Node['type']): boolean => members.some((member) => member.node.type === type);
  if (node.type === 'VariableDeclarator')
    return isNamed(item) && node.id.type === 'ObjectPattern' && !node.id.typeAnnotation && !has('RestElement');
  if (node.type !== 'ImportDeclaration' || node.phase || members.length === 0 || item.imported === '*') return false;
  if (isNamed(item)) return !has('ImportNamespaceSpecifier') && !(typeOnly && has('ImportDefaultSpecifier'));
  return !typeOnly && (!has('ImportDefaultSpecifier') || removals.has(members[0]!.node));
}

function goTogether({ items, isRequire, typeOnly }: NewStatement, item: ImportItem): boolean {
  const all = [...items, item];
  const whole = all.filter((each) => !isNamed(each));
  return (
    items.length > 0 &&
    (whole.length === 0 || (!isRequire && !typeOnly && whole.length === 1 && whole[0]!.imported === 'default'))
  );
}

function join(editor: Editor, host: Holder, item: ImportItem, removals: Removals): void {
  const { source } = editor;
  const { node, members } = host;
  const leaving = members.find(
    (member) =>
      removals.has(member.node) &&
      (isNamed(item)
        ? isNode(member.node, 'ImportSpecifier', 'Property')
        : member.node.type === 'ImportDefaultSpecifier'),
  );
  const text = isNamed(item) ? itemText(source, item, host) : item.local;
  if (leaving) {
    editor.tagged(removals.get(leaving.node)!, () => editor.replace(leaving.node, text));
    removals.delete(leaving.node);
  } else if (node.type === 'VariableDeclarator') editor.insertInto(node.id, 'properties', 'end', text);
  else if (isNamed(item)) editor.insertInto(node, 'specifiers', 'end', text);
  else editor.replaceRange(at(nextToken(source, node.start + 'import'.length)), `${text}, `);
}

/** Writes a new statement over an old one. Where the two have the same shape, its layout stays. */
function swap(editor: Editor, old: Holder, statement: NewStatement): void {
  const { source } = editor;
  const { node, members, specifier } = old;
  const isBraced = members.every((member) => isNode(member.node, 'ImportSpecifier', 'Property'));
  const isPlain =
    node.type === 'ImportDeclaration'
      ? node.attributes.length === 0 && !node.phase
      : node.type === 'VariableDeclarator' && !node.id.typeAnnotation;
  if (!isBraced || !isPlain || old.typeOnly !== statement.typeOnly || !statement.items.every(isNamed)) {
    const text = statementText(source, statement, '');
    return editor.replace(node, old.isRequire ? text.slice(1, -1) : text);
  }
  editor.replace(
    members.map((member) => member.node),
    { items: statement.items.map((item) => itemText(source, item, old)) },
  );
  if (specifier.value !== statement.specifier)
    editor.replaceRange(specifier, quoted(statement.specifier, source.text[specifier.start] === '"' ? '"' : "'"));
}
