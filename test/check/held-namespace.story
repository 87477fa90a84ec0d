[file iso.js]
export const date = 1;

## a member is missed through an object that is sure to hold its namespace
exit1: regraft check
prints: use.js:3:7 error missing-member
[file use.js]
import * as iso from './iso.js';
const z = { ...other, iso, more: 1 };
z.iso.duration(z.more, z.iso.date);

## an object that may hold something else by then raises no alarm
run: regraft check
[file use.js]
import * as iso from './iso.js';
const passed = { iso }, assigned = { iso }, spread = { iso, ...other }, twice = { iso, ['iso']: other };
let variable = { iso };
export const shared = { iso };
const listed = { iso }, tested = { iso };
export { listed };
patch(passed);
assigned.iso = other;
use(passed.iso.a, assigned.iso.a, spread.iso.a, twice.iso.a, variable.iso.a, shared.iso.a, listed.iso.a, tested.iso.a?.());

## a rename counts the object as an escape, and follows it when forced
exit1: regraft rename 'iso.js#date' day
run: regraft rename 'iso.js#date' day --force
[file use.js]
import * as iso from './iso.js';
const z = { times: iso };
use(z.times.date);
[then use.js]
import * as iso from './iso.js';
const z = { times: iso };
use(z.times.day);
