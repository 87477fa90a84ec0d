import { attachedComments } from '../edit/attached-comments.ts';
import { commentOut, insertComment } from '../edit/comments.ts';
import type { Comment, Node } from '../syntax/nodes.ts';
import type { OpenFile } from './open-file.ts';

export interface Comments {
  /**
   * The comments of the file, or those inside a node.
   *
   * @example
   * const todos = file.comments.all().filter(({ value }) => value.includes('TODO'));
   */
  all(within?: Node): readonly Comment[];

  /**
   * The comments that a reader takes to be about a node: right above or before it (or its `export`), and behind it on
   * its last line. The header of a file belongs to no node.
   *
   * @example
   * const isOld = file.comments.of(declaration).leading.some(({ value }) => value.includes('@deprecated'));
   */
  of(node: Node): { leading: Comment[]; trailing: Comment[] };

  /**
   * Puts a comment above a node that starts a line, and otherwise just before it. Give its words, or a whole block
   * comment. A directive such as `@ts-expect-error` stays next to the line that it is about.
   *
   * @example
   * file.comments.insert(statement, 'TODO: handle the error');
   */
  insert(node: Node, text: string): void;

  /**
   * Turns a node, or neighbours in one list, into a comment.
   *
   * @example
   * for (const statement of file.find('DebuggerStatement')) file.comments.commentOut(statement);
   */
  commentOut(target: Node | readonly Node[]): void;
}

export function commenting(file: OpenFile): Comments {
  return {
    all: (within) => (within ? file.source.commentsIn(file.own(within)) : file.source.comments),
    of(node) {
      const slot = file.source.slotOf(file.own(node));
      return attachedComments(file.source, slot?.key === 'declaration' ? slot.parent : node);
    },
    insert: (node, text) => file.edit(file.own(node), (editor) => insertComment(editor, node, text)),
    commentOut(target) {
      const nodes = [target].flat().map((node) => file.own(node));
      if (nodes[0]) file.edit(nodes[0], (editor) => commentOut(editor, nodes));
    },
  };
}
