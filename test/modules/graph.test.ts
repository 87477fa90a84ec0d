import { describe, expect, test } from 'vitest';
import { packSummary, unpackSummary } from '../../src/modules/pack.ts';
import { scanSpecifiers, specifiersIn } from '../../src/modules/scan-specifiers.ts';
import { outline, summarize } from '../../src/modules/summarize.ts';
import { aliasesOf, escapesOf, usesOf } from '../../src/modules/uses.ts';
import { Source } from '../../src/syntax/source.ts';
import { contentsOf, graphOf } from '../check/checking.ts';

const EVERY_KIND = `/// <reference path="ref.d.ts" />
// taken from 'here
import a, * as ns from /* why */ './static';
export * from"./star";
import eq = require('./equals');
type T = import('./type').T;
declare module './augmented' { interface I {} }
import(
  // chunk
  \`./dynamic\`);
require('./required').x, require.resolve('./resolved');
vi.mock('./mocked'), vi.importActual<T>('./actual'), new URL('url.png', import.meta.url);
ns.b.c(a, eq);`;

describe('a summary', () => {
  const source = new Source('a.ts', EVERY_KIND);

  test('has every specifier, and its outline has their places', () => {
    const { requests } = outline(source);
    expect(requests.map((request) => `${request.kind} ${source.textOf(request)}`).sort()).toEqual([
      'augment ./augmented',
      'dynamic ./dynamic',
      'mention ./actual',
      'mention ./mocked',
      'mention ./resolved',
      'mention ref.d.ts',
      'mention url.png',
      'require ./equals',
      'require ./required',
      'static ./star',
      'static ./static',
      'type ./type',
    ]);
  });

  test('has no specifier that the scan misses', () => {
    expect(scanSpecifiers(Buffer.from(EVERY_KIND))).toEqual(expect.arrayContaining(specifiersIn(summarize(source))));
  });

  test('is the same for either line ending, and survives packing', () => {
    const other = summarize(new Source('a.ts', EVERY_KIND.replaceAll('\n', '\r\n')));
    expect(unpackSummary(packSummary(other))).toEqual(summarize(source));
  });

  test('has the imports of JSDoc comments, with their places', () => {
    const script = new Source('a.js', "/** @import { A, B as C } from './a' */\n/** @type {Array<import('./b').D>} */");
    const found = outline(script).requests.map((request) =>
      [request, ...request.uses].map((range) => script.textOf(range)),
    );
    expect(found).toEqual([
      ['./a', 'A', 'B'],
      ['./b', 'D'],
    ]);
  });
});

describe('clients', () => {
  const files = {
    'lib/index.ts': 'export const a = 1;',
    'lib/in/up.ts': "import '..';",
    'folder.ts': "import './lib';",
    'escaped.ts': "import './l\\u0069b';",
    'comment.ts': "// import './lib';",
    'other/index.ts': '',
    'other.ts': "import './other/index.js';",
  };

  test('are found by any spelling, and not by comments', () => {
    expect(graphOf(files).clients('lib/index.ts')).toEqual(['escaped.ts', 'folder.ts', 'lib/in/up.ts']);
  });

  test('follow edits, and new files', () => {
    const edited = graphOf(files)
      .after(contentsOf({ 'folder.ts': '' }))
      .after(contentsOf({ 'other.ts': "import './lib';" }));
    expect(edited.clients('lib/index.ts')).toEqual(['escaped.ts', 'lib/in/up.ts', 'other.ts']);
    expect(edited.after(contentsOf({ 'lib.ts': '' })).clients('lib/index.ts')).toEqual(['lib/in/up.ts']);
  });
});

describe('an export', () => {
  const files = {
    'money.ts': 'export const fee = 1, other = 2;',
    'all.ts': "export * from './money'; export { fee as toll } from './money'; export * as money from './money';",
    'a.ts': "import { toll as t, money } from './all'; t + money['fee'] + money.other;",
    'b.js': "const { fee } = require('./all'); log(fee); log(require('./all').money);",
  };
  const graph = graphOf(files);
  const { origin } = graph.resolveExport('all.ts', 'toll');

  test('is known by all its names', () => {
    expect(aliasesOf(graph, origin).map(({ module, name }) => `${module}#${name}`)).toEqual([
      'money.ts#fee',
      'all.ts#fee',
      'all.ts#toll',
    ]);
  });

  test('is followed through barrels and qualifiers', () => {
    const found = usesOf(graph, origin).map(
      ({ path, name, range, use }) => `${path} ${use.usage} ${name} ${files[path].slice(range.start, range.end)}`,
    );
    expect(found).toEqual([
      'a.ts import toll toll',
      'a.ts value toll t',
      "a.ts value fee 'fee'",
      'all.ts import fee fee',
      'b.js take fee fee',
      'b.js value fee fee',
    ]);
  });

  test('escapes with its namespace', () => {
    expect(escapesOf(graph, origin)).toMatchObject([{ path: 'b.js', module: 'money.ts' }]);
  });
});
