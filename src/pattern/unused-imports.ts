import { markupMentions } from '../names/markup.ts';
import { isNode, type Node } from '../syntax/nodes.ts';
import type { Binding } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import type { TextEdit } from '../text/edits.ts';

/** The names that JSX may be compiled to a call of. */
const JSX_FACTORY = /^(?:React|h|jsx|createElement|Fragment|preact|m)$/;

/** The imports that were in use before some edits and are not in the text that they gave. */
export function importsLeftUnused(before: Source, edits: readonly TextEdit[], after: Source): Set<Binding> {
  const unused = new Set<Binding>();
  const imported = importedNames(before);
  if (imported.length === 0) return unused;
  const touched = new Set(edits.flatMap((edit) => wordsAround(before.text, edit)));
  for (const name of imported.filter((candidate) => touched.has(candidate))) {
    const [old, now] = [before, after].map(({ semantics }) => semantics.rootScope.find(name));
    if (!old || !now || old.references.length === 0 || now.references.length > 0 || now.declarations.length > 1)
      continue;
    if (!isUsedUnseen(after, name)) unused.add(old);
  }
  return unused;
}

/** Whether something that is no reference may need the name: a component's markup, a JSDoc type, JSX. */
function isUsedUnseen(source: Source, name: string): boolean {
  const inDoc = new RegExp(
    `@\\w+\\s*\\{[^}]*(?<![\\w$])${name.replaceAll('$', '\\$')}(?![\\w$])|@jsx\\w*\\s+${name}\\b`,
  );
  if (markupMentions(source).has(name) || source.comments.some(({ value }) => inDoc.test(value))) return true;
  return JSX_FACTORY.test(name) && source.dialect !== 'ts' && /<\/[\w.]*>|\/>/.test(source.text);
}

/** Read from the tree, so that a file whose imports no edit comes near needs no analysis of its scopes. */
function importedNames({ program }: Source): string[] {
  return program.body.flatMap((statement) => {
    if (statement.type === 'ImportDeclaration') return statement.specifiers.map(({ local }) => local.name);
    if (statement.type === 'TSImportEqualsDeclaration') return [statement.id.name];
    if (statement.type !== 'VariableDeclaration') return [];
    return statement.declarations.flatMap(({ id, init }) => {
      if (!isRequire(init)) return [];
      const names = id.type === 'ObjectPattern' ? id.properties.map((item) => item.value) : [id];
      const hasRest = id.type === 'ObjectPattern' && id.properties.at(-1)?.type === 'RestElement';
      return hasRest ? [] : names.flatMap((name) => (isNode(name, 'Identifier') ? name.name : []));
    });
  });
}

function isRequire(node: Node | null): boolean {
  while (node?.type === 'MemberExpression') node = node.object;
  return node?.type === 'CallExpression' && isNode(node.callee, 'Identifier') && node.callee.name === 'require';
}

const WORD_PART = /[\p{ID_Continue}$]/u;

/** An edit may begin and end in the middle of a name, or only add to one. */
function wordsAround(text: string, { start, end }: TextEdit): string[] {
  while (start > 0 && WORD_PART.test(text[start - 1]!)) start--;
  while (end < text.length && WORD_PART.test(text[end]!)) end++;
  return text.slice(start, end).match(/[\p{ID_Continue}$]+/gu) ?? [];
}
