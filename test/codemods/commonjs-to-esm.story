run: node main.js > "$SCRATCH/before"
run: regraft run -t commonjs-to-esm lib > "$SCRATCH/said"
run: node main.js 2>&1 | cmp - "$SCRATCH/before"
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
prints: its exports are used as one object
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
exports.n = 1;
[file main.js]
const patched = require('./lib/patched');
patched.n = 2;
console.log(require('./lib/sloppy'), require('./lib/b').b, patched.n);
