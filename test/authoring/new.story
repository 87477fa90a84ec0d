## a scaffold passes its test, and is never overwritten
run: regraft new first && regraft new second --typescript
prints: Wrote codemods/second.ts.
run: regraft test codemods
exit2: regraft new first.ts
prints: codemods/first.yaml exists already.
exit2: regraft new ../up

## rules are drafted from edits, and finish the job
run: cp "edited.txt" src/a.js
run: regraft new users --from-diff
prints: Drafted 2 rules from 3 edits
prints: 2 other places in 1 file would match.
run: regraft test codemods/users.yaml
run: regraft run -t codemods/users.yaml
[file src/api.js]
export const fetchUser = (id) => id;
export const users = {};
[file src/a.js]
import { fetchUser } from './api.js';
export const a = (id) => [fetchUser(id), fetchUser(id + 1)];
console.log('a');
[file edited.txt]
import { users } from './api.js';
export const a = (id) => [users.get({ id }), users.get({ id: id + 1 })];
[file src/b.js]
import { fetchUser as load } from './api.js';
console.log(1, 2);
export const b = load(7);
[then src/b.js]
import { users } from './api.js';
export const b = users.get({ id: 7 });

## without an edit there is nothing to draft
exit2: regraft new none --from-diff
prints: There is no uncommitted edit
unchanged

## without a config, a new codemod is found by its name, and an old script beside it is not loaded
run: rm -f regraft.config.* && regraft new first && regraft new second --ts
run: regraft test
prints: first
prints: second
run: regraft run -t first --dry
exit2: regraft run -t frist
prints: Did you mean `first`?
[file codemods/old.js]
throw new Error('an old script was run');
