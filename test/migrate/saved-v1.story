// Release 0.1 wrote the plans in saved-v1. Every later release must apply them, so never write them anew.

## plans of version 1 are applied
exit1: regraft apply "$PROJECT/test/migrate/saved-v1"
prints: t.js:1:1 error side-effect
run: test ! -e gone.js && test ! -e z.js
[file a.js]
import { fee } from "./fee.js";
pay(fee);
[file b c.js]
pay("😀");
if (x) pay(2);
[file c.js]
pay(3);
[file e.js]
pay(4);
[file fee.js]
export const fee = 1;
[file gone.js]
gone();
[file t.js]
twice(next());
[file y.js]
import "./z.js";
[file z.js]
export const z = 1;
[then a.js]
import { fee } from "./fee.js";
charge(fee);
[then b c.js]
charge("😀");
if (x) charge(2);
[then c.js]
charge(3);
[then e.js]
charge(4);
[then new.js]
made();
[then y.js]
import "./lib/z.js";
[then lib/z.js]
export const z = 1;
