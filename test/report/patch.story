## a patch applies to files in any form
run: printf '\xef\xbb\xbfpay(1)' > bom.js && printf '// caf\xe9\npay(1);\n' > latin.js && printf 'a();\r\npay(1);\r\n' > 'cr lf.js'
run: { printf '\xff\xfe'; printf 'a();\npay(1);\n' | iconv -t UTF-16LE; } > wide.js && echo 'pay("é");' > 'q"é.js'
run: (echo 'pay(1);'; seq 20; echo 'pay('; echo '2);'; seq 6; printf 'pay(3)') > long.js && git add -A && git commit -qm more
run: regraft run -p 'pay($X)' -r 'charge($X)' --dry > "$SCRATCH/patch"
unchanged
run: git apply "$SCRATCH/patch" && git add -A && git checkout -q HEAD -- . && git apply --cached "$SCRATCH/patch"
run: regraft run -p 'pay($X)' -r 'charge($X)' && git diff --quiet && test "$(git diff --cached --name-only | wc -l)" = 6

## a patch creates, moves and deletes
run: regraft run -t files.mjs --dry > "$SCRATCH/patch" && git apply "$SCRATCH/patch" && test ! -e gone.js && test ! -e old.js
[file files.mjs]
export default {
  name: 'files',
  act(_, project) {
    project.create('made.js', 'made();\n');
    project.delete('gone.js');
    project.move('old.js', 'lib/new.js');
  },
};
[file gone.js]
gone();
[file old.js]
moved();
[then made.js]
made();
[then lib/new.js]
moved();

## neighbouring lines are all removed, then all added
run: regraft run -p 'pay($X)' -r 'charge($X)' --dry > "$SCRATCH/patch" && test "$(tail -n 4 "$SCRATCH/patch" | cut -c1 | tr -d '\n')" = --++
[file two.js]
pay(1);
pay(2);
