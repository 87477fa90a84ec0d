import { describe, expect, test } from 'vitest';
import { addImport, removeImport, type WantedImport } from '../../src/edit/imports.ts';
import { respell } from '../../src/edit/respell.ts';
import { walk } from '../../src/syntax/nodes.ts';
import { edited } from './marked.ts';

const b = { specifier: 'm', imported: 'b' };
const type = { ...b, typeOnly: true };
const main = { specifier: 'm', imported: 'default', local: 'd' };
const all = { specifier: 'm', imported: '*', local: 'ns' };

describe('imports, where what is marked is removed', () => {
  test.each<[string, WantedImport[], string, string?]>([
    ['f();\n', [b], "import { b } from 'm';\n\nf();\n"],
    ['', [b, b], "import { b } from 'm';\n"],
    [
      '#!/bin/x\n// Copyright A\n/** About f. */\nf("a")\n',
      [b],
      '#!/bin/x\n// Copyright A\nimport { b } from "m"\n\n/** About f. */\nf("a")\n',
    ],
    [
      "'use client';\n\nf();\n",
      [b, main, all],
      "'use client';\n\nimport d, { b } from 'm';\nimport * as ns from 'm';\n\nf();\n",
    ],
    ["import {a} from 'x'; // c\n\nf();\n", [b], "import {a} from 'x'; // c\nimport {b} from 'm';\n\nf();\n"],
    ["import { a } from 'm';", [b, main], "import d, { a, b } from 'm';"],
    ["import { b } from 'm';", [b, type, { specifier: 'm' }], "import { b } from 'm';", 'a.js'],
    ["import a from 'm';", [{ ...b, local: 'c' }], "import a, { b as c } from 'm';"],
    ["import * as a from 'm';", [b], "import * as a from 'm';\nimport { b } from 'm';"],
    ["import { a } from 'm';", [type], "import { a } from 'm';\nimport type { b } from 'm';"],
    ["import { a, type c } from 'm';", [type], "import { a, type c, type b } from 'm';"],
    ["import type { a } from 'm';", [type], "import type { a, b } from 'm';"],
    ["import type { «b» } from 'm';", [b], "import { b } from 'm';"],
    ["import { «b» } from 'm';", [b], "import { b } from 'm';"],
    ["import { «a», c } from 'm';", [b], "import { b, c } from 'm';"],
    ['import {\n  «a»,\n} from "x"\nimport \'y\'\n', [b], 'import {\n  b,\n} from "m"\nimport \'y\'\n'],
    ["import «a» from 'x';\nimport 'y';\n", [b], "import { b } from 'm';\nimport 'y';\n"],
    ["import «a», { c } from 'm';", [main], "import d, { c } from 'm';"],
    ["import «a», { «c» } from 'm';\n\nf();", [], 'f();'],
    ["«import 'm';»\nf();", [], 'f();'],
    [
      'module.exports = 1;\n',
      [b, all],
      "const { b } = require('m');\nconst ns = require('m');\n\nmodule.exports = 1;\n",
      'a.js',
    ],
    ['f();\n', [{ ...b, commonjs: true }], "const { b } = require('m');\n\nf();\n", 'a.js'],
    [
      "var a = require('x').a;\nvar c = require('y');\nf();",
      [b],
      "var a = require('x').a;\nvar c = require('y');\nvar { b } = require('m');\nf();",
      'a.js',
    ],
    ["const { a } = require('m');", [{ ...b, local: 'c' }], "const { a, b: c } = require('m');", 'a.js'],
    [
      "f();\nconst { a } = require('m');",
      [b],
      "const { b } = require('m');\n\nf();\nconst { a } = require('m');",
      'a.js',
    ],
    ["const { «a» } = require('x'), c = 1;", [b], "const { b } = require('m'), c = 1;", 'a.js'],
    ["const «a = require('x')»;", [b], "const { b } = require('m');", 'a.js'],
    ["function f() {\n  const { «a» } = require('x');\n  g();\n}", [], 'function f() {\n  g();\n}', 'a.js'],
    ['<script setup>\nf()\n</script>\n', [b], "<script setup>\nimport { b } from 'm'\n\nf()\n</script>\n", 'a.vue'],
  ])('%j', (before, wanted, after, path) => {
    const result = edited(
      before,
      ({ editor, targets }) => {
        for (const [node] of targets) removeImport(editor, node!);
        for (const each of wanted) addImport(editor, each);
      },
      path,
    );
    expect(result).toBe(after);
  });

  test('an import goes into the script that uses it', () => {
    const result = edited(
      '---\na()\n---\n<script>\n«c()»\n</script>',
      ({ editor, node }) => addImport(editor, { ...b, at: node }),
      'a.astro',
    );
    expect(result).toBe("---\na()\n---\n<script>\nimport { b } from 'm'\n\nc()\n</script>");
  });

  test('an import stays for as long as one who asked for it does', () => {
    const result = edited('f();', ({ editor }) => {
      for (const tag of ['one', 'two']) editor.tagged(tag, () => addImport(editor, b));
      editor.tagged('one', () => addImport(editor, all));
      editor.withdraw('one');
    });
    expect(result).toBe("import { b } from 'm';\n\nf();");
  });
});

describe('respelling every use of `a` as `b`', () => {
  test.each([
    ['let a: T; f(a);', 'let b: T; f(b);'],
    ['let a; x = { a, b: a, c: a, [a]: 1 };', 'let b; x = { a: b, b, c: b, [b]: 1 };'],
    ['let { a = 1 } = x;', 'let { a: b = 1 } = x;'],
    ["import { a } from 'm'; export { a };", "import { a as b } from 'm'; export { b as a };"],
    ["import { type b as a } from 'm'; export { a as b };", "import { type b } from 'm'; export { b };"],
    ['let a; <a.c>d</a.c>;', 'let b; <b.c>d</b.c>;'],
  ])('%s', (before, after) => {
    const result = edited(before, ({ editor, source }) =>
      walk(source.program, (node) => {
        const key = source.slotOf(node)?.key;
        const isOuter =
          key === 'imported' || key === 'exported' || (key === 'key' && source.text[node.start - 1] !== '[');
        if ('name' in node && node.name === 'a' && !isOuter) respell(editor, node, 'b');
      }),
    );
    expect(result).toBe(after);
  });
});
