run: node main.js > "$SCRATCH/before"
run: regraft run -t commonjs-to-esm lib > "$SCRATCH/said"
run: node --no-warnings main.js 2>&1 | cmp - "$SCRATCH/before"
[file package.json]
{ "name": "shop" }

## a program prints the same, and its clients follow though they were not selected
run: ! grep -r 'require(\|exports' main.js lib && grep -q '"type": "module"' package.json
[file lib/count.js]
let count = 0;
const bump = () => ++count;
module.exports = { count, bump, async twice(n) { return n * 2; }, class: 'reserved' };
[file lib/self.js]
module.exports = { name: 'self', greet() { return this.name; } };
[file lib/data.json]
{ "a": 1 }
[file main.js]
const counter = require('./lib/count'), { greet, name = 'none' } = require('./lib/self');
const self = require('./lib/self');
const a = require('./lib/data').a;
counter.bump();
counter.twice(a).then((n) => console.log(n, counter.count, counter.class, self.greet(), typeof greet, name));

## what would behave otherwise stays, with the reason
run: cat "$SCRATCH/said"
prints: `leak` is assigned without being declared
prints: it is part of a cycle
prints: it changes its exports after setting them
unchanged
[file lib/sloppy.js]
leak = 1;
module.exports = leak;
[file lib/a.js]
exports.a = 1;
require('./b');
[file lib/b.js]
exports.b = require('./a').a;
[file lib/patched.js]
module.exports = { n: 1 };
exports.lost = 1;
[file main.js]
const patched = require('./lib/patched');
patched.n = 2;
console.log(require('./lib/sloppy'), require('./lib/b').b, patched.n);

## exports that are used as one object stay one
[file lib/patched.js]
'use strict';
exports.n = 1;
exports.bump = () => ++exports.n;
[file lib/shop.js]
function shop() {}
module.exports = shop;
module.exports.open = true;
[file main.js]
const patched = require('./lib/patched');
const shop = require('./lib/shop');
patched.n = 2;
console.log(patched.bump(), patched, shop);
[then lib/patched.js]
const patched = {};
patched.n = 1;
patched.bump = () => ++patched.n;
export default patched;
[then lib/shop.js]
function shop() {}
export default shop;
shop.open = true;

## sloppy functions, and modules that a computed specifier or a script loads, stay
run: ! git status --porcelain | grep -v plain.js && grep -q 'export default' lib/plain.js
run: cat "$SCRATCH/said"
prints: main.js may load it
prints: bin/cli may load it
prints: `a` is declared twice
[file lib/alias.js]
module.exports = function (a) { a = 2; return arguments[0]; };
[file lib/global.js]
module.exports = (function () { return typeof this; })();
[file lib/twice.js]
module.exports = function (a, a) { return a; };
[file lib/plugins/a.js]
module.exports = () => 1;
[file lib/command.js]
module.exports = () => 2;
[file lib/plain.js]
module.exports = class { arguments() {} };
[file bin/cli]
#!/usr/bin/env node
require('../lib/command')();
[file main.js]
for (const name of ['a']) console.log(require('./lib/plugins/' + name)());
console.log(require('./lib/alias')(1), require('./lib/global'), require('./lib/twice')(1, 2));

## a package that has an ES build is imported by names or not at all
run: cat "$SCRATCH/said"
prints: `import` gets another build of `dual`
[file .gitignore]
node_modules
[file node_modules/dual/package.json]
{ "exports": { ".": { "import": "./a.mjs", "require": "./a.js" } } }
[file node_modules/dual/a.mjs]
export const a = 1;
export default function main() {}
[file node_modules/dual/a.js]
exports.a = 1;
[file lib/whole.js]
const dual = require('dual');
module.exports = dual.a;
[file lib/named.js]
const {
  a: one, // the first
} = require('dual');
const { sep, absent } = require('node:path');
module.exports = function named() { return [one, sep, absent]; };
[file main.js]
const named = require('./lib/named');
const whole = require('./lib/whole');
console.log(named(), whole);
[then lib/named.js]
import {
  a as one, // the first
} from 'dual';
import path from 'node:path';
const { sep, absent } = path;
export default function named() { return [one, sep, absent]; }
