run: mkdir node_modules && ln -s "$PROJECT/node_modules/typescript-7" node_modules/typescript
[file .gitignore]
node_modules
[file tsconfig.json]
{ "compilerOptions": { "strict": true, "lib": ["es5"], "types": [] }, "include": ["src"] }
[file src/money.ts]
export declare function pay(cents: number): { paid: boolean };
export const wrongAlready: string = 1;
[file src/shop.ts]
import { pay } from './money';
export const isFull = (name: string, items: number[]) => name.length > 0 && items.length > 0;
pay(1);

## a rule and a two-phase script ask for types in workers
run: regraft run -t empty.yaml -t void.mjs --jobs 2 --typecheck src
[file empty.yaml]
name: empty
rules:
  - match: $X.length > 0
    where: { X: { type: string } }
    replace: $X !== ''
[file void.mjs]
import { code } from 'regraft';
export default {
  name: 'void',
  gather: (file) => file.find('CallExpression').filter((call) => file.types.of(call) !== 'void').map(({ start, end }) => [start, end]),
  act(facts, project) {
    for (const [path, ranges] of facts) {
      const file = project.file(path);
      for (const [start, end] of ranges) file.wrap(file.expressionAt(start, end), (call) => code`void ${call}`);
    }
  },
};
[then src/shop.ts]
import { pay } from './money';
export const isFull = (name: string, items: number[]) => name !== '' && items.length > 0;
void pay(1);

## a new type error fails a plan
exit1: regraft run -p 'pay($X)' -r 'pay(String($X))' --typecheck
prints: src/shop.ts:3:5 error type-error
omits: money.ts
unchanged
