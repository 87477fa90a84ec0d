import { describe, expect, test } from 'vitest';
import { OverlapError } from '../../src/edit/edit-error.ts';
import { Editor } from '../../src/edit/editor.ts';
import { type NodeOfType, walk } from '../../src/syntax/nodes.ts';
import { Source } from '../../src/syntax/source.ts';
import { edited, marked } from './marked.ts';

describe('edits that nest', () => {
  test('an embedded node shows its own replacement, with the parentheses of its new place', () => {
    const result = edited('«f(«g(‹a›)»)»;', ({ editor, targets: [outer, inner], code }) => {
      editor.replace(inner!, code('$0 + 1'));
      editor.replace(outer!, [inner![0]!, ' * ', inner![0]!]);
    });
    expect(result).toBe('(a + 1) * (a + 1);');
  });

  test('the last wrapper is the outermost', () => {
    const result = edited('x = «a»;', ({ editor, node }) => {
      editor.replace(node, ['f(', node, ')']);
      editor.replace(node, 'b + c');
      editor.replace(node, ['-', node]);
    });
    expect(result).toBe('x = -f(b + c);');
  });

  test('a node that moves does not show what takes its place', () => {
    const result = edited('«f(«a /* b */ + c»);»', ({ editor, targets: [statement, sum] }) => {
      editor.insertBefore(statement![0]!, ['const x = ', sum![0]!, ';']);
      editor.replace(sum!, 'x');
    });
    expect(result).toBe('const x = a /* b */ + c;\nf(x);');
  });

  test('a swap within a match shows an inner match of one of the two', () => {
    const result = edited('«f(«a», «b»)»;', ({ editor, targets }) => {
      const [call, a, b] = targets.map(([node]) => node!);
      editor.tagged('inner', () => editor.replace(a!, 'c'), a);
      editor.tagged('outer', () => [editor.replace(a!, b!), editor.replace(b!, a!)], call);
    });
    expect(result).toBe('f(b, c);');
  });

  test('a run shows the removals and insertions among its items', () => {
    const result = edited('«{\n  ‹«a();»\n  «b();»\n  «c();»›\n}»', ({ editor, targets: [block, a, b, c], code }) => {
      editor.remove(a!);
      editor.insertAfter(b![0]!, 'd();');
      editor.remove(c!);
      editor.replace(block!, code('if (x) $0'));
    });
    expect(result).toBe('if (x) {\n  b();\n  d();\n}');
  });

  test('a piece of code stays one unit', () => {
    expect(edited('«a»;', ({ editor, node }) => editor.replace(node, [{ items: ['b + c'] }, ' * 2']))).toBe(
      '(b + c) * 2;',
    );
  });

  test('a shorthand keeps its other name', () => {
    const result = edited('x = { «a», «b» };', ({ editor, targets }) => {
      const [a, b] = targets.map(([node]) => node as NodeOfType<'Property'>);
      editor.replace(a!.value, 'c.d');
      editor.replace(b!.key, 'e');
    });
    expect(result).toBe('x = { a: c.d, e: b };');
  });

  test('code moves to another file with its comments and the edits inside it', () => {
    const from = marked('{\r\n    // About f.\r\n    «function f() {\r\n        «a»;\r\n    }» // end\r\n}\r\n');
    from.editor.replace(from.targets[1]!, 'b');
    from.editor.remove(from.node, { withComments: true });
    const result = edited('«c();»\n', ({ editor, node }) =>
      editor.insertAfter(node, { nodes: [from.node], from: from.editor, withComments: true }),
    );
    expect(result).toBe('c();\n\n// About f.\nfunction f() {\n    b;\n} // end\n');
    expect(from.editor.text()).toBe('{\r\n}\r\n');
  });
});

describe('overlaps', () => {
  const overlapping = (swallow: boolean) => {
    const { source, targets } = marked('«f(«a»)»;');
    const editor = new Editor(source, { swallow });
    editor.replace(targets[1]!, 'b');
    editor.replace(targets[0]!, 'g()');
    return editor;
  };

  test('show both edits', () => {
    expect(() => overlapping(false).finish()).toThrow(
      'a.tsx:1:1: replace `f(a)` with `g()`\n  a.tsx:1:3: replace `a` with `b`',
    );
  });

  test('may be swallowed', () => expect(overlapping(true).text()).toBe('g();'));

  test('of ranges that cross are never swallowed', () => {
    const editor = new Editor(new Source('a.js', 'abcd'), { swallow: true });
    editor.replaceRange({ start: 0, end: 2 }, 'x');
    editor.replaceRange({ start: 1, end: 3 }, 'y');
    expect(() => editor.finish()).toThrow(OverlapError);
  });

  test('do not include the same edit made twice', () => {
    expect(edited('«a»;', ({ editor, node }) => [editor.replace(node, 'b'), editor.replace(node, 'b')])).toBe('b;');
  });
});

describe('the edits', () => {
  test('cover only what changes, and say who made them', () => {
    const { editor, targets, code } = marked('«pay(‹"é😀", [«1»]›, paid)»; «a»;');
    editor.tagged('outer', () => editor.replace(targets[0]!, code('park($0, paid)')));
    editor.tagged('inner', () => editor.replace(targets[1]!, '2'));
    editor.tagged('gone', () => editor.replace(targets[2]!, 'b'));
    editor.withdraw('gone');
    expect(editor.finish()).toEqual([
      { start: 0, end: 3, text: 'park', tags: ['outer'] },
      { start: 12, end: 13, text: '2', tags: ['inner'] },
    ]);
  });

  test('are none where every node is replaced by itself', () => {
    const source = new Source(
      'a.tsx',
      'x = ( a+b ) * {c}.c\n;[d] = e // f\r\nif (g)\n\th(<i j="k">l {m}</i>,\n`\n`)\nelse;let n: (| O)[], {p = 1} = q',
    );
    const editor = new Editor(source);
    walk(source.program, (node) => {
      if (node !== source.program && node.type !== 'TemplateElement') editor.replace(node, node);
    });
    expect(editor.finish()).toEqual([]);
  });
});

describe('size', () => {
  test('5,000 nested rewrites of one chain', () => {
    const source = new Source('a.js', `a${'.f(1)'.repeat(5000)};`);
    const editor = new Editor(source);
    walk(source.program, (node) => {
      if (node.type === 'CallExpression')
        editor.replace(node, [
          (node.callee as NodeOfType<'MemberExpression'>).object,
          '.g(',
          { nodes: node.arguments },
          ')',
        ]);
    });
    expect(editor.text()).toBe(`a${'.g(1)'.repeat(5000)};`);
  }, 60_000);

  test('20,000 edits of one list', () => {
    const source = new Source('a.js', `[${'a, b, '.repeat(10_000)}];`);
    const editor = new Editor(source);
    walk(source.program, (node) => {
      if (node.type === 'Identifier') editor.replace(node, node.name === 'a' ? '' : 'c');
    });
    expect(editor.text()).toBe(`[${'c, '.repeat(10_000)}];`);
  }, 60_000);
});
