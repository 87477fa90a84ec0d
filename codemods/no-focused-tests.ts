import { type Codemod, defineCodemod, type File, isFunction, isNode, type Node, type NodeOfType } from 'regraft';

const RUNNERS = new Set(['it', 'test', 'describe', 'suite', 'context', 'specify', 'bench']);
const MODIFIERS = /^(?:concurrent|sequential|serial|parallel|shuffle|skip|failing|fails)$/;
const FOCUSED = new Map([
  ['fit', 'it'],
  ['fdescribe', 'describe'],
]);
const MESSAGE = 'This focus keeps the other tests from running.';

const codemod: Codemod = defineCodemod({
  name: 'no-focused-tests',
  description: 'Takes `.only` off tests and suites, and turns `fit` and `fdescribe` into `it` and `describe`.',
  transform(file) {
    if (!/\b(?:only|fit|fdescribe)\b/.test(file.source)) return;
    for (const { node, captures } of file.match('$RUNNER.only')) {
      if (!isRunner(file, captures.RUNNER) || !isCalled(file, node)) continue;
      file.report(node, MESSAGE, { fix: () => file.replace(node, captures.RUNNER) });
    }
    for (const { node, name, binding } of file.names.free(file.program)) {
      const plain = FOCUSED.get(name);
      if (!plain || binding || file.names.lookup(plain, node) || !declaresTest(file, node)) continue;
      file.report(node, MESSAGE, { fix: () => file.replace(node, plain) });
    }
  },
  examples: [
    {
      before:
        "import { it as check } from 'vitest';\ncheck.concurrent.only('a', run);\ndescribe.only.each([1])('b', run);\nfit('c', () => {});",
      after:
        "import { it as check } from 'vitest';\ncheck.concurrent('a', run);\ndescribe.each([1])('b', run);\nit('c', () => {});",
    },
    {
      name: 'other things of those names',
      before: 'items.map((it) => it.only(1));\nChildren.only(a);\ncontext.flags.only(a);\nfit(width, height);',
    },
  ],
});
export default codemod;

/** `it` or `test.describe`, where the first name is global or comes from another module. */
function isRunner(file: File, node: Node): boolean {
  for (; node.type === 'MemberExpression' && !node.computed; node = node.object) {
    const member = file.text(node.property);
    if (!RUNNERS.has(member) && !MODIFIERS.test(member)) return false;
  }
  if (node.type !== 'Identifier') return false;
  const binding = file.names.bindingOf(node);
  if (!binding) return RUNNERS.has(node.name);
  const imported = file.imports.list().find((each) => each.binding === binding);
  return !!imported && (RUNNERS.has(imported.name) || RUNNERS.has(node.name));
}

/** The call that a name leads to, past such members as `.each`. */
function callOf(file: File, node: Node): NodeOfType<'CallExpression' | 'TaggedTemplateExpression'> | undefined {
  let parent = file.parent(node);
  while (parent?.type === 'MemberExpression' && parent.object === node) [node, parent] = [parent, file.parent(parent)];
  return isNode(parent, 'CallExpression', 'TaggedTemplateExpression') && parent.start === node.start
    ? parent
    : undefined;
}

function isCalled(file: File, node: Node): boolean {
  return callOf(file, node) !== undefined;
}

/** `fit` is a common word, so it counts only with a title and a function, or with `.each`. */
function declaresTest(file: File, name: Node): boolean {
  const call = callOf(file, name);
  if (file.source.startsWith('.each', name.end)) return call !== undefined;
  if (call?.type !== 'CallExpression' || call.callee !== name) return false;
  const [title, body] = call.arguments;
  return (file.text(name) !== 'fit' || isNode(title, 'Literal', 'TemplateLiteral')) && isFunction(body);
}
