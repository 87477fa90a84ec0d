import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanSpecifiers, specifiersIn } from '../../src/modules/scan-specifiers.ts';
import { summarize } from '../../src/modules/summarize.ts';
import { Source } from '../../src/syntax/source.ts';
import { graphOf } from '../check/checking.ts';

test('the scan misses no specifier, whatever stands before it and however the file is encoded', () => {
  const gap = fc
    .array(fc.constantFrom(' ', '\n', '\r\n', '\u00a0', '\ufeff', '\u2028', "/* 'no' */", '// "no\n', '/***/'), {
      maxLength: 3,
    })
    .map((parts) => parts.join(''));
  const escaped = [String.raw`'./\x61'`, String.raw`'./a b\'\u00e9é'`, "'./a\\\r\nb'"];
  const statement = fc
    .tuple(
      fc.constantFrom(
        'import a from_@;',
        'import_@;',
        'export *from_@;',
        'import_(_@);',
        'require_(_@);',
        'let t: import(_@).T;',
      ),
      fc.constantFrom("'./a'", '"./ü/日本"', "'./a b'", `"./it's"`, "'p'", ...escaped),
      gap,
      fc.constantFrom('', "/'/;", '`"`;', '// é\n'),
    )
    .map(([form, specifier, between, before]) => before + form.replaceAll('_', between).replace('@', specifier));
  const encodings = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  ];
  fc.assert(
    fc.property(statement, fc.constantFrom(...encodings), (text, encode) => {
      const wanted = specifiersIn(summarize(new Source('a.ts', text)));
      expect(wanted).toHaveLength(1);
      expect(scanSpecifiers(encode(text))).toContain(wanted[0]);
    }),
    { seed: 3, numRuns: 1000 },
  );
});

test('the clients of a module are the same whether it is the first that is asked about or the last', () => {
  const spellings = {
    'lib/index.ts': ['./lib', './lib/', './lib/.', './lib/in/..', './lib/index.js'],
    'a.b.ts': ['./a.b', './a.b.js', './lib/../a.b.ts'],
    '.hidden.ts': ['./.hidden'],
    'é "q".ts': ['./é "q"'],
    'a b.ts': ['./a b', './a%20b.js'],
    'aliased.ts': ['@/aliased'],
  };
  const others = Array.from({ length: 20 }, (_, i) => `other${i}.ts`);
  const files = {
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
    ...Object.fromEntries([...Object.keys(spellings), ...others].map((path) => [path, 'export {};'])),
  };
  const clientsOf = (path) => spellings[path].map((_, i) => `use${Object.keys(spellings).indexOf(path)}${i}.ts`);
  for (const [path, specifiers] of Object.entries(spellings)) {
    clientsOf(path).forEach((client, i) => (files[client] = `import '${specifiers[i]}';`));
  }
  const busy = graphOf(files);
  for (const path of others) expect(busy.clients(path)).toEqual([]);
  for (const path of Object.keys(spellings)) {
    expect(graphOf(files).clients(path)).toEqual(clientsOf(path));
    expect(busy.clients(path)).toEqual(clientsOf(path));
  }
});
