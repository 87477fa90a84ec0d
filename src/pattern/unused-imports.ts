import { markupMentions } from '../names/markup.ts';
import { bindingsNamed, definitionOf } from '../names/scope.ts';
import { isNode, type Node } from '../syntax/nodes.ts';
import type { Binding } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import type { TextEdit } from '../text/edits.ts';
import { isWordAt, wordsIn } from '../text/words.ts';

/** The names that JSX may be compiled to a call of. */
const JSX_FACTORY = /^(?:React|h|jsx|createElement|Fragment|preact|m)$/;

/** The imports that were in use before some edits and are not in the text that they gave. */
export function importsLeftUnused(before: Source, edits: readonly TextEdit[], after: Source): Set<Binding> {
  const unused = new Set<Binding>();
  const imported = likelyImports(before);
  if (imported.size === 0) return unused;
  let documented: ReadonlySet<string> | undefined;
  for (const name of new Set(edits.flatMap((edit) => wordsAround(before.text, edit)))) {
    if (!imported.has(name) || bindingsNamed(after, name).every(({ id }) => after.tables.firstTo(id) !== -1)) {
      continue;
    }
    const [olds, news] = [importsNamed(before, name), importsNamed(after, name)];
    if (olds.length !== news.length) continue;
    for (const [index, old] of olds.entries()) {
      const { references, declarations } = news[index]!;
      if (old.references.length === 0 || references.length > 0 || declarations.length > 1) continue;
      if (!(documented ??= namesInDocs(after)).has(name) && !isUsedByMarkup(after, name)) unused.add(old);
    }
  }
  return unused;
}

/** JSDoc types and pragmas use names without a reference. */
function namesInDocs({ comments }: Source): Set<string> {
  const tags = comments.flatMap(({ value }) => [...value.matchAll(/@\w+\s*\{([^}]*)|@jsx\w*\s+(\S+)/g)]);
  return new Set(tags.flatMap(([, type, pragma]) => wordsIn((type ?? pragma)!)));
}

function isUsedByMarkup(source: Source, name: string): boolean {
  if (markupMentions(source).has(name)) return true;
  return JSX_FACTORY.test(name) && source.dialect !== 'ts' && /<\/[\w.]*>|\/>/.test(source.text);
}

/** Read without the objects for scopes, which a file whose imports no edit comes near can do without. */
function likelyImports({ program, text, tables }: Source): Set<string> {
  const names = new Set<string>();
  for (const statement of program.body) {
    if (statement.type === 'ImportDeclaration') for (const { local } of statement.specifiers) names.add(local.name);
    else if (statement.type === 'TSImportEqualsDeclaration') names.add(statement.id.name);
  }
  let previous = 0;
  for (const { index } of text.matchAll(/\b(?:require|await\s+import)\b/g)) {
    if (tables.isInComment(index)) continue;
    const head = text.slice(previous, index);
    for (const word of wordsIn(head.slice(head.lastIndexOf(';') + 1))) names.add(word);
    previous = index;
  }
  return names;
}

/** Those made by `import`, or in any scope by `require()` or `await import()`. */
function importsNamed(source: Source, name: string): Binding[] {
  return bindingsNamed(source, name).filter((binding) => {
    const [declared] = binding.declarations;
    const parent = declared && source.semantics.parentOf(declared);
    if (!parent) return false;
    if (/^(?:TS)?Import/.test(parent.type)) return true;
    const declarator = definitionOf(source, declared);
    if (declarator.type !== 'VariableDeclarator' || !isLoad(declarator.init)) return false;
    const holder = source.parentOf(source.parentOf(declarator)!)!;
    if (holder.type === 'ExportNamedDeclaration') return false;
    const { id } = declarator;
    // Without the property, a rest element would hold it.
    const isItem = id.type === 'ObjectPattern' && id.properties.at(-1)?.type !== 'RestElement';
    return id === declared || (isItem && parent.type === 'Property' && source.parentOf(parent) === id);
  });
}

function isLoad(node: Node | null): boolean {
  while (node?.type === 'MemberExpression') node = node.object;
  if (node?.type === 'AwaitExpression') return node.argument.type === 'ImportExpression';
  return node?.type === 'CallExpression' && isNode(node.callee, 'Identifier') && node.callee.name === 'require';
}

/** An edit may begin and end in the middle of a name, or only add to one. */
function wordsAround(text: string, { start, end }: TextEdit): string[] {
  while (isWordAt(text, start - 1)) start--;
  while (isWordAt(text, end)) end++;
  return wordsIn(text.slice(start, end));
}
