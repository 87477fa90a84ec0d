run: for h in pre-commit pre-merge-commit; do printf '#!/bin/sh\nexec regraft hook %s\n' $h > .git/hooks/$h; chmod +x .git/hooks/$h; done
[file regraft.config.yaml]
codemods: [rename.yaml]
[file rename.yaml]
name: announce
rules:
  - match: shout($TEXT)
    replace: announce($TEXT)
[file main.js]
open();
work();
close();

## plain, -a, --include, a path and --amend each commit the fix and leave nothing behind
run: echo 'shout(1);' >> main.js && git add main.js && git commit -m plain
run: git diff-files --quiet
run: echo 'shout(2);' >> main.js && git commit -am all
run: echo 'shout(3);' >> main.js && git commit --include -m include main.js
run: echo 'shout(4);' >> main.js && git commit -m only main.js
run: echo 'shout(5);' >> main.js && git commit -a --amend --no-edit
unchanged
run: ! git log -p -- main.js | grep shout
[then main.js]
open();
work();
close();
announce(1);
announce(2);
announce(3);
announce(4);
announce(5);

## commit -p takes one hunk with its fix, and the other stays as it was typed
run: { echo 'shout(1);'; seq 20; echo 'shout(2);'; } > long.js && printf 'y\nn\n' | git commit -p -m hunk
run: git show HEAD:long.js | cmp - <(echo 'announce(1);'; seq 20)
run: cmp long.js <(echo 'announce(1);'; seq 20; echo 'shout(2);') && git diff --cached --quiet
[file long.js]
1
2
3
4
5
6
7
8
9
10
11
12
13
14
15
16
17
18
19
20

## commit with a path leaves what else is staged unfixed and staged
run: echo 'shout(9);' > later.js && git add later.js && echo 'shout(1);' >> main.js && git commit -m only main.js
run: git status --porcelain | cmp - <(echo 'A  later.js') && git show :later.js | grep shout

## unstaged edits before, beside and after the fix stay unstaged
run: echo 'shout(1);' >> main.js && git add main.js
run: sed -i 's/close/shut/; s|shout(1);|& // why|' main.js && echo 'shout(2);' >> main.js && git commit -m x
omits: overlap
run: git show HEAD:main.js | cmp - <(printf 'open();\nwork();\nclose();\nannounce(1);\n')
[then main.js]
open();
work();
shut();
announce(1); // why
shout(2);

## where an unstaged edit overlaps a fix, the disk keeps it and gets the other fixes
run: printf 'shout(1);\nshout(2);\n' > main.js && git add main.js && sed -i 's/(1)/(1, loudly)/' main.js && git commit -m x
prints: main.js:1:1
prints: keeps your text
run: git show HEAD:main.js | cmp - <(printf 'announce(1);\nannounce(2);\n')
[then main.js]
shout(1, loudly);
announce(2);

## a staged file that is gone from the disk is fixed in the commit and stays gone
run: echo 'shout(1);' > new.js && git add new.js && rm new.js && git commit -m x
run: git show HEAD:new.js | grep announce && test ! -e new.js

## onFix stop applies the fix and stops; the next commit passes
run: echo 'onFix: stop' >> regraft.config.yaml && echo 'shout(1);' >> main.js && git add -A
exit1: git commit -m x
run: git show :main.js | grep announce && git diff --quiet && git commit -m x
exit1: echo 'shout(2);' >> main.js && git commit -am x
prints: git diff HEAD
run: git diff HEAD | grep 'announce(2)' && git commit -am x

## a fix that takes back the whole change stops a commit, but not an amendment
run: echo 'announce(1);' > main.js && git commit -am first && echo 'shout(1);' > main.js
exit1: git commit -am empty
run: echo 'shout(1);' > main.js && git commit -a --amen -m amended && test "$(git rev-list --count HEAD)" = 2
unchanged

## the first commit of a SHA-256 repository
run: mv .git/hooks "$SCRATCH" && rm -rf .git && git init -q --object-format=sha256 --template= && mv "$SCRATCH/hooks" .git
run: for n in 1 2 3; do echo "shout($n);" > f$n.js; done; touch empty.js && git add -A && echo 'draft();' >> f1.js && git commit -m x
run: test "$(git grep -l announce HEAD -- '*.js' | wc -l)" = 3 && git fsck
[then f1.js]
announce(1);
draft();

## a conflicted merge fixes only what differs from both parents, and an old fault of the other side does not count
run: git checkout -qb side && echo "import './gone.js'; shout(7);" > theirs.js && echo 'a();' >> main.js && git add -A && git commit -qnm side
run: git checkout -q main && echo 'b();' >> main.js && git commit -qnam main
exit1: git merge side
run: echo 'shout(1);' > main.js && git commit -am merged && git rev-parse HEAD^2 && grep shout theirs.js
unchanged
[then main.js]
announce(1);

