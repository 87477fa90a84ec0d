import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Code } from '../../src/edit/code.ts';
import { Editor } from '../../src/edit/editor.ts';
import { isNode, type Node, walk, withoutParentheses } from '../../src/syntax/nodes.ts';
import { Source } from '../../src/syntax/source.ts';

// Each form has `_` for its operands. A tree of forms is written twice: with every operand in parentheses, which gives
// the tree that substitution means, and by the editor, from one nested replacement for each form.
interface Tree {
  form: string;
  operands: Tree[];
}

const EXPRESSIONS = {
  leaves: [
    'a',
    '1',
    '1.5',
    "'s'",
    '/r/',
    '`t`',
    '{}',
    '[]',
    'function () {}',
    'class {}',
    'async function f() {}',
    'new A',
    'i++',
    '--i',
    'import("m")',
    'g<T>',
    '<b />',
  ],
  forms: [
    ...['??', '||', '&&', '|', '&', '==', '<=', '>=', 'in', 'instanceof', '<<', '+', '-', '*', '/', '**'].map(
      (operator) => `_ ${operator} _`,
    ),
    '_+_',
    '_-_',
    '_/_',
    '-_',
    '+_',
    '!_',
    'typeof _',
    'await _',
    '(_, _)',
    'x = _',
    '{ x } = _',
    '_ ? _ : _',
    'async () => _',
    '_.p',
    '_[_]',
    '_?.p',
    '_(_)',
    '_?.()',
    'new _(_)',
    '_`t`',
    '_ as T',
    '_ satisfies T',
    '[..._]',
    '{ k: _ }',
    '`${_}`',
    '<b c={_} />',
    '_.p++',
    '_.p = _',
  ],
  contexts: [
    '_;',
    'y\n_\nz',
    'x = _;',
    'x = async () => _;',
    'for (_; ; );',
    'for (let v = _; ; );',
    'for (v of _);',
    'export default _.p;',
    'class C extends _ {}',
    'class C { @_ m() {} }',
    'class C { f = async () => _\n g }',
    'if (y) _\nelse z',
    'f(_);',
    'new _.p();',
  ],
};

const TYPES = {
  leaves: ['A', 'string', "'s'", 'typeof a', '{}', 'B<C>'],
  forms: [
    '_ | D',
    'D | _',
    '_ & D',
    'D & _',
    '_[]',
    '_[_]',
    'keyof _',
    '() => _',
    'new () => _',
    '_ extends _ ? _ : _',
    '[_?]',
    '[..._]',
    'M<_>',
    '{ k: _ }',
    'A extends (infer U extends _) ? 1 : 2',
  ],
  contexts: ['type X = _;', 'let x: _ = 1;', 'x = y as _;', 'function f(): _ {}', 'class C<T extends _> {}'],
};

function trees({ leaves, forms }: typeof TYPES, depth: number): fc.Arbitrary<Tree> {
  const leaf = fc.constantFrom(...leaves).map((form) => ({ form, operands: [] }));
  if (depth === 0) return leaf;
  const operand = trees({ leaves, forms, contexts: [] }, depth - 1);
  const branch = fc.constantFrom(...forms).chain((form) =>
    fc
      .tuple(
        ...form
          .split('_')
          .slice(1)
          .map(() => operand),
      )
      .map((operands) => ({ form, operands })),
  );
  return fc.oneof({ arbitrary: leaf, weight: 1 }, { arbitrary: branch, weight: 4 });
}

function fill(form: string, operand: (index: number) => string): string {
  let index = 0;
  return form.replace(/_/g, () => operand(index++));
}

const parenthesized = ({ form, operands }: Tree): string =>
  `(${fill(form, (index) => parenthesized(operands[index]!))})`;

/** The tree without positions, parentheses and the nesting that changes no meaning. */
function shape(text: string): string | undefined {
  const source = new Source('a.tsx', text, { analyze: false });
  if (source.problem) return undefined;
  const members = (node: Node, type: string): Node[] =>
    isNode(node, 'TSUnionType', 'TSIntersectionType') && node.type === type
      ? node.types.flatMap((each) => members(withoutParentheses(each), type))
      : [node];
  return JSON.stringify(source.program, function (key, value) {
    if (key === 'start' || key === 'end') return undefined;
    if (!value?.type) return value;
    const node = withoutParentheses(value);
    if (node.type === 'ChainExpression' && this.optional && (key === 'object' || key === 'callee'))
      return node.expression;
    return isNode(node, 'TSUnionType', 'TSIntersectionType') ? { ...node, types: members(node, node.type) } : node;
  });
}

