## a wrong example shows a diff, and --update mends only its `after`
exit1: regraft test c.yaml c2.ts
prints: -charge(2)
prints: +charge(1)
prints: 0 examples passed, 3 failed
run: regraft test c.yaml c2.ts --update && regraft test c.yaml c2.ts
prints: 3 examples passed
[file c.yaml]
name: c # stays
rules: [{ match: pay($X), replace: charge($X) }]
examples:
  - before: pay(1)
    after: charge(2)
  - before:
      a.js: |
        pay(1);
      b.js: other();
    name: two files
[file c2.ts]
export default { name: 'c2', rules: [{ match: 'a()', replace: 'b()' }], examples: [{ before: 'a()' }] };
[then c.yaml]
name: c # stays
rules: [{ match: pay($X), replace: charge($X) }]
examples:
  - before: pay(1)
    after: charge(1)
  - before:
      a.js: |
        pay(1);
      b.js: other();
    after:
      a.js: |
        charge(1);
    name: two files

## a codemod that changes its own output fails, unless it says so
exit1: regraft test c.yaml
prints: changes its own output again
run: echo 'idempotent: false' >> c.yaml && regraft test c.yaml --format json
prints: "passed":true
[file c.yaml]
name: c
rules: [{ match: pay($X), replace: pay(round($X)) }]
examples: [{ before: pay(1), after: pay(round(1)) }]

## --watch runs again when the codemod is saved
run: (regraft test c.yaml --watch > "$SCRATCH/out" 2>&1 & echo $! > "$SCRATCH/pid"); until grep -q Watching "$SCRATCH/out"; do sleep 0.1; done
run: sed -i 's/after: no/after: b/' c.yaml; timeout 60 sh -c 'until grep -q "1 example passed" "$SCRATCH/out"; do sleep 0.1; done'; found=$?; kill "$(cat "$SCRATCH/pid")"; exit $found
[file c.yaml]
name: c
rules: [{ match: a(), replace: b() }]
examples: [{ before: a(), after: no() }]
