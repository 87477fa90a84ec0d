run: for h in pre-commit pre-merge-commit; do printf '#!/bin/sh\nexec regraft hook %s\n' $h > .git/hooks/$h; chmod +x .git/hooks/$h; done
[file package.json]
{ "type": "module" }
[file a.js]
export const fee = (n) => n * 2;
export const rate = 3;
[file main.js]
import { fee } from './a.js';
console.log(fee(2));

## a stopped commit names the guess and a command that mends it
run: sed -i s/fee/toll/ a.js
exit1: regraft check
prints: `fee` seems to have become `toll`.
prints: regraft run --changed --repair
exit1: git commit -am renamed
prints: regraft run --changed --repair
exit1: git add a.js && git commit -m renamed
prints: regraft run --staged --repair
run: regraft run --staged --repair && git commit -m renamed
unchanged
[then main.js]
import { toll } from './a.js';
console.log(toll(2));

## the hook repairs a client, and leaves its unstaged work unstaged
run: sed -i s/fee/toll/ a.js && git add a.js && echo '// unfinished' >> main.js && git commit -m renamed
prints: `fee` seems to have become `toll`.
run: git show HEAD:main.js
prints: console.log(toll(2));
omits: unfinished
[file regraft.config.yaml]
repair: true
[then main.js]
import { toll } from './a.js';
console.log(toll(2));
// unfinished

## the hook never applies an ambiguous guess
run: sed -i s/fee/toll/ a.js && echo 'export const levy = (m) => m * 2;' >> a.js
exit1: git commit -am renamed
prints: `fee` may have become `toll` or `levy`.
exit1: regraft run --repair
prints: too uncertain
run: git diff --quiet HEAD main.js
[file regraft.config.yaml]
repair: true

## a file that git sees renamed is followed into and out of it, as a file with two heirs is not
run: mkdir lib && git mv main.js lib && git mv a.js money.js && cp money.js other.js
exit1: regraft run --changed --repair
prints: a.js may have become money.js or other.js.
run: rm other.js
exit1: regraft check --staged
prints: a.js seems to have become money.js.
run: git commit -m moved
unchanged
[file regraft.config.yaml]
repair: true
[file a.test.js]
vi.mock('./a.js');
[then a.test.js]
vi.mock('./money.js');
[then lib/main.js]
import { fee } from '../money.js';
console.log(fee(2));

## a folder takes its alias along, and equal files are told apart by their paths
run: git mv src lib && regraft run --repair
[file tsconfig.json]
{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }
[file src/a/index.ts]
export {};
[file src/b/index.ts]
export {};
[file use.ts]
import '@/a';
import './src/b';
[then use.ts]
import '@/a';
import './lib/b';
[then tsconfig.json]
{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }

## a short file that is renamed along with its export
run: rm one.js && echo 'export const uno = 1;' > uno.js && regraft run --repair
[file one.js]
export const one = 1;
[file use.js]
import * as numbers from './one.js';
numbers.one;
[then use.js]
import * as numbers from './uno.js';
numbers.uno;

## a codemod that renames an export is repaired in the same plan
exit1: regraft run -p 'export const fee = $X' -r 'export const toll = $X'
prints: Add `--repair`
unchanged
run: regraft run -p 'export const fee = $X' -r 'export const toll = $X' --repair && node main.js
prints: 4

## a merge that brings a client of the old name
run: git checkout -qb side && cp main.js new.js && git add new.js && git commit -qm new && git checkout -q -
run: regraft rename a.js#fee toll && git commit -qam renamed
exit1: git merge side
prints: `fee` seems to have become `toll`.
run: regraft run --since side --repair && node new.js
prints: 4
