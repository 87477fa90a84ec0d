[file regraft.config.yaml]
codemods: ['codemods/*']
[file codemods/charge.yaml]
name: charge
rules:
  - match: pay($X)
    replace: charge($X)
[file old.js]
pay(1);
pay(2);

## the baseline counts down, and the hook fixes only what is new
run: regraft check --update-baseline && git add -A && git commit -qm baseline
prints: charge: 2 findings remain in the baseline.
run: printf 'pay(3);\n\npay(2);\n' > old.js && git add -A
exit1: regraft check
prints: old.js:1:1
omits: old.js:3:1
prints: charge: 1 finding remains in the baseline, 1 fixed.
run: regraft hook pre-commit
[then old.js]
charge(3);

pay(2);

## the baseline holds broken imports too, and an update settles a merge conflict in it
run: echo "import './gone.js';" > broken.js && regraft check --update-baseline && regraft check --format json
prints: {"name":"unresolved-module","remaining":1,"fixed":0}
run: echo '<<<<<<< HEAD' >> regraft-baseline.txt
exit2: regraft check
prints: a merge conflict is left
run: regraft check --update-baseline && regraft check --update-baseline old.js && regraft check

## comments that suppress nothing are reported
exit1: regraft check a.js --report-unused-ignores
prints: a.js:5:1 error unused-ignore
prints: Did you mean `charge`?
prints: 2 errors
[file a.js]
// regraft-ignore unresolved-module: generated at deploy time
import './settings.js';
// regraft-ignore charge: the old gateway needs it
pay(1);
// regraft-ignore charge
other();
// regraft-ignore chrage
other();

## a comment without a name stops codemods, but not the check
exit1: regraft check a.js
prints: unresolved-module
prints: 1 error
[file a.js]
// regraft-ignore-file
import './gone.js';
pay(1);

## the shards of a check report each finding once
run: for i in 1 2 3 4 5 6; do echo "import './gone.js'; pay($i);" > f$i.js; done
exit1: regraft check --format github > $SCRATCH/whole
run: for i in 1 2; do regraft check --shard $i/2 --format github > $SCRATCH/$i; test -s $SCRATCH/$i || exit; done
run: sort $SCRATCH/1 $SCRATCH/2 | cmp - <(sort $SCRATCH/whole)

## a report is alone on standard output, and a warning does not fail
run: echo 'severity: warning' >> codemods/charge.yaml
run: regraft check --format gitlab 2>/dev/null | node -p 'JSON.parse(fs.readFileSync(0)).map((issue) => issue.severity).join()'
prints: minor,minor
run: regraft run --dry --format html 2>/dev/null | sed -n '1p;$p' | xargs
prints: <!doctype html> </html>
