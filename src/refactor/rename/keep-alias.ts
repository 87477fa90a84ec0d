import { exportItems } from '../../edit/export-items.ts';
import { exportStatement, isTypeOnly } from '../../edit/exports.ts';
import { outline } from '../../modules/summarize.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import type { Source } from '../../syntax/source.ts';
import type { Renaming } from './renaming.ts';

/** Every module that exported the old name in so many words goes on doing so. Those that use `export *` follow. */
export function keepAliases(renaming: Renaming): void {
  for (const [module, exposed] of renaming.exposed) {
    const isRenamed = exposed.get(renaming.from)?.kind === 'renamed';
    const source = isRenamed && renaming.reader.mentions(module) ? renaming.reader.open(module) : undefined;
    if (source) keepAlias(renaming, source);
  }
}

function keepAlias(renaming: Renaming, source: Source): void {
  const { from, to } = renaming;
  const { exports, format } = outline(source);
  const item = exportItems(source).findLast(({ name }) => name === from);
  const entry = exports.findLast(({ name }) => name === from);
  if (!entry) return;
  // An overloaded function is one entry, and its signatures must stay together.
  const statement = nodesAround(source, Math.max(item?.node.start ?? 0, entry.start)).at(-2)!;
  const isListedAsType = entry.typeOnly === true;
  let alias: string;
  if (format === 'commonjs') alias = `module.exports.${from} = module.exports.${to};`;
  else if (statement.type === 'ExportAllDeclaration')
    alias = `export ${isListedAsType ? 'type ' : ''}* as ${from} from ${source.textOf(statement.source)};`;
  else {
    const inner = item?.node.type === 'ExportSpecifier' ? item.node.local : undefined;
    const local = inner && !renaming.isNodeMarked(source, inner) ? source.textOf(inner) : to;
    const isType = source.dialect !== 'jsx' && (isListedAsType || (!!item?.local && isTypeOnly(item.local)));
    alias = exportStatement(source, [{ local, name: from, isType }], item?.specifier);
  }
  const code = `/** @deprecated Use \`${to}\` instead. */\n${alias}`;
  renaming.run.open(source.path).alwaysEdit((editor) => editor.insertAfter(statement, code));
}
