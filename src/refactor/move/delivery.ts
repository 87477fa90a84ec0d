import type { Editor } from '../../edit/editor.ts';
import { addAssignedExport } from '../../edit/exports.ts';
import { isImportLike, isNamed, type NewStatement, statementText } from '../../edit/import-statements.ts';
import { addImport } from '../../edit/imports.ts';
import { isDirective } from '../../edit/node-kinds.ts';
import { styleOf } from '../../edit/style.ts';
import { nextToken } from '../../edit/trivia.ts';
import { declaredBindings } from '../../names/scope.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { applyEdits, type Range } from '../../text/edits.ts';
import { at, contains } from '../../text/ranges.ts';
import { stretchOf } from './cargo.ts';
import type { Moving } from './moving.ts';
import type { Supply } from './supplies.ts';

/** Comments that tell a tool how to read a whole file, and so hold for the moved code too. */
const PRAGMA = /^[\s*]*@(?:jsx\w*\s|ts-(?:no)?check\b)/;

/** The moved code as it is to stand in its new module, with the edits that `copy` has. */
export function textOfCargo({ cargo, exportedAs, isCommonJs }: Moving, copy: Editor): string {
  const { source, subject } = cargo;
  const { newline, semicolons } = styleOf(source);
  const parts = [...cargo.copies, ...cargo.parts];
  const isSubject = (part: Node): boolean => subject.declarations.some((name) => contains(part, name));
  for (const part of isCommonJs ? [] : parts.filter(isSubject)) {
    if (part.type === 'VariableDeclarator' || part.type === 'ExportNamedDeclaration') continue;
    if (part.type === 'ExportDefaultDeclaration' && exportedAs !== 'default') {
      const word = nextToken(source, source.text.indexOf('export', part.start) + 'export'.length);
      copy.replaceRange({ start: word, end: nextToken(source, word + 'default'.length) }, '');
    } else if (part.type !== 'ExportDefaultDeclaration' && exportedAs !== 'default') {
      const decorator = part.type === 'ClassDeclaration' ? part.decorators.at(-1) : undefined;
      copy.replaceRange(at(decorator ? nextToken(source, decorator.end) : part.start), 'export ');
    }
  }
  const edits = copy.finish();
  const edited = ({ start, end }: Range): string => {
    const inside = edits.filter((edit) => start <= edit.start && edit.end <= end && edit.start < end);
    return applyEdits(
      source.text.slice(start, end),
      inside.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start })),
    );
  };
  let [text, previous] = ['', -1];
  for (const part of parts) {
    const stretch = stretchOf(source, part);
    // Neighbours keep what stood between them, as overloads must.
    const gap = source.text.slice(previous, stretch.start);
    if (previous !== -1)
      text +=
        previous <= stretch.start && /^\s*\n\s*$/.test(gap) && part.type !== 'VariableDeclarator'
          ? gap
          : newline + newline;
    previous = stretch.end;
    const declaration = part.type === 'VariableDeclarator' ? source.parentOf(part) : undefined;
    if (declaration?.type !== 'VariableDeclaration') text += edited(stretch);
    else {
      const keywords = `${isSubject(part) && !isCommonJs && exportedAs !== 'default' ? 'export ' : ''}${declaration.declare ? 'declare ' : ''}${declaration.kind} `;
      const [above, behind] = [
        edited({ ...stretch, end: part.start }).replace(/\n[ \t]+$/, '\n'),
        edited({ ...stretch, start: part.end }),
      ];
      text += `${above}${keywords}${edited(part)}${semicolons === false ? '' : ';'}${behind}`;
    }
  }
  if (exportedAs !== 'default' || parts.some(({ type }) => type === 'ExportDefaultDeclaration')) return text;
  return `${text}${newline}${newline}export default ${subject.name}${semicolons === false ? '' : ';'}`;
}

