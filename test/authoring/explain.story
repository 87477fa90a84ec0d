[file shop.js]
pay(1, 2);
const total = pay(next());
till?.pay(3);

## a pattern is shown in each of its readings
run: regraft explain -p 'id: $V'
prints: It also reads as an object property:
prints: value: hole $V, one node

## a place is told why it does not match
run: regraft explain -p 'pay($X)' shop.js:1
prints: shop.js:1:1 does not match
prints: The pattern has 1 in `arguments`, and the code has 2.
run: regraft explain '$A.pay($X)' shop.js:3:7
prints: The code has `?.`, which the pattern lacks.

## a match shows its captures and its fate
run: regraft explain -p 'pay($X)' -r 'charge($X)' shop.js:2
prints: $X = next()
prints: const total = charge(next());
run: regraft explain -p 'pay($X)' -r '$X + $X' shop.js:2 --format json
prints: "reason":"side-effect:
unchanged

## the condition that fails is named
run: regraft explain -t rule.yaml shop.js:2
prints: the condition `where.X.kind` does not hold for `next()`
prints: This file is not among the rule's `files`.
exit2: regraft explain -t rule.yaml shop.js:9
prints: shop.js has no line 9.
[file rule.yaml]
name: rule
rules:
  - { match: pay($X), where: { X: { kind: number } } }
  - { match: pay($X), files: lib }
