[file package.json]
{ "type": "module" }
[file a.js]
export const fee = 1;
export const rate = 2;
[file main.js]
import { fee, rate } from './a.js';
console.log(fee, rate);

## steps that build on each other are carried out once, and then let every commit pass
run: printf '#!/bin/sh\nexec regraft hook pre-commit\n' > .git/hooks/pre-commit && chmod +x .git/hooks/pre-commit
run: echo '// one' >> main.js && git commit -am one
run: node main.js
prints: 1 2
run: echo '// two' >> main.js && git commit -am two
omits: warning
run: regraft check
unchanged
[file regraft.config.yaml]
codemods: [steps.yaml]
[file steps.yaml]
name: tidy
steps:
  - { rename: a.js#fee, to: toll }
  - { rename: a.js#rate, to: fee }
  - { move: a.js#toll, to: b.js }
  - { move: b.js, to: lib/b.js }
  - { move: lib, to: src }
[then main.js]
import { fee } from './a.js';
import { toll } from './src/b.js';
console.log(toll, fee);
// one
// two

## a step without a target is an error, but stops no commit
exit2: regraft run
prints: The step `rename: a.js#cost` of tidy has no target
run: echo '// one' >> main.js && git add main.js && regraft hook pre-commit
prints: warning no-target
[file regraft.config.yaml]
codemods: [steps.yaml]
[file steps.yaml]
name: tidy
steps:
  - { rename: a.js#cost, to: toll }

## a script moves a declaration and a file
run: regraft run -t split.mjs
run: node main.js && test -f lib/x.js
prints: 1 2
[file x.js]
export {};
[file split.mjs]
import { refactor } from 'regraft';
export default {
  name: 'split',
  async act(_, project) {
    await refactor.move(project, 'a.js#fee', 'b.js');
    await refactor.move(project, 'x.js', 'lib/x.js');
  },
};
[then b.js]
export const fee = 1;

## nothing moves out of git's sight unasked
exit1: regraft move a.js dist/a.js
prints: Git ignores dist/a.js
unchanged
run: echo KEY > lib/.env && regraft move lib src
prints: lib/.env:1:1 warning left-behind
[file .gitignore]
dist
.env
[file lib/x.js]
export {};
[then lib/.env]
KEY
