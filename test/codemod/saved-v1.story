// The config and the codemod in saved-v1 are as users wrote them for release 0.1. Never change them.
[file src/money.js]
export const fee = 1;
[file src/main.js]
import { fee } from '~/money.js';
debugger;
pay(1, fee);
pay(2);

## a config and a codemod of version 1 still run
run: cp "$PROJECT"/test/codemod/saved-v1/* . && regraft test charge && regraft run
[then src/main.js]
import { toll } from '~/money.js';
pay(1, toll);
bill(2);
