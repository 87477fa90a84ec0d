import { describe, expect, test } from 'vitest';
import { code, isFunction, isNode, mayHaveSideEffects, withoutParentheses } from '../../src/index.ts';
import { ask, edit, node, run } from './scripts.ts';

describe('finding', () => {
  test('a file says what it is', async () => {
    const facts = (file) => [file.path, file.source, file.program.type, file.isTypeScript, file.format];
    expect(await ask('export {}', facts)).toEqual(['a.tsx', 'export {}', 'Program', true, 'esm']);
    expect(await ask({ 'a.js': 'exports.a = 1' }, facts)).toEqual([
      'a.js',
      'exports.a = 1',
      'Program',
      false,
      'commonjs',
    ]);
  });

  test('find gives plain nodes in the order of the text', async () => {
    await ask('f(g(1), new H(2));', (file) => {
      const found = file.find(['NewExpression', 'CallExpression']);
      expect(found.map(file.text)).toEqual(['f(g(1), new H(2))', 'g(1)', 'new H(2)']);
      expect(file.find('Literal', { within: found[2] }).map(file.text)).toEqual(['2']);
      expect(structuredClone(found[0])).toStrictEqual(found[0]);
      expect(() => file.find('StringLiteral')).toThrow('no type of node called `StringLiteral`');
    });
  });

  test('match gives captures, takes conditions, and knows imports by identity', async () => {
    const files = {
      'a.js': "import { pay as p } from './pay.js'; p(1, 2, 3); p(x); (function (p) { p(4) })",
      'pay.js': 'export function pay() {}',
    };
    await ask(files, (file) => {
      const matches = file.match("import { pay } from './pay.js'\npay($A, $$$REST)");
      expect(matches.map(({ captures }) => [file.text(captures.A), captures.REST.length])).toEqual([
        ['1', 2],
        ['x', 0],
      ]);
      expect(file.match('p($A)', { where: { A: { kind: 'Literal' } } }).map(({ node }) => file.text(node))).toEqual([
        'p(4)',
      ]);
      expect(file.match('p($$$)', { within: file.program.body[2] })).toHaveLength(1);
    });
  });

  test('nodeAt, nameAt, expressionAt and place', async () => {
    await ask('let a;\nf(a.b + c, { d });', (file) => {
      const at = (column) => ({ line: 2, column });
      expect(file.nameAt(at(5)).name).toBe('b');
      expect(file.nameAt(at(7))).toBeUndefined();
      expect(file.text(file.expressionAt(at(5)))).toBe('a.b');
      expect(file.text(file.expressionAt(at(3), at(10)))).toBe('a.b + c');
      expect(file.text(file.expressionAt(at(14)))).toBe('d');
      expect(file.expressionAt(4)).toBeUndefined();
      expect(file.place(file.nodeAt(at(7)))).toEqual({ file: 'a.tsx', line: 2, column: 3, endLine: 2, endColumn: 10 });
      expect(() => file.nodeAt({ line: 9, column: 1 })).toThrow('a.tsx has no line 9');
    });
  });

  test('parent, ancestors, closest and children', async () => {
    await ask('function f() { return () => (x + y); }', (file) => {
      const x = node(file, 'x');
      expect(file.children(file.parent(x)).map(file.text)).toEqual(['x', 'y']);
      expect(file.ancestors(x).filter(isFunction)).toHaveLength(2);
      expect(file.closest(x, 'FunctionDeclaration').id.name).toBe('f');
      expect(file.closest(x, 'Identifier')).toBeUndefined();
      expect(isNode(withoutParentheses(file.closest(x, 'ArrowFunctionExpression').body), 'BinaryExpression')).toBe(
        true,
      );
      expect(mayHaveSideEffects(file.program)).toBe(false);
    });
  });

  test('comments.all and comments.of', async () => {
    await ask('// (c) Acme\n\n/** Doc. */\nexport function f() { /* in */ } // behind\n', (file) => {
      const [declaration] = file.find('FunctionDeclaration');
      const { leading, trailing } = file.comments.of(declaration);
      expect([...leading, ...trailing].map(file.text)).toEqual(['/** Doc. */', '// behind']);
      expect([file.comments.all().length, file.comments.all(declaration).length]).toEqual([4, 1]);
    });
  });
});

describe('visiting', () => {
  test.each([
    ['top-down', 'abcd'],
    ['bottom-up', 'cbda'],
    ['top-down-stop', 'a'],
    ['bottom-up-stop', 'cd'],
  ])('visit %s', async (strategy, expected) => {
    const seen = [];
    await ask('a(b(c()), d())', (file) =>
      file.visit({ CallExpression: ({ callee }) => seen.push(callee.name) > 0 }, { strategy }),
    );
    expect(seen.join('')).toBe(expected);
  });

  const unwrap = (file) => ({
    CallExpression: (call) => file.text(call.callee) === 'id' && call.arguments[0],
  });
  test.each([
    ['top-down', 'x; y;'],
    ['bottom-up', 'x; y;'],
    ['top-down-stop', 'id(x); y;'],
    ['bottom-up-stop', 'id(x); y;'],
    ['innermost', 'x; y;'],
    ['outermost', 'x; y;'],
  ])('rewrite %s', async (strategy, expected) => {
    expect(await edit('id(id(x)); id(y, id(z));', (file) => file.rewrite(unwrap(file), { strategy }))).toBe(
      strategy === 'bottom-up-stop' ? 'id(x); id(y, z);' : expected,
    );
  });

  const fold = (file, options) =>
    file.rewrite(
      {
        BinaryExpression: ({ left, right }) =>
          isNode(left, 'Literal') && isNode(right, 'Literal') && code`${left.value + right.value}`,
      },
      options,
    );
  test('a fixed point sees its own output, stays within its node, and composes with other edits', async () => {
    const text = await edit('a(1 + 2 + 3 + 4);\nb(1 + 2);', (file) => {
      fold(file, { strategy: 'innermost', within: file.program.body[0] });
      file.replace(node(file, 'b'), 'c');
    });
    expect(text).toBe('a(10);\nc(1 + 2);');
  });

  test('a fixed point that is never reached is an error', async () => {
    const swap = (file) =>
      file.rewrite({ BinaryExpression: (sum) => code`${sum.right} + ${sum.left}` }, { strategy: 'outermost' });
    await expect(run('a + b', swap)).rejects.toThrow('goes round in a cycle');
    const grow = (file) =>
      file.rewrite({ BinaryExpression: (sum) => code`${sum} + ${sum}` }, { strategy: 'outermost' });
    await expect(run(`a + ${'b'.repeat(9000)}`, grow)).rejects.toThrow('never ends');
  });

  test('attributes are lazy, computed once, and overflow no stack', async () => {
    await ask(`f(x); a${' + a'.repeat(20_000)};`, (file) => {
      let computed = 0;
      const size = file.attributeFromChildren((_, sizes) => (computed++, sizes.reduce((a, b) => a + b, 1)));
      expect([size(node(file, 'f(x)')), size(node(file, 'x')), computed]).toEqual([3, 1, 3]);
      expect([size(file.program), computed]).toEqual([40_007, 40_007]);
      const depth = file.attributeFromParent((_, above = -1) => above + 1);
      expect([depth(node(file, 'a')), depth(node(file, 'x'))]).toEqual([20_002, 3]);
    });
  });
});
