import { describe, expect, test } from 'vitest';
import { gatherFact } from '../../src/api/run-script.ts';
import { ModuleGraph } from '../../src/modules/graph.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';
import { ask, node, run, top } from './scripts.ts';

describe('files', () => {
  const files = { 'a.js': 'a;', 'b.js': 'b;', 'c.txt': 'c', 'broken.js': 'let (' };

  test('paths, has, read and options', async () => {
    const script = (_, project) => {
      expect(project.paths()).toEqual(['a.js', 'b.js', 'broken.js', 'c.txt']);
      expect([project.has('c.txt'), project.has('d.txt'), project.read('./c.txt'), project.options.n]).toEqual([
        true,
        false,
        'c',
        1,
      ]);
    };
    await run(files, script, { options: { n: 1 } });
  });

  test('create, write, move and delete', async () => {
    const { after, rewrites } = await run(files, (file, project) => {
      file.replace(node(file, 'a'), 'x');
      project.move('a.js', 'lib/a.js');
      project.create('a.js', 'forward;');
      project.write('c.txt', 'd');
      project.delete('b.js');
    });
    expect(after).toEqual({ 'a.js': 'forward;', 'lib/a.js': 'x;', 'b.js': null, 'c.txt': 'd' });
    expect(rewrites).toMatchObject([{ codemod: 'test', message: 'Changed.' }]);
  });

  test.each([
    [(project) => project.create('b.js'), 'it exists'],
    [(project) => project.move('a.js', 'b.js'), 'another file is there'],
    [(project) => [project.move('a.js', 'x.js'), project.delete('a.js')], 'both moved to x.js and deleted'],
    [(project) => project.delete('x.js'), 'no such file'],
    [(project) => project.create('../x.js'), 'not the path of a file in the project'],
    [(project) => project.write('.git/config', ''), 'not the path of a file in the project'],
    [(project) => project.file('c.txt'), 'no JavaScript or TypeScript file'],
  ])('%s is an error', async (script, message) => {
    await expect(run(files, (_, project) => script(project))).rejects.toThrow(message);
  });

  test('a file that does not parse is a refusal', async () => {
    expect((await run(files, (_, project) => project.file('broken.js'))).codes).toEqual(['syntax-error']);
  });
});

describe('findings', () => {
  const fixEach = (file, extra = () => {}) =>
    file
      .find('CallExpression')
      .forEach((call) => file.report(call, 'Old.', { fix: () => [file.replace(call.callee, 'g'), extra(call)] }));

  test('a finding without a fix, or whose fix does nothing, is a diagnostic', async () => {
    const { diagnostics } = await run('a;\nb;', (file) => {
      file.report(node(file, 'a'), 'One.', { severity: 'warning', hint: 'Do this.' });
      file.report(node(file, 'b'), 'Two.', { fix() {} });
    });
    expect(diagnostics).toMatchObject([
      { code: 'test', severity: 'warning', line: 1, hint: 'Do this.' },
      { code: 'test', severity: 'error', line: 2, message: 'Two.' },
    ]);
  });

  test('each fix is a rewrite of its own, and a comment suppresses one', async () => {
    const text = 'f(1);\n// regraft-ignore test\nf(2);\nf(3);';
    const fixed = await run(text, (file) => fixEach(file));
    expect(fixed.text).toBe('g(1);\n// regraft-ignore test\nf(2);\ng(3);');
    expect(fixed.changes[0].edits.map(({ rewrites }) => rewrites)).toEqual([['test@a.tsx:1:1'], ['test@a.tsx:4:1']]);
    const bare = await run(text, (file) =>
      file.find('CallExpression').forEach(({ callee }) => file.replace(callee, 'g')),
    );
    expect([bare.text, bare.rewrites.length]).toEqual([fixed.text, 1]);
  });

  test('a refusal in a fix withdraws that fix alone, with its imports and files', async () => {
    const { after, codes } = await run('f(1);\nf(2);', (file, project) =>
      fixEach(file, (call) => {
        if (file.text(call) !== 'f(1)') return;
        file.imports.add({ from: 'g', name: 'h' });
        project.create('b.js');
        file.refuse(call, 'Not this one.', { code: 'side-effect' });
      }),
    );
    expect([after, codes]).toEqual([{ 'a.tsx': 'f(1);\ng(2);' }, ['side-effect']]);
  });

  test('a refusal elsewhere withdraws everything', async () => {
    const { changes, codes } = await run('let a, b; f();', (file, project) => {
      fixEach(file);
      project.refuse(file.names.conflicts(top(file, 'a'), 'b'));
    });
    expect([changes, codes]).toEqual([[], ['name-clash']]);
  });

  test('a fix cannot be async', async () => {
    await expect(ask('a', (file) => file.report(file.program, '', { async fix() {} }))).rejects.toThrow(
      'cannot be async',
    );
  });
});

test('gather gives a copy of its fact, and may not edit', async () => {
  const graph = new ModuleGraph(memorySnapshot({ 'a.js': 'a;' }));
  const gather = (body) =>
    gatherFact(graph, { codemod: 'test', message: '', severity: 'error' }, 'a.js', { gather: body });
  expect(await gather(async (file) => new Set([file.path]))).toEqual(new Set(['a.js']));
  await expect(gather((file) => file.replace(node(file, 'a'), 'b'))).rejects.toThrow('made an edit');
  await expect(gather(() => () => {})).rejects.toThrow('cannot be copied');
});

test('types, in a script and in a pattern', async () => {
  const files = {
    'a.ts': 'declare function f(a: number): string;\nf(1).length;\n[1].length;',
    'tsconfig.json': '{ "compilerOptions": { "lib": ["es5"], "types": [] } }',
  };
  const script = (file) => {
    expect(file.types.of(node(file, 'f(1)'))).toBe('string');
    expect(file.types.signatures(file.program.body[0])).toMatchObject([
      { parameters: [{ name: 'a' }], returns: 'string' },
    ]);
    expect(file.types.isAssignable(node(file, '1'), node(file, 'a: number'))).toBe(true);
    expect(file.match('$X.length', { where: { X: { type: 'unknown[]' } } }).map(({ node }) => file.text(node))).toEqual(
      ['[1].length'],
    );
  };
  await run(files, script, { root: `${import.meta.dirname}/absent` });
});
