## what git ignores may be generated, and what lies behind a link or in a submodule is unknown
run: ln -s real linked && ln -s real/a.js alias.js && git update-index --add --cacheinfo "160000,$(git rev-parse HEAD),vendor"
run: git add linked alias.js && git commit -qm links && mkdir vendor
exit1: regraft check
prints: use.js:6
prints: 1 error
[file .gitignore]
built/
*.gen.ts
[file real/a.js]
export {};
[file use.js]
import './built';
import './routes.gen';
import './linked/a.js';
import './alias.js';
import './vendor/lib.js';
import './absent.js';

## a file that was never added, be it a module or an asset
run: echo 'export {};' > 'new one.js' && touch logo.svg && printf "import './new one.js';\nimport './logo.svg';\n" >> use.js
run: git add use.js
exit1: regraft check --staged
prints: git add -- 'new one.js'
prints: git add logo.svg
run: regraft check --changed
[file use.js]
export {};

## stale compiled output does not hide a deleted source
run: touch a.js && git rm -q a.ts
exit1: regraft check --staged
prints: a.ts is gone
[file .gitignore]
*.js
[file a.ts]
export {};
[file use.ts]
import './a';

## a generated file may be taken out of the repository
run: echo made.ts > .gitignore && git rm -q --cached made.ts && git add .gitignore
run: regraft check --staged
[file made.ts]
export const a = 1;
[file use.ts]
import { a } from './made';

## an installed package is not a missing folder under baseUrl
exit1: regraft check
run: mkdir -p node_modules/shop
run: regraft check
[file tsconfig.json]
{ "compilerOptions": { "baseUrl": "." } }
[file shop/cart.ts]
import 'shop/till';

## the config sets levels, ignores fixtures and names aliases
run: regraft check
prints: warning missing-export
omits: fixtures/
[file regraft.config.yaml]
aliases: { '~': src }
check:
  missing-export: warn
  ignore: [fixtures]
[file fixtures/bad.js]
let = = 1;
[file src/a.js]
import { gone } from '~/a.js';
export {};

## a cache is shared by worktrees, and damage to it changes nothing
exit1: regraft check --format json > "$SCRATCH/cold"
run: git worktree add -q "$SCRATCH/tree" && find .git/regraft -type f | xargs cksum > "$SCRATCH/sums"
run: cd "$SCRATCH/tree" && ! regraft check --format json > "$SCRATCH/warm" && cmp "$SCRATCH/cold" "$SCRATCH/warm"
run: find .git/regraft -type f | xargs cksum | cmp - "$SCRATCH/sums"
run: find .git/regraft/cache -type f | xargs perl -pi -e 's/fee/toll/g; s/use\.js/a.js/g'
run: ! regraft check --format json > "$SCRATCH/damaged" && cmp "$SCRATCH/cold" "$SCRATCH/damaged"
[file a.js]
export const fee = 1;
[file use.js]
import { toll } from './a.js';

## a lost file behind a star is one error with its clients, of which the report names the first
run: for i in $(seq 25); do echo "import { fee } from './all.js';" > use$i.js; done; git add -A && git commit -qm clients && rm money.js
exit1: regraft check --changed
prints: use1.js:1:10 `fee` came from money.js
prints: and 5 more places
[file money.js]
export const fee = 1;
[file all.js]
import './money.js';
export * from './money.js';
