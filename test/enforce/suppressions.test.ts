import { expect, test } from 'vitest';
import { isSuppressed } from '../../src/enforce/suppressions.ts';
import { Source } from '../../src/syntax/source.ts';

// In each text, `off` starts code that is suppressed for the codemod `pay`, and `on` code that is not.
test.each([
  ['the next statement only', 'on();\n// regraft-ignore pay: why\noff(\n  off());\non();'],
  ['a whole function', '// regraft-ignore pay\nfunction f() { off(); off(); }\non();'],
  ['past other comments', '// regraft-ignore pay\n// more words\n\n/** doc */\noff();\non();'],
  ['every codemod without a name', '// regraft-ignore: why\noff();\n// regraft-ignore\noff();\non();'],
  ['one of several names', '// regraft-ignore a, pay b -- why\noff();'],
  ['no name in a reason after a dash', '// regraft-ignore other - we pay here\non();'],
  ['not another codemod', '// regraft-ignore payment: pay\non();\n// regraft-ignore-file other\non();'],
  ['not a mention', '// see regraft-ignore\non();\n"// regraft-ignore";\non();\n// regraft-ignored\non();'],
  ['the file, from anywhere in it', 'off();\n// regraft-ignore-file\noff();'],
  ['the file, by name', '/* regraft-ignore-file pay */\noff();\noff();'],
  ['in a block comment', 'on(); /* regraft-ignore pay */ off(); on();\n/**\n * regraft-ignore pay\n */\noff();'],
  ['its own line, at the end of one', 'on();\noff(); // regraft-ignore pay\non();'],
  ['the first statement of a block', 'if (on) { // regraft-ignore pay\n  off();\n  on();\n}'],
  ['nothing at the end of a block', '{\n  on();\n  // regraft-ignore pay\n}\non();'],
  ['a class member', 'class A {\n  // regraft-ignore pay\n  a() { off(); }\n  b() { on(); }\n}'],
  ['a property', 'x = {\n  // regraft-ignore pay\n  a: off(),\n  b: on(),\n};'],
  ['a case', 'switch (x) {\n  case 1:\n    // regraft-ignore pay\n    off();\n    on();\n}'],
  ['a JSX child', '<p>\n  {/* regraft-ignore pay */}\n  <b a={off()} />\n  {on()}\n</p>;'],
  ['a link of a chain', 'off\n  // regraft-ignore pay\n  .a(off)\n  .b(on);'],
  ['a decorated export', '// regraft-ignore pay\n@off() export class A { a = off() }\non();'],
  ['with CRLF', '// regraft-ignore pay\r\noff();\r\non();\r\n'],
])('a comment covers %s', (_, text) => {
  const source = new Source('a.tsx', text);
  expect(source.problem).toBeUndefined();
  const marks = [...text.matchAll(/\b(?:on|off)\b/g)];
  expect(marks.map(({ index }) => (isSuppressed('pay', source, index) ? 'off' : 'on'))).toEqual(marks.map(String));
});

test('a comment works in the script of a component', () => {
  const text = '<template><p/></template>\n<script>\n// regraft-ignore pay\noff();\non();\n</script>\n';
  const source = new Source('a.vue', text);
  expect(['off(', 'on('].map((mark) => isSuppressed('pay', source, text.indexOf(mark)))).toEqual([true, false]);
});