## a conflicted cherry-pick
run: git checkout -qb side && echo 'a();' >> main.js && git commit -qnam side && git checkout -q main && echo 'b();' >> main.js && git commit -qnam main
exit1: git cherry-pick side
run: echo 'shout(1);' > main.js && git add main.js && GIT_EDITOR=true git cherry-pick --continue
run: git show HEAD:main.js | grep announce
unchanged

## a clean merge of two good branches is stopped if it breaks an import
run: git checkout -qb side && echo "import { rate } from './tax.js';" > bill.js && git add -A && git commit -qnm side
run: git checkout -q main && sed -i s/rate/percent/ tax.js && git commit -qnam main
exit1: git merge --no-edit side
prints: missing-export
prints: bill.js:1
[file tax.js]
export const rate = 1;

## a clean merge is not rewritten, and brings its old faults along
run: git checkout -qb side && echo "import './gone.js'; shout(7);" > theirs.js && git add -A && git commit -qnm side
run: git checkout -q main && git merge --no-ff --no-edit side && grep shout theirs.js
unchanged

## a linked worktree whose hook goes to a package below the root
run: git mv regraft.config.yaml rename.yaml web/ && git commit -qnm move && printf '#!/bin/sh\ncd web && regraft hook pre-commit\n' > .git/hooks/pre-commit
run: git worktree add -q "$SCRATCH/w" && cd "$SCRATCH/w/web" && echo 'shout(1);' | tee app.js > ../main.js && git commit -am x
run: cd "$SCRATCH/w" && git show HEAD:web/app.js | grep announce && grep shout main.js && test -z "$(git status --porcelain)"
run: echo 'shout(2);' > web/app.js && git add web && git commit -m x && git show HEAD:web/app.js | grep announce
unchanged
[file web/app.js]
start();

