import { rewrites } from './rewriting.ts';

const UNWRAP = ['if (true) { $$$A }', '$$$A'];
const TO_LOOP = ['$XS.forEach(($X) => { $$$B });', 'for (const $X of $XS) { $$$B }'];
const TO_ARROW = ['function ($$$P) { $$$B }', '($$$P) => { $$$B }'];

rewrites('names keep their meaning when braces come or go', [
  [...UNWRAP, 'if (true) { let a = 2; } use(a);', '!capture'],
  [...UNWRAP, 'const a = 1; if (true) { const a = 2; }', '!capture'],
  [...UNWRAP, 'if (true) { let a; } use(b);', 'let a; use(b);'],
  [...UNWRAP, 'if (true) { var a; } use(a);', 'var a; use(a);'],
  [...UNWRAP, 'if (true) { let a; } use(a);', 'let a; use(a);', { rule: { unsafe: true } }],
  [...TO_LOOP, 'x.forEach((x) => { c(x); });', '!capture'],
  ['const $X = load();', 'try { const $X = load(); } catch {}', 'const a = load(); use(a);', '!capture'],
]);

rewrites('keywords keep their function or loop', [
  [...TO_LOOP, 'xs.forEach((x) => { return; });', '!capture'],
  [...TO_LOOP, 'xs.forEach((x) => { f(() => { return; }); });', 'for (const x of xs) { f(() => { return; }); }'],
  [...TO_LOOP.toReversed(), 'for (const x of xs) { break; }', '!capture'],
  [...TO_LOOP.toReversed(), 'for (const x of xs) { for (;;) break; }', 'xs.forEach((x) => { for (;;) break; });'],
  [...TO_ARROW, 'f(function () { this.a; });', '!capture'],
  [...TO_ARROW, 'f(function () { g(arguments); });', '!capture'],
  [...TO_ARROW, 'f(function () { return a.arguments; });', 'f(() => { return a.arguments; });'],
  [
    'function () { $$$B }.bind(this)',
    '() => { $$$B }',
    'f(function () { this.a; }.bind(this));',
    'f(() => { this.a; });',
  ],
  ['lazy($X)', '() => $X', 'function* g() { lazy(yield); }', '!capture'],
  [
    '{ lock(); $$$B }',
    '{ return locked(() => { $$$B }); }',
    '() => { lock(); return 1; };',
    '() => { return locked(() => { return 1; }); };',
  ],
  [
    'function $F() { $$$B }',
    'function $F() { try { $$$B } finally {} }',
    "function f() { 'use strict'; }",
    '!would-drop',
  ],
  ['$T[]', 'Array<$T>', 'let a: readonly B[];', '!would-drop'],
]);

rewrites('comments go with the code that moves', [
  ['f($A, $B)', 'f($B, $A)', 'f(/* x */ a, /* y */ b);', 'f(/* y */ b, /* x */ a);'],
  ['f($A, $B)', 'f($B, $A)', 'f(a /* x */, b /* y */);', 'f(b /* y */, a /* x */);'],
  ['f($A, $B)', 'f($B, $A)', 'f(\n  a /* x */, // y\n  b,\n);', 'f(\n  b,\n  a /* x */, // y\n);'],
  [...UNWRAP, 'if (true) {\n  // later\n}\na();', '// later\na();'],
  ['$A == null', 'null == $A', 'x = /** @type {A} */ (a) == null;', 'x = null == /** @type {A} */ (a);'],
  ['$A || $B', '$A ?? $B', 'x = a || /** @type {B} */ (b);', 'x = a ?? /** @type {B} */ (b);'],
  ['new F($$$A)', 'f($$$A)', 'new F(/* c */ a);', 'f(/* c */ a);'],
  [
    'if ($C) { $$$A } else { $$$B }',
    'if (!$C) { $$$B } else { $$$A }',
    'if (a) {\n  // yes\n  x();\n} else {\n  y();\n  // no\n}',
    'if (!a) {\n  y();\n  // no\n} else {\n  // yes\n  x();\n}',
  ],
  [
    'if ($C) { $$$A } else { $$$B }',
    'if (!$C) { $$$B\nreturn; }\n$$$A',
    'if (a) {\n  // yes\n  x();\n} else {\n  // no\n  y();\n}',
    'if (!a) {\n  // no\n  y();\n  return;\n}\n// yes\nx();',
  ],
]);

rewrites('moved code takes the form of its new place', [
  ['return $X;', 'return wrap($X);', '() => { return (a + b); }', '() => { return wrap(a + b); }'],
  [
    'return $X;',
    'return wrap($X);',
    '() => { return /** @type {A} */ (a); }',
    '() => { return wrap(/** @type {A} */ (a)); }',
  ],
  ['`${$X}`', 'String($X)', 'f(`${a}`, tag`${a}`);', 'f(String(a), tag`${a}`);'],
  ['lazy($X)', '() => { return $X; }', 'f(lazy({\n  a,\n}));', 'f(() => {\n  return {\n    a,\n  };\n});'],
  ['$A && $A.$B', '$A?.$B', 'x = (a && a.b).c;', 'x = (a?.b).c;'],
  ['<A>$$$C</A>', '$$$C', 'x = <p><A>a {b}</A>!</p>;', 'x = <p>a {b}!</p>;'],
  [
    'const { $$$N } = require($M)',
    'import { $$$N } from $M',
    "const { a, b: c } = require('m');",
    "import { a, b as c } from 'm';",
  ],
  [
    'import { $$$N } from $M',
    'const { $$$N } = require($M)',
    "import { a, b as c } from 'm';",
    "const { a, b: c } = require('m');",
  ],
  [
    'function $F() { $$$B }',
    'function $F() { try { $$$B } finally { done(); } }',
    'function f() {\n\ta();\n\t// end\n}',
    'function f() {\n\ttry {\n\t\ta();\n\t\t// end\n\t} finally {\n\t\tdone();\n\t}\n}',
  ],
]);

const CALL = ["import { a } from 'old'\na()", "import { b } from 'new'\nb()"];

rewrites('supplied names are there in time, and old ones go', [
  [...CALL, "require('old').a();\n", "const { b } = require('new');\n\nb();\n", { path: 'a.cjs' }],
  [
    ...CALL,
    "function f() {\n  const { a } = require('old');\n  a();\n}\n",
    "const { b } = require('new');\n\nfunction f() {\n  b();\n}\n",
    { path: 'a.cjs' },
  ],
  [
    "import { A } from 'old'\n<A />",
    "import { B } from 'new'\n<B />",
    "import { A } from 'old';\nimport { B as b } from 'new';\nf(<A />, b);\n",
    "import { B as b, B } from 'new';\nf(<B />, b);\n",
  ],
  [
    "import { A } from 'old'\nA",
    "import { B } from 'new'\nB",
    "import type { A } from 'old';\nclass C implements A {}\n",
    "import type { B } from 'new';\nclass C implements B {}\n",
  ],
]);
