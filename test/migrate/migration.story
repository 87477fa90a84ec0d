[file regraft.config.yaml]
codemods: ['codemods/*']
[file codemods/charge.yaml]
name: charge
message: Use charge.
rules:
  - match: pay($X)
    replace: charge($X)
[file shop/package.json]
{ "name": "shop" }
[file shop/a.js]
pay(1);
pay(2);
[file shop/b.js]
pay(3);
[file bank/package.json]
{ "name": "bank" }
[file bank/c.js]
pay(4);
[file other.js]
other();

## shards are applied as commits, and undone
run: for i in 1 2; do regraft run --shard $i/2 --plan $SCRATCH/plans/$i/p.json || exit; done
unchanged
exit1: regraft apply $SCRATCH/plans/1/p.json
prints: shard 2/2 is missing
run: regraft apply $SCRATCH/plans --split-by package --commit
unchanged
run: git log --format=%s --name-only -2 | xargs
prints: Apply charge (shop) shop/a.js shop/b.js Apply charge (bank) bank/c.js
exit1: regraft apply $SCRATCH/plans
prints: already has its changes
run: regraft undo && test $(git rev-list --count HEAD) = 1
unchanged

## a commit takes along nothing else that is staged or edited
run: echo 'staged();' >> other.js && git add other.js && echo 'unstaged();' >> other.js && echo 'x();' > new.js
run: regraft run --commit --message 'refactor: charge' --format json
prints: "batches":[{"label":"","changed":["bank/c.js","shop/a.js","shop/b.js"],"commit":"
run: git show --format=%s --name-only | xargs && git status --porcelain | xargs
prints: refactor: charge bank/c.js shop/a.js shop/b.js
prints: MM other.js ?? new.js

## a file with uncommitted work is not committed, even if git status hides the work
run: git update-index --assume-unchanged shop/b.js && echo 'mine();' >> shop/b.js && echo 'pay(5);' > new.js
exit1: regraft run --commit
prints: new.js:1:1 error uncommitted-changes
prints: shop/b.js
run: test $(git rev-list --count HEAD) = 1
[then shop/b.js]
pay(3);
mine();

## commits keep run bits and git's line endings
run: echo '*.js text eol=crlf' > .gitattributes && chmod +x shop/a.js && git add -A && git commit -qm crlf && rm shop/a.js && git checkout -q .
run: regraft run --commit
unchanged
run: git ls-files --eol --stage shop/a.js && git show HEAD:shop/a.js
prints: 100755
prints: i/lf    w/crlf
prints: charge(2);

## branches by owner leave the work tree alone
run: regraft run --split-by codeowners --branches
unchanged
run: git diff --name-only main regraft/charge-acme-shop | xargs && git diff --name-only main regraft/charge-no-owner
prints: shop/a.js shop/b.js
prints: bank/c.js
exit2: regraft run --split-by codeowners --branches
prints: exists already
run: regraft undo > /dev/null && git branch
omits: regraft/
[file CODEOWNERS]
/shop/ @acme/shop

## flags that cannot work are refused before anything is written
exit2: regraft run --split-by 2
prints: needs --commit or --branches
exit2: regraft run --shard 3/2
exit2: regraft run --plan other.js
prints: is not a plan
exit2: regraft apply missing.json
prints: no such file
exit2: regraft run --interactive
prints: no answer
unchanged

## a review takes its answers from a pipe
run: printf 'no\nwhat\nf\nq\n' | regraft run --interactive
prints: - pay(4);
prints: stop, and write only what you have accepted
run: git diff --name-only | xargs echo changed
prints: changed shop/a.js
[then shop/a.js]
charge(1);
charge(2);

## the formatter's result is what is checked and written
run: echo 'formatter: [sed, "s/charge(/charge( /"]' >> regraft.config.yaml && regraft run bank
run: echo 'formatter: [sed, "s/charge(/charge((/"]' > regraft.config.yaml
exit1: regraft run -t codemods/charge.yaml
prints: syntax-error
[then bank/c.js]
charge( 4);
[then shop/b.js]
pay(3);

## shards of a script that edits one shared file add up to the unsharded run
run: regraft run -t list.mjs --dry > $SCRATCH/whole
run: for i in 1 2; do regraft run -t list.mjs --shard $i/2 --plan $SCRATCH/$i.json || exit; done
run: regraft apply $SCRATCH/*.json --dry | cmp - $SCRATCH/whole && grep -c '^+seen' $SCRATCH/whole
prints: 3
[file list.mjs]
export default {
  name: 'list',
  files: '*/*.js',
  transform(file, project) {
    const list = project.file('other.js');
    list.insertAfter(list.program.body.at(-1), `seen('${file.path}');`);
  },
};

## shards of a codemod with steps add up to the unsharded run
run: regraft run -t codemods/charge.yaml -t toll.yaml --dry > $SCRATCH/whole
run: for i in 1 2; do regraft run -t codemods/charge.yaml -t toll.yaml --shard $i/2 --plan $SCRATCH/$i.json || exit; done
prints: shard 1/2 does the whole run
run: regraft apply $SCRATCH/*.json --dry | cmp - $SCRATCH/whole && grep '^+' $SCRATCH/whole
prints: +charge(toll);
[file toll.yaml]
name: toll
steps:
  - rename: bank/fee.js#fee
    to: toll
[file bank/fee.js]
export const fee = 1;
[file shop/d.js]
import { fee } from '../bank/fee.js';
pay(fee);