## a submodule is not entered from outside, and has a hook of its own
run: git init -q "$SCRATCH/lib" && (cd "$SCRATCH/lib" && echo 'shout(0);' > index.js && cp "$OLDPWD"/*.yaml . && git add -A && git commit -qm lib)
run: git -c protocol.file.allow=always submodule -q add "$SCRATCH/lib" lib.js && echo "import './lib.js/index.js';" > main.js && git commit -am x
run: grep shout lib.js/index.js && cp .git/hooks/pre-commit .git/modules/lib.js/hooks/
run: cd lib.js && echo 'shout(1);' > index.js && git commit -am x && git show HEAD:index.js | grep announce

## intent to add is not content: the file is neither fixed nor there to import
run: echo 'shout(1);' > draft.js && git add -N draft.js && echo 'shout(2);' > main.js && git add main.js && git commit -m x
run: git status --porcelain | cmp - <(echo ' A draft.js') && grep shout draft.js
exit1: echo "import './draft.js';" > main.js && git add main.js && git commit -m x
prints: unresolved-module

## skip-worktree and assume-unchanged survive a fix, and so do the edits that they hide
run: echo 'shout(1);' | tee skip.js > assume.js && git add -A && git update-index --skip-worktree skip.js && git update-index --assume-unchanged assume.js
run: echo 'local();' | tee -a skip.js >> assume.js && git commit -m x
run: git ls-files -v assume.js skip.js | cmp - <(printf 'h assume.js\nS skip.js\n') && ! git grep local HEAD
[then skip.js]
announce(1);
local();
[then assume.js]
announce(1);
local();

## a partial, sparse clone finds a client that it has never fetched
run: git config uploadpack.allowFilter true && git clone -q --filter=blob:none --sparse "file://$PWD" "$SCRATCH/c" && cp .git/hooks/* "$SCRATCH/c/.git/hooks"
exit1: cd "$SCRATCH/c" && sed -i s/rate/percent/ tax.js && git commit -am x
prints: far/bill.js:1
run: cd "$SCRATCH/c" && git checkout -q . && echo 'shout(1);' > main.js && git commit -am x && grep announce main.js && test ! -e far
[file tax.js]
export const rate = 1;
[file far/bill.js]
import { rate } from '../tax.js';
[file far/other.js]
export const other = 1;

## odd names, modes and links, under every setting that changes how git prints a diff
run: for s in color.ui=always diff.noprefix=true diff.relative=true diff.renames=copies diff.external=false core.quotePath=true core.abbrev=5 status.showUntrackedFiles=no; do git config "${s%=*}" "${s#*=}"; done
run: for f in '*.js' ':(top)x.js' './--all.js' 'tab	.js' $'new\nline.js' 'q"uote.js' 'back\slash.js' '日本😀.js' c:d.js tool.js; do echo 'shout(1);' > "$f"; done
run: chmod 750 tool.js && echo 'shout(0);' > "$SCRATCH/out.js" && ln -s "$SCRATCH/out.js" link.js && git add -A && git commit -m x
run: test "$(git grep --no-color -l 'announce(1)' HEAD | wc -l)" = 10 && grep shout "$SCRATCH/out.js" && test -L link.js
run: git ls-tree HEAD tool.js | grep ^100755 && test -n "$(find tool.js -perm 750)"
unchanged

## eol=crlf: the commit has LF, and the disk keeps its own endings
run: echo '*.js text eol=crlf' > .gitattributes && printf 'shout(1);\r\nb();\r\n' > crlf.js && printf 'shout(1);\nb();\r\n' > mixed.js
run: git add -A && printf 'draft();\r\n' >> crlf.js && git commit -m x
run: git show HEAD:crlf.js | cmp - <(printf 'announce(1);\nb();\n') && git diff --quiet HEAD:crlf.js HEAD:mixed.js
run: cmp crlf.js <(printf 'announce(1);\r\nb();\r\ndraft();\r\n') && cmp mixed.js <(printf 'announce(1);\nb();\r\n')

## working-tree-encoding: the commit has UTF-8, and the disk keeps its encoding
run: printf 'w.js working-tree-encoding=UTF-16LE\nl.js working-tree-encoding=ISO-8859-1\n' > .gitattributes && sed -i 's/announce(/annoncé(/' rename.yaml
run: as() { printf "$2" | iconv -f UTF-8 -t $1; }; as UTF-16LE 'shout("ü");\n' > w.js && as LATIN1 'shout("ü");\n' > l.js && git add -A && as LATIN1 '// ö\n' >> l.js
run: git commit -m x && git show HEAD:w.js | grep 'annoncé("ü")' && git show HEAD:l.js | cmp - <(echo 'annoncé("ü");')
run: iconv -f UTF-16LE -t UTF-8 w.js | cmp - <(echo 'annoncé("ü");') && iconv -f LATIN1 -t UTF-8 l.js | cmp - <(printf 'annoncé("ü");\n// ö\n')

## a file under a filter is skipped with a notice
run: git config filter.rot.clean 'tr a-z n-za-m' && git config filter.rot.smudge 'tr a-z n-za-m' && echo 'secret.js filter=rot' > .gitattributes
run: echo 'shout(1; fubhg(2);' > secret.js && git add -A && git commit -m x
prints: secret.js
prints: `rot` filter
unchanged

## two thousand staged files
run: mkdir many && for n in $(seq 2000); do echo "shout($n);" > many/$n.js; done; git add many && git commit -qm x
run: git diff-files --quiet && test "$(git grep -l announce HEAD many | wc -l)" = 2000

## the index's lock is waited for briefly; if it stays, nothing changes
run: echo 'shout(1);' > main.js && git add main.js && touch .git/index.lock
exit2: regraft hook pre-commit
prints: index.lock
run: grep shout main.js && git show :main.js | grep shout && test -e .git/index.lock && test -z "$(git ls-files -o)"
run: (until ls .git/regraft/runs/*.pending; do sleep 0.1; done; sleep 0.3; rm .git/index.lock) & regraft hook pre-commit
run: git show :main.js | grep announce

## a fix that would strand the edits that lefthook has set aside stops the commit instead
run: echo 'shout(1);' >> main.js && git add main.js && sed -i 's/(1)/(2)/' main.js && mkdir -p .git/info
run: git diff -U0 > .git/info/lefthook-unstaged.patch && git checkout main.js
exit1: git commit -m x
prints: regraft run --staged
run: git apply --unidiff-zero .git/info/lefthook-unstaged.patch && git checkout main.js && echo 'draft();' >> main.js
run: git diff -U0 > .git/info/lefthook-unstaged.patch && git checkout main.js && git commit -m x
run: git apply --unidiff-zero .git/info/lefthook-unstaged.patch && tail -2 main.js | cmp - <(printf 'announce(1);\ndraft();\n')

## the same for the pre-commit framework, whose patch needs its context too
run: echo 'shout(1);' >> main.js && git add main.js && echo 'draft();' >> main.js && mkdir -p ~/.cache/pre-commit
exit1: git diff > ~/.cache/pre-commit/patch$(date +%s)-$$ && git checkout main.js && PRE_COMMIT=1 git commit -m x; exit $?
prints: pre-commit could not put your unstaged edits
run: PRE_COMMIT=1 git commit -m x
