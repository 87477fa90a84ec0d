// Release 0.1 wrote the journals in saved-v1: a move, then a fix of staged content. Never change them.
[file lib/money.js]
export const fee = 1;
[file shop.js]
import { fee } from './lib/money.js';
charge(fee);
charge(2);

## journals of version 1 are listed and undone
run: mkdir -p .git/regraft/runs && cp "$PROJECT"/test/git/saved-v1/*.done .git/regraft/runs
run: regraft undo --list
prints: regraft move money.js lib/money.js
run: regraft undo && git show :shop.js
prints: pay(2);
run: sed -i.old '$d' shop.js && rm shop.js.old && regraft undo && test ! -e lib
[then money.js]
export const fee = 1;
[then shop.js]
import { fee } from './money.js';
pay(fee);
