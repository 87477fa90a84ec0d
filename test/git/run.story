[file say.yaml]
name: say
rules:
  - match: shout($TEXT)
    replace: say($TEXT)

## every form of file is rewritten and keeps its form
run: printf '\xef\xbb\xbf#!/bin/node\r\nshout(1)' > mark.js && printf 'a();\r\nshout(1);\nb();\r' > mixed.js && printf 'shout("\xe4");\n' > latin.js
run: printf '\xfe\xff\0s\0h\0o\0u\0t\0(\0001\0)' > wide.ts && echo 'with (a) { shout(010) }' > sloppy.js && echo '<b>{shout(1)}</b>' > jsx.js
run: echo '@a export class A { @b c(@d e) { shout(1) } }' > old.js && echo 'export @a class A { @b accessor c = shout(1) }' > new.ts
run: cp *.?s "$SCRATCH" && regraft run -t say.yaml && test -z "$(cat *.?s | tr -d '\0' | grep -a shout)"
run: regraft run -p 'say($X)' -r 'shout($X)' && for f in *.?s; do cmp $f "$SCRATCH/$f" || exit; done

## Flow and a video are skipped with a notice
run: printf '// @flow\nshout((a: ?B));\n' > flow.js && printf 'G@\x11\x10\0\x42\xf0\xff' > clip.ts && git add -A && git commit -qm x && regraft run -t say.yaml
prints: flow.js
prints: clip.ts
unchanged

## text beyond ASCII is not guessed into an unknown code page
exit1: printf 'shout("\xe4");\n' > latin.js && regraft run -p 'shout($X)' -r 'say($X, "ő")'
prints: unknown-encoding
run: grep -a shout latin.js

## --staged writes as the hook does, and undo takes back both sides
run: echo 'shout(1);' > a.js && git add a.js && echo 'shout(2);' >> a.js && regraft run --staged -t say.yaml
run: git show :a.js | cmp - <(echo 'say(1);') && cmp a.js <(printf 'say(1);\nshout(2);\n')
run: regraft undo --list
prints: 1 file
run: regraft undo --dry | git apply --check
run: regraft undo
prints: restored a.js
run: git show :a.js | cmp - <(echo 'shout(1);') && regraft undo
prints: no run to undo
[then a.js]
shout(1);
shout(2);

## undo refuses to overwrite a later edit, and can restore the rest
run: regraft run -t say.yaml && echo 'mine();' >> a.js
exit1: regraft undo
prints: a.js
prints: --skip-edited
run: regraft undo --skip-edited --format json
prints: "written":true,"changed":["b.js"]
[file a.js]
shout(1);
[file b.js]
shout(2);
[then a.js]
say(1);
mine();
[then b.js]
shout(2);

## outside a repository, and without git, the message says what to do
exit2: cd "$SCRATCH" && regraft check
prints: git init
exit2: PATH=$(dirname "$(command -v regraft)") regraft check
prints: Install git

## a config and a codemod are read however they were saved
run: sed -i 's/say(/sagé(/' say.yaml && echo 'codemods: [say.yaml]' > plain.yaml && cp say.yaml "$SCRATCH" && echo 'shout(1);' > a.js
run: for to in UTF-16 UTF-16BE; do sed 's/$/\r/' "$SCRATCH/say.yaml" | iconv -f UTF-8 -t $to > say.yaml; iconv -f UTF-8 -t $to plain.yaml > regraft.config.yaml; regraft run --dry | grep 'sagé(1)' || exit; done
run: printf '\xef\xbb\xbfcodemods: [say.yaml]' > regraft.config.yaml && printf '# f\xfcr\nmessage: gr\xfcn\n' > say.yaml && git show HEAD:say.yaml >> say.yaml && regraft run
[then a.js]
say(1);

## a codemod in an unknown code page, or pasted from a page, is refused with the cause
exit2: sed -i 's/say(/sag\xa8\xa6(/' say.yaml && regraft run -t say.yaml
prints: say.yaml:4:17: the file is not UTF-8
exit2: git checkout say.yaml && sed -i 's/name: /name:\xc2\xa0/' say.yaml && regraft run -t say.yaml
prints: say.yaml:1:6 is a no-break space

## a byte-order mark before a stray byte is kept
run: printf '\xef\xbb\xbf// caf\xe9\nshout(1);\n' > a.js && regraft run -t say.yaml && printf '\xef\xbb\xbf// caf\xe9\nsay(1);\n' | cmp - a.js

## Flow without a pragma, and code that its code page hides, are skipped with the cause
run: echo 'shout((a: ?B));' > flow.js && printf 'shout("\x83\x5c");\n' > japanese.js && printf 'shout(\xf7\xe8);\n' > russian.js
run: git add -A && git commit -qm x && regraft run -t say.yaml
prints: flow.js:1:1 info skipped-file
prints: japanese.js:1:1 warning skipped-file: Skipped: the file is not UTF-8
prints: russian.js:1:1 warning skipped-file
unchanged

## a long chain is rewritten, and nesting past the limit is refused by name
run: node -p '"shout(1)" + ".a()".repeat(20000) + " + b".repeat(20000)' > chain.js && node -p '"{".repeat(1e5) + "shout(1)" + "}".repeat(1e5)' > deep.js
exit1: regraft run -t say.yaml
prints: deep.js:1:257 error too-complex
run: grep -q '^say(1)' chain.js
