[file a.js]
pay(1);
[file rename.cjs]
module.exports = (file, api, options) => {
  const found = api.j(file.source).find(api.j.Identifier, { name: 'pay' });
  api.stats('calls', found.size());
  if (found.size() > 0) api.report(`saw ${file.path}`);
  return found.size() > 0 ? found.replaceWith(api.j.identifier(options.to ?? 'charge')).toSource() : null;
};

## a transform gets its options, and can be previewed and undone
run: regraft run -t rename.cjs --to=bill --dry
prints: +bill(1);
prints: calls: 1
prints: saw a.js
unchanged
run: regraft run -t rename.cjs --to bill --print --cpus 1
prints: bill(1);
run: grep -q bill a.js && regraft undo
unchanged
exit2: regraft run -t rename.cjs --dry-run
prints: Did you mean --dry?

## files are chosen by extension, pattern and standard input, and keep their line endings
run: printf 'let n: number;\r\npay(2);\r\n' > b.ts && cp a.js skip.js && cp a.js c.js
run: printf 'b.ts\nskip.js\nc.js\n' | regraft run -t rename.cjs --stdin --extensions ts,js --ignore-pattern 'skip.*'
run: printf 'let n: number;\r\ncharge(2);\r\n' | cmp - b.ts && grep -q pay a.js && grep -q pay skip.js && grep -q charge c.js

## no flag of jscodeshift's widens the run by taking a path for its value
run: mkdir -p lib/gen && cp a.js lib/b.js && cp a.js lib/gen/c.js && printf '# built\ngen/\n' > skip
exit2: regraft run -t rename.cjs --loose lib
prints: Write `lib --loose` or `--loose=lib`.
exit2: regraft run -t rename.cjs -p lib
prints: write --print
run: regraft run -t rename.cjs -v 2 -c 2 --ignore-config skip --run-in-band lib/gen --silent lib/b.js
[then a.js]
pay(1);
[then lib/b.js]
charge(1);
[then lib/gen/c.js]
pay(1);

## an async TypeScript transform with its own parser works on Flow
run: regraft run -t upper.ts flow.js
[file upper.ts]
export const parser = 'flow';
export default async function (file: { source: string }, { jscodeshift: j }): Promise<string> {
  await null;
  return j(file.source).find(j.Identifier, { name: 'n' }).forEach((path) => (path.node.name = 'N')).toSource();
}
[file flow.js]
// @flow
function f(n: ?string) {}
[then flow.js]
// @flow
function f(N: ?string) {}

## a transform and its helper may be written in Flow
run: regraft run -t typed.js a.js
[file typed.js]
// @flow
import type { Name } from './names';
import { nameOf } from './names';
export default function (file: {| source: string |}): ?string {
  return file.source.replace('pay', (nameOf(): Name));
}
[file names.js]
export type Name = string;
export const nameOf = (given: ?Name): Name => given ?? 'charge';
[then a.js]
charge(1);

## a file on which it throws is skipped, or stops the run
exit2: regraft run -t rename.cjs --fail-on-error
prints: rename failed on bad.js
unchanged
run: regraft run -t rename.cjs
prints: warning transform-error
[file bad.js]
pay(;
[then a.js]
charge(1);

## its output is checked
exit1: regraft run -t rename.cjs lib.js
prints: missing-export
exit1: regraft run -t garble.mjs --no-check
prints: syntax-error
unchanged
[file lib.js]
export const pay = 1;
[file use.js]
import { pay } from './lib.js';
[file garble.mjs]
export default ({ source }) => `${source}(`;