/** The parser here would do without these parentheses, but TypeScript or the standard would not. */
function isForStricterParsers(text: string, node: Node): boolean {
  const inner = withoutParentheses(node);
  return (
    /^@[^ ]*$/.test(text.slice(10, node.start)) ||
    isNode(inner, 'JSXElement', 'TSInstantiationExpression', 'TSInferType') ||
    // In `a + b as T * c`, the cast would group otherwise than the code does once its types are stripped.
    (isNode(inner, 'TSAsExpression', 'TSSatisfiesExpression') && /^ ?(?:[-+*/]|<<)/.test(text.slice(node.end))) ||
    text.startsWith('(1).', node.start) ||
    /<T>\)/.test(text.slice(node.end - 4, node.end))
  );
}

function rewrite(context: string, tree: Tree, isType: boolean, innermostFirst: boolean): string {
  const forms: string[] = [];
  const asCalls = ({ form, operands }: Tree): string => {
    const name = `H${forms.push(form) - 1}`;
    const inner = operands.map(asCalls);
    return inner.length === 0 ? name : isType ? `${name}<${inner.join(', ')}>` : `${name}(${inner.join(', ')})`;
  };
  const root = asCalls(tree);
  const source = new Source(
    'a.tsx',
    fill(context, () => (context.includes('new _') && root.includes('(') ? `(${root})` : root)),
  );
  const editor = new Editor(source);
  const steps: (() => void)[] = [];
  walk(source.program, (node) => {
    const name = node.type === 'CallExpression' ? node.callee : node.type === 'TSTypeReference' ? node.typeName : node;
    if (
      name.type !== 'Identifier' ||
      !/^H\d/.test(name.name) ||
      (name === node && /^[(<]/.test(source.text.slice(node.end)) && source.parentOf(node)?.type !== 'NewExpression')
    )
      return;
    if (name === node && isType) return;
    const operands =
      node.type === 'CallExpression'
        ? node.arguments
        : node.type === 'TSTypeReference'
          ? (node.typeArguments?.params ?? [])
          : [];
    const code: Code = forms[Number(name.name.slice(1))]!.split('_').flatMap((text, index) => [
      text,
      operands[index] ?? '',
    ]);
    steps.push(() => editor.replace(node, code));
  });
  for (const step of innermostFirst ? steps.reverse() : steps) step();
  return editor.text();
}

test.each([
  ['expressions', EXPRESSIONS, false],
  ['types', TYPES, true],
] as const)(
  'nested rewrites of %s give the tree of substitution, with no needless parentheses',
  (_, grammar, isType) => {
    let compared = 0;
    const property = fc.property(
      fc.constantFrom(...grammar.contexts),
      trees(grammar, 3),
      fc.boolean(),
      (context, tree, order) => {
        const expected = shape(fill(context.replace('y\n', 'y;\n'), () => parenthesized(tree)));
        const result = rewrite(context, tree, isType, order);
        // The parser misreads the valid `a as T ? /r/ : b`, so a rule withholds such a fix.
        fc.pre(!/T \? \//.test(result));
        expect(shape(result) === expected, `${result}\n${parenthesized(tree)}`).toBe(true);
        compared += Number(expected !== undefined);

        walk(new Source('a.tsx', result).program, (node) => {
          if (!isNode(node, 'ParenthesizedExpression', 'TSParenthesizedType') || isForStricterParsers(result, node))
            return;
          const without = `${result.slice(0, node.start)} ${result.slice(node.start + 1, node.end - 1)} ${result.slice(node.end)}`;
          expect(shape(without) === expected, `needless at ${node.start}: ${result}`).toBe(false);
        });
      },
    );
    const runs = Number(process.env['REGRAFT_RUNS'] ?? 1200);
    fc.assert(property, { seed: Number(process.env['REGRAFT_SEED'] ?? 7), numRuns: runs, includeErrorInReport: true });
    expect(compared).toBe(runs);
  },
  600_000,
);
