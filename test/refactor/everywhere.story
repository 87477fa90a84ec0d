[file package.json]
{ "type": "module" }
[file log.js]
export const note = (text) => console.log(text);
export const spare = 0;
[file money.js]
import * as logs from './log.js';

const RATE = 2;
const OLD = 1;
export const twice = (n) => n * 2;

function round(n) {
  return Math.round(n);
}

export function fee(amount, unused, base) {
  function scale(n) {
    return n * base;
  }
  logs.note(amount + 1);
  return scale(amount) * RATE;
}

export function size(n) {
  if (n === 1) return 'small';
  else if (n === 2) return 'large';
  return round(n);
}
[file main.js]
import { fee, size, twice } from './money.js';

console.log(fee(1, 2, 3), size(2), twice(4));
[file regraft.config.yaml]
codemods: [./tidy.yaml]
[file tidy.yaml]
name: tidy
steps:
  - extract: money.js:15:13-15:23
    name: next
  - remove-param: money.js#fee
    name: unused
  - reorder-params: money.js#fee
    order: [base, amount]
  - add-param: money.js#size
    name: unit
    value: 0
  - lift: money.js#fee.scale
  - demote: money.js#round
  - duplicate: money.js#RATE
    to: TAX
  - delete: money.js#OLD
  - inline: money.js#twice
  - if-to-switch: money.js#size
  - unqualify: money.js#logs
  - qualify: main.js#size
    as: cash
  - export: money.js#TAX
  - unexport: log.js#spare

## every refactoring is a step, which a hook carries out once
run: node main.js > $SCRATCH/before
run: echo '// Touched.' | tee -a money.js main.js log.js && git add -A && regraft hook pre-commit && git commit -qm Tidy
unchanged
run: node main.js | diff - $SCRATCH/before
run: regraft check
run: echo '// Again.' >> money.js && git add -A && regraft hook pre-commit && git diff HEAD --shortstat
prints: 1 file changed, 1 insertion(+)
[then main.js]
import { fee } from './money.js';
import * as cash from './money.js';

console.log(fee(3, 1), cash.size(2, 0), 4 * 2);
// Touched.

## every refactoring is a command
run: node main.js > $SCRATCH/before
run: regraft refactor extract money.js:15:13-15:23 next
run: regraft refactor remove-param money.js#fee unused
run: regraft refactor reorder-params money.js#fee base amount
run: regraft refactor add-param money.js#size unit -1
run: regraft refactor lift money.js#fee.scale
run: regraft refactor demote money.js#round
run: regraft refactor duplicate money.js#RATE TAX
run: regraft refactor delete money.js#OLD
run: regraft refactor inline money.js#twice
run: regraft refactor if-to-switch money.js#size
run: regraft refactor unqualify money.js#logs
run: regraft refactor qualify main.js#size cash
run: regraft refactor export money.js#TAX
run: regraft refactor unexport log.js#spare
run: node main.js | diff - $SCRATCH/before
// As steps, they now have nothing left to do.
run: regraft check

## a command that has nothing to do says so
exit2: regraft refactor export money.js#fee
prints: `fee` is exported already
exit2: regraft refactor unqualify main.js#fee
prints: `fee` is not a namespace
unchanged

## a refusal names both places
exit1: regraft refactor unexport money.js#fee
prints: main.js:1:10 error still-used
prints: money.js:11:1
unchanged

## a script calls them as functions
run: regraft run -t script.mjs
run: grep -q '^export const RATE' money.js && grep -q '^const spare' log.js && grep -q 'money.size' main.js
[file script.mjs]
import { refactor } from 'regraft';

export default {
  name: 'script',
  files: ['main.js'],
  async transform(file, project) {
    await refactor.export(project, 'money.js#RATE');
    await refactor.unexport(project, 'log.js#spare');
    await refactor.qualify(project, 'main.js#size');
  },
};
