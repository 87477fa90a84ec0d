import { type Codemod, defineCodemod } from 'regraft';

const codemod: Codemod = defineCodemod({
  name: 'no-debugger',
  description: 'Removes `debugger` statements.',
  message: 'Remove this `debugger` statement.',
  rules: [{ match: 'debugger;', replace: '' }],
  examples: [
    { before: 'open();\ndebugger;\nclose();', after: 'open();\nclose();' },
    { name: 'the body of an if', before: 'if (stuck) debugger;\nclose();', after: 'if (stuck) {}\nclose();' },
  ],
});
export default codemod;
