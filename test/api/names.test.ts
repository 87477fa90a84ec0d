import { describe, expect, test } from 'vitest';
import { ask, edit, node, run, top } from './scripts.ts';

const namesOf = (items) => items.map(({ name }) => name);

describe('questions', () => {
  test('a binding knows its kind, definitions and uses', async () => {
    const text = `import i from 'i'; var v; let l; const c = 1; using u = x; class K {} enum E {} namespace N { f } type T = 1;
      function f(p): void; function f(p) { l = f; let t: typeof c; }`;
    await ask(text, (file) => {
      expect(
        file.names
          .declared(file.program)
          .map(({ kind }) => kind)
          .join(' '),
      ).toBe('import var let const using class enum namespace type function');
      const f = top(file, 'f');
      expect(f.definitions.map(({ type }) => type)).toEqual(['TSDeclareFunction', 'FunctionDeclaration']);
      expect(f.identifiers.map(file.text)).toEqual(['f', 'f']);
      expect(file.names.bindingOf(f.uses[0].node)).toBe(f);
      expect([f.isRecursive, f.isTopLevel, f.isWritten, f.scope.type]).toEqual([true, true, false, 'Program']);
      expect([top(file, 'l').isWritten, top(file, 'l').isRecursive]).toEqual([true, false]);
      expect(top(file, 'c').uses).toMatchObject([{ isType: true, isWrite: false }]);
      expect(file.names.lookup('p', node(file, 'l = f'))).toMatchObject({ kind: 'parameter', isTopLevel: false });
    });
  });

  test('free, declared and visible names, with values and types apart', async () => {
    await ask('type A = 1; const A = 2, b = 3;\nfunction f<T>(x: A) { { var y = b + x + g; }   }', (file) => {
      const [f] = file.find('FunctionDeclaration');
      expect(namesOf(file.names.free(f))).toEqual(['A', 'b', 'g']);
      expect(namesOf(file.names.free(f, 'type'))).toEqual(['A']);
      expect(namesOf(file.names.free(f.body.body, 'value'))).toEqual(['b', 'x', 'g']);
      expect(namesOf(file.names.declared(f))).toEqual(['f']);
      expect(namesOf(file.names.declared(f.body.body[0]))).toEqual(['y']);
      expect(namesOf(file.names.declared(file.program, 'type'))).toEqual(['A']);
      expect(namesOf(file.names.visible(file.source.length - 2))).toEqual(['x', 'y', 'A', 'b', 'f']);
      expect(namesOf(file.names.visible(f.body, 'type'))).toEqual(['T', 'A']);
      expect(namesOf(file.names.visible(f))).toEqual(['A', 'b', 'f']);
      expect([file.names.isUsedIn(top(file, 'b'), f), file.names.isUsedIn(top(file, 'f'), f)]).toEqual([true, false]);
    });
  });

  test('valid and fresh names', async () => {
    await ask('const A = () => <A />, a = 1;', (file) => {
      expect([file.names.isValid('b'), file.names.isValid('for'), file.names.isValid('b', top(file, 'A'))]).toEqual([
        true,
        false,
        false,
      ]);
      expect(['a', 'a', 'new', 'my-name'].map(file.names.fresh)).toEqual(['a2', 'a3', '_new', 'myName']);
    });
  });

  test('equal and fingerprint, across files', async () => {
    await ask({ 'a.js': '(a) => a + n; (n) => n + n', 'b.ts': '(b) => b + n' }, (file, project) => {
      const other = project.file('b.ts');
      const [[a, n], [b]] = [file.program.body, other.program.body];
      expect([file.names.equal(a, b), file.names.equal(a, n)]).toEqual([true, false]);
      expect(file.names.fingerprint(a)).toBe(other.names.fingerprint(b));
    });
  });

  test('the markup of a component uses names', async () => {
    await ask(
      { 'a.vue': '<script setup>\nconst MyTag = 1, idle = 2;\n</script>\n<template><my-tag /></template>' },
      (file) => {
        expect(top(file, 'MyTag').markupUses).toMatchObject([{ line: 4, column: 12 }]);
        expect(top(file, 'idle').markupUses).toEqual([]);
      },
    );
  });
});

describe('rename', () => {
  const rename = (file) => file.names.rename(top(file, 'A'), 'B');
  test.each([
    ['const { A } = o; f({ A }, <A></A>, (A) => A);', 'const { A: B } = o; f({ A: B }, <B></B>, (A) => A);'],
    ["import { A } from 'a'; export { A };", "import { A as B } from 'a'; export { B as A };"],
    ['export const A: number = 1, c = A;\n', 'const B: number = 1, c = B;\nexport { B as A, c };\n'],
    ['export type A = 1;\n', 'type B = 1;\nexport type { B as A };\n'],
    [
      'export function A(): void;\nexport function A() {}\n',
      'function B(): void;\nfunction B() {}\nexport { B as A };\n',
    ],
    ['export default class A {}', 'export default class B {}'],
  ])('%s', async (before, after) => {
    expect(await edit(before, rename)).toBe(after);
  });

  test.each([
    ['let A, B;', 'name-clash'],
    ['let A; (B) => A;', 'capture'],
    ['let A; eval("A");', 'cannot-follow'],
    [{ 'a.svelte': '<script>let A;</script>{A}' }, 'cannot-follow'],
  ])('%j is refused', async (before, code) => {
    expect(await run(before, rename)).toMatchObject({ changes: [], diagnostics: [{ code, related: [{}] }] });
    expect(await ask(before, (file) => file.names.conflicts(top(file, 'A'), 'B'))).toMatchObject([{ code }]);
  });

  test('two renames may not meet', async () => {
    const both = (file) =>
      file.find('VariableDeclarator').forEach(({ id }) => file.names.rename(file.names.bindingOf(id), 'n'));
    expect((await run('let a; { let b; a; }', both)).codes).toEqual(['name-clash']);
    expect(await edit('{ let a; } { let b; }', both)).toBe('{ let n; } { let n; }');
  });

  test('vacate renames every local that is in the way, once', async () => {
    const text = await edit('let log; (log) => (log) => [x, y, log];', (file) => {
      for (const at of [node(file, 'x'), node(file, 'y')]) file.names.vacate('log', at);
      file.replace(node(file, 'x'), 'log');
    });
    expect(text).toBe('let log; (log3) => (log2) => [log, y, log2];');
  });
});
