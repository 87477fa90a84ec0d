[file money.js]
export const fee = 1;
[file all.js]
import * as _money from './money.js';
export const money = _money;
[file other.js]
export * as money from './money.js';
[file main.js]
import { money } from './all.js';
import * as other from './other.js';
console.log(money.fee, other.money.fee);

## a namespace that is exported as a constant is followed
run: regraft rename money.js#fee toll
[then main.js]
import { money } from './all.js';
import * as other from './other.js';
console.log(money.toll, other.money.toll);

## that constant can be renamed itself
run: regraft rename all.js#money cash
[then main.js]
import { cash } from './all.js';
import * as other from './other.js';
console.log(cash.fee, other.money.fee);

## that constant can be moved
run: regraft move all.js#money cash.js
[then main.js]
import { money } from './cash.js';
import * as other from './other.js';
console.log(money.fee, other.money.fee);

## a member of an enum is renamed at each use in its own file
run: regraft rename mode.ts#Mode.Fast Quick
[file mode.ts]
export enum Mode { Fast }
use(Mode.Fast, Mode.Fast);
[then mode.ts]
export enum Mode { Quick }
use(Mode.Quick, Mode.Quick);
