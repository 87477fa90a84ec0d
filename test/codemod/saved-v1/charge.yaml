version: 1
name: charge
description: Replaces pay.
message: Do not call pay.
severity: error
files: ['**/*.js']
idempotent: true
options:
  callee: { default: charge, description: What to call instead. }
rules:
  - match: pay($X)
    globals: [pay]
    where: { X: { kind: number } }
    not: { inside: { kind: ClassBody } }
    replace: $CALLEE($X)
steps:
  - rename: src/money.js#fee
    to: toll
examples:
  - before: { src/money.js: 'export const fee = pay(1);' }
    after: { src/money.js: 'export const toll = bill(1);' }
    options: { callee: bill }
