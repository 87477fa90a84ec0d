[file a.js]
pay(1);

## every format loads, in the config's order
run: regraft run
[file regraft.config.ts]
import { defineConfig } from 'regraft';
export default defineConfig({ codemods: ['codemods/*', 'shared-rules'], ignore: 'node_modules' });
[file codemods/1.yaml]
name: one
rules: [{ match: pay($X), replace: one($X) }]
[file codemods/2.json]
{
	// a comment
	"name": "two", "rules": [{ "match": "one($X)", "replace": "two($X)" }]
}
[file codemods/3.cjs]
module.exports = { name: 'three', rules: [{ match: 'two($X)', replace: ({ X }) => `three(${X.text})` }] };
[file codemods/4.ts]
import { defineCodemod } from 'regraft';
import { replace } from './_parts.ts';
export default defineCodemod({ name: 'four', rules: [{ match: 'three($X)', replace }] });
[file codemods/_parts.ts]
export const replace: string = 'four($X)';
[file codemods/README.md]
Not a codemod.
[file node_modules/shared-rules/package.json]
{ "name": "shared-rules", "type": "module", "exports": "./index.js" }
[file node_modules/shared-rules/index.js]
import { defineCodemod } from 'regraft';
const step = (from, to) => defineCodemod({ name: to, rules: [{ match: `${from}($X)`, replace: `${to}($X)` }] });
export default [step('four', 'five'), step('five', 'six')];
[then a.js]
six(1);

## a flaw is named with its place
exit2: regraft run -t key.yaml
prints: key.yaml:4:5: rules[0].replce: there is no such key
prints: Did you mean `replace`?
exit2: regraft run -t hole.yaml
prints: hole.yaml:6:14: rules[0].replace
prints: $Y
exit2: regraft run -t key.mjs
prints: key.mjs:3:3: severty
exit2: regraft run -t tag.yaml
prints: tag.yaml:3:12
exit2: regraft run -t braces.yaml
prints: must be quoted
exit2: regraft run -t broken.ts
prints: broken.ts cannot be loaded
unchanged
[file key.yaml]
name: key
rules:
  - match: pay($X)
    replce: charge($X)
[file hole.yaml]
name: hole
rules:
  - match: pay($X);
    replace: |
      open();
      charge($Y);
[file key.mjs]
export default {
  name: 'key',
  severty: 'warn',
  rules: [{ match: 'pay($X)' }],
};
[file tag.yaml]
name: tag
rules:
  - match: !$X
[file braces.yaml]
name: braces
rules:
  - match: pay($X)
    replace: { cents: $X }
[file broken.ts]
export default {

## a config of a later version, or with a wrong value, is refused
run: echo 'version: 2' > regraft.config.yaml
exit2: regraft check
prints: needs a later regraft
run: echo 'check: { missing-export: loud }' > regraft.config.yaml
exit2: regraft check --format json
prints: "error":{"message":"regraft.config.yaml:1:26: check.missing-export

## an edited codemod is not served from the cache
run: regraft run -t c.yaml --dry
prints: +charge(1)
run: sed -i s/charge/bill/ c.yaml && regraft run -t c.yaml --dry
prints: +bill(1)
run: echo '{"build' > .git/regraft/cache/documents.json && regraft run -t c.yaml --dry
prints: +bill(1)
[file c.yaml]
name: c
rules: [{ match: pay($X), replace: charge($X) }]

## options come from defaults, the config and the command line
run: regraft run --dry
prints: +bill(1, 3)
run: regraft run --dry -t charge -o maxTries=5
prints: +bill(1, 5)
exit2: regraft run -o maxTries=many
prints: must be a number
exit2: regraft run -o maxTrys=1
prints: Did you mean `maxTries`?
exit2: regraft run -t chrage
prints: Did you mean `charge`?
run: regraft list
prints: -o callee=bill
[file regraft.config.yaml]
codemods:
  - codemods/*
  - { use: codemods/charge.yaml, options: { callee: bill } }
[file codemods/charge.yaml]
name: charge
options:
  callee: { default: charge }
  maxTries: { default: 3 }
rules:
  - match: pay($X)
    replace: $CALLEE($X, $MAX_TRIES)

## a config below the root speaks for its own folder, less what it ignores
run: cd shop && regraft run && test "$(git diff --name-only)" = shop/src/b.js
[file shop/regraft.config.json]
{ "codemods": ["charge.yaml"], "ignore": ["src/vendor"] }
[file shop/charge.yaml]
name: charge
files: ['src/**']
rules: [{ match: pay($X), replace: charge($X) }]
[file shop/src/b.js]
pay(2);
[file shop/src/vendor/c.js]
pay(3);
[file shop/d.js]
pay(4);

## a transform that returns the new text is told how to edit
exit2: regraft run -t returns.mjs paying.js
prints: `transform` returned text
prints: project.write
unchanged
[file returns.mjs]
export default { name: 'returns', transform: () => 'charge(1);' };
[file paying.js]
pay(1);
