import { insideOf } from '../../api/file.ts';
import type { Code } from '../../edit/code.ts';
import { Editor } from '../../edit/editor.ts';
import { isStatement } from '../../edit/node-kinds.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { firstOverloadOf } from '../flow/enclosing.ts';
import type { Site } from '../parts/site.ts';

/** Nodes as code that does not show the edits made to them, such as their own replacement. */
export function asParsed(source: Source, nodes: readonly Node[]): Code {
  return { nodes, from: new Editor(source) };
}

/** Writes `declarator` in front of the anchor, and `use` in place of the site. */
export function declareBefore({ file, node }: Site, anchor: Node, declarator: Code, use: Code): void {
  insideOf(file).alwaysEdit((editor) => {
    const statement = ['const ', declarator, ';'];
    if (anchor.type === 'VariableDeclarator') editor.insertBefore(anchor, declarator);
    else if (isStatement(anchor)) editor.insertBefore(firstOverloadOf(editor.source, anchor), statement);
    else
      editor.replace(anchor, ['{\n  ', statement, '\n  return ', anchor === node ? use : anchor, ';\n}'], {
        dropComments: anchor === node,
      });
    if (anchor !== node) editor.replace(node, use, { dropComments: true });
  });
}
