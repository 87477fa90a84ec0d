// Release 0.1 wrote the baseline in saved-v1, and these fingerprints. Users have both on record: never change them.
[file regraft.config.yaml]
codemods: [charge.yaml]
[file charge.yaml]
name: charge
rules:
  - match: pay($X)
    replace: charge($X)
[file a.js]
import { fee } from "./fee.js";
pay(fee);
[file fee.js]
export const fee = 1;
[file b c.js]
pay("😀");
if (x) pay(2);
[file d.js]
pay(2);pay(2);import "./no.js"

## a baseline of version 1 lets its findings pass, and one of a later version is not overwritten
run: cp "$PROJECT/test/enforce/saved-v1/regraft-baseline.txt" . && regraft check
prints: charge: 5 findings remain in the baseline.
prints: unresolved-module: 1 finding remains in the baseline.
run: sed -i.old 's/version 1/version 99/' regraft-baseline.txt
exit2: regraft check --update-baseline
prints: is a baseline of version 99

## fingerprints in reports stay the same
exit1: regraft check d.js --format sarif
prints: 0c2f8487637da73f6186a5621b302543
prints: 2dbeb5060532370584d5d51c3ee46a63
prints: 24b54bceb7e72c8d7fe7c2512baf43c5