/** Makes the new module, in the style of the old one. */
export function createModule(moving: Moving, body: string, imports: readonly Supply[]): string {
  const { source, subject } = moving.cargo;
  const { newline, semicolons, spacedBraces } = styleOf(source);
  const ended = (statement: string): string => (semicolons === false ? statement.replace(/;$/, '') : statement);
  const first = source.program.body.find((statement) => !isDirective(statement));
  const pragmas = source
    .commentsIn({ start: 0, end: first?.start ?? 0 })
    .filter((comment) => PRAGMA.test(comment.value) && !moving.cargo.holds(comment));
  const head = [...pragmas, ...source.program.body.filter(isDirective)].map((each) => source.textOf(each));

  // A type that stood among values, as in `import { a, type B }`, does so again if one of those comes along.
  const statementOf = ({ model }: Supply): Node | undefined => model && source.parentOf(model.item);
  const withValues = new Set(
    imports.filter(({ model }) => model?.item.type === 'ImportSpecifier' && !model.isType).map(statementOf),
  );
  const statements: (NewStatement | string)[] = [];
  for (const supply of imports) {
    const { specifier, model } = supply;
    const typeOnly = supply.typeOnly && !withValues.has(statementOf(supply));
    const isRequire = moving.isCommonJs || model?.isCommonJs === true;
    const mate = statements.find(
      (other): other is NewStatement =>
        typeof other === 'object' &&
        other.specifier === specifier &&
        other.typeOnly === typeOnly &&
        isNamed(supply) &&
        other.items.every((item) => isNamed(item) || (item.imported === 'default' && !typeOnly && !isRequire)),
    );
    const special = specialImport(source, supply);
    if (mate && special === undefined) mate.items.push(supply);
    else statements.push(special ?? { specifier, isRequire, typeOnly, items: [supply] });
  }
  const lines = statements.map((each) => ended(typeof each === 'string' ? each : statementText(source, each, 'const')));
  const space = spacedBraces ? ' ' : '';
  const tail = moving.isCommonJs ? [ended(`module.exports = {${space}${subject.name}${space}};`)] : [];
  return [head, lines, [body], tail]
    .filter((block) => block.length > 0)
    .map((block) => block.join(newline) + newline)
    .join(newline);
}

/** An import that has attributes or a phase, or is `import a = require()`, is written as its model is. */
function specialImport(source: Source, { model, specifier, local }: Supply): string | undefined {
  const statement =
    model && (model.item.type === 'TSImportEqualsDeclaration' ? model.item : source.parentOf(model.item));
  const isSpecial =
    statement?.type === 'TSImportEqualsDeclaration' ||
    (statement?.type === 'ImportDeclaration' &&
      statement.specifiers.length === 1 &&
      (statement.attributes.length > 0 || statement.phase));
  if (!isSpecial) return undefined;
  const name = model!.local.declarations[0]!;
  const rest = source.text.slice(name.end, statement.end).replace(model!.specifier, () => specifier);
  return source.text.slice(statement.start, name.start) + local + rest;
}

/** Adds the code to a module that exists: at the end, or ahead of its first use if there is one. */
export function addToModule(
  moving: Moving,
  editor: Editor,
  parsed: Source,
  imports: readonly Supply[],
  firstUse: number | undefined,
): void {
  const { source } = editor;
  const { body: statements } = source.program;
  for (const supply of imports) {
    const special = specialImport(moving.cargo.source, supply);
    const { model: _, ...wanted } = supply;
    if (special === undefined) addImport(editor, { ...wanted, commonjs: moving.isCommonJs });
    else
      editor.insertBefore(
        statements.find((statement) => !isDirective(statement))!,
        special,
      );
  }
  // It must follow the declarations that it uses, and a function that uses it may be called before its own place.
  const used = new Set(parsed.semantics.references.filter(({ binding }) => !binding).map(({ name }) => name));
  const isNeeded = (statement: Node): boolean =>
    isDirective(statement) ||
    isImportLike(statement) ||
    (!/^(?:export\s+)?(?:async\s+function|function|interface|type)\b/.test(source.textOf(statement).slice(0, 30)) &&
      declaredBindings(source, statement).some(({ name }) => used.has(name)));
  const earliest = statements.findLastIndex(isNeeded) + 1;
  const assigned = statements.findLastIndex((statement) =>
    /^module\.exports\s*=/.test(source.textOf(statement).slice(0, 30)),
  );
  const index = firstUse === undefined ? Math.max(earliest, assigned === -1 ? statements.length : assigned) : earliest;
  const code = { nodes: parsed.program.body, from: parsed, withComments: true };
  if (index < statements.length) editor.insertBefore(statements[index]!, code, { blankLine: true });
  else editor.insertAfter(statements.at(-1)!, code, { blankLine: true });
  if (moving.isCommonJs)
    addAssignedExport(editor, { local: moving.cargo.subject.name, name: moving.cargo.subject.name });
}
