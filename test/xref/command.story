[file package.json]
{ "main": "dist/index.js" }
[file src/index.ts]
export { fee } from './money';
[file src/money.ts]
export const fee = 1, spare = 2;
[file src/a "b".ts]
import { fee } from './index';

## answers are printed as lines, as JSON and as graphs, from any folder
run: cd src && regraft xref uses 'money.ts#fee'
prints: src/index.ts:1:10  export  export { fee } from './money';
run: regraft xref clients src/money.ts --transitive --format json
prints: {"file":"src/a \"b\".ts","depth":2,"via":"src/index.ts"}
exit1: regraft xref unused --exit-code
prints: src/money.ts:1:23  spare
omits: fee
run: regraft xref graph
prints: m0["src/a #34;b#34;.ts"]
prints: m0 --> m1
run: regraft xref graph --format dot
prints: "src/a \"b\".ts" -> "src/index.ts";

## a wrong target is explained
exit2: regraft xref uses src/money.ts#fea
prints: Did you mean `fee`?
exit2: regraft xref servers src/mony.ts
prints: Did you mean src/money.ts?
exit2: regraft xref uses src/money.ts
prints: file#name
exit2: regraft xref usse src/money.ts#fee
prints: Did you mean `uses`?
