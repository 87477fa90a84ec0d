import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isSameCode } from '../../src/pattern/equality.ts';
import { Source } from '../../src/syntax/source.ts';
import { apply, found } from './rewriting.ts';

// A tree is a leaf's text, or a template in which each `_` stands for a child, followed by the children.

const OPERATIONS = [
  ...['+', '-', '*', '**', '<', '===', '&&', '||', '??', 'in', ','].map((operator) => `_ ${operator} _`),
  '-_',
  '!_',
  'typeof _',
  'await _',
  '_ ? _ : _',
  'v = _',
  '() => _',
  '_ as T',
  '_.p',
  '_[_]',
  '_(_)',
  'new _(_)',
  '_`t`',
  '[_, _]',
  '{ k: _ }',
  '`${_}`',
  'f(_)',
  'g(_, _)',
];

const trees = (leaves, maxDepth) =>
  fc.letrec((tie) => ({
    tree: fc.oneof({ maxDepth, depthSize: 'large' }, fc.constantFrom(...leaves), tie('branch'), tie('branch')),
    branch: fc
      .tuple(fc.constantFrom(...OPERATIONS), tie('tree'), tie('tree'), tie('tree'))
      .map(([template, ...children]) => [template, ...children.slice(0, template.split('_').length - 1)]),
  }));

const fill = ([template, ...children], print) => template.replace(/_/g, () => print(children.shift()));
const bracketed = (tree) => `(${typeof tree === 'string' ? tree : fill(tree, bracketed)})`;
/** As a module only: in a script, `() => await (a)` would be a call. */
function parse(text) {
  const { problem, program } = new Source('a.ts', text, { analyze: false });
  return { text, program, problem: problem ?? program.sourceType !== 'module' };
}

/** The text of a tree with only the parentheses that it needs, found by trying to do without each pair. */
function written(tree, frame = '_') {
  let text = frame.replace('_', () => bracketed(tree));
  const wanted = parse(text).program;
  for (let open = text.lastIndexOf('('); open !== -1; open = open === 0 ? -1 : text.lastIndexOf('(', open - 1)) {
    let close = open;
    for (let depth = 1; depth > 0;) depth += { '(': 1, ')': -1 }[text[++close]] ?? 0;
    const shorter = parse(text.slice(0, open) + text.slice(open + 1, close) + text.slice(close + 1));
    // `a as T * b` parses, but in an order that no operator table explains.
    if (!text.slice(0, close).endsWith(' as T') && !shorter.problem && isSameCode(shorter.program, wanted))
      text = shorter.text;
  }
  return text;
}

function bind(pattern, tree, holes) {
  if (typeof pattern === 'string') {
    if (!pattern.startsWith('$')) return pattern === tree;
    return JSON.stringify((holes[pattern] ??= tree)) === JSON.stringify(tree);
  }
  return (
    pattern[0] === tree[0] && Array.isArray(tree) && pattern.slice(1).every((part, i) => bind(part, tree[i + 1], holes))
  );
}

const mapLeaves = (tree, map) =>
  typeof tree === 'string' ? map(tree) : [tree[0], ...tree.slice(1).map((child) => mapLeaves(child, map))];

/** Substitution on trees: outer matches first, then those within the captures. */
function substitute(tree, pattern, replacement) {
  const holes = {};
  if (typeof tree === 'string') return tree;
  if (!bind(pattern, tree, holes))
    return [tree[0], ...tree.slice(1).map((child) => substitute(child, pattern, replacement))];
  return mapLeaves(replacement, (leaf) => (leaf in holes ? substitute(holes[leaf], pattern, replacement) : leaf));
}

const code = trees(['a', 'b', '1', "'s'"], 2).tree;
const settings = { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 300) };

/** A pattern, and code that holds an instance of it whose holes may hold further instances. */
const cases = fc
  .record({
    // `_(_)` and the like would also match the fixed forms `f(_)` and `g(_, _)`, which these trees keep apart.
    pattern: trees(['$A', '$B', 'a'], 1).branch.filter((tree) => !/_\(_\)/.test(JSON.stringify(tree))),
    replacement: trees(['$A', '$B', 'c', '2'], 2).tree,
    around: trees(['HERE', 'HERE', 'b'], 2).tree,
    fillings: fc.tuple(code, code, fc.boolean()),
    frame: fc.constantFrom('_;', 'x = _;', 'y;\n_', 'if (x) _;', 'for (var i = _; ; );', 'export default _;'),
  })
  .map(({ pattern, replacement, around, fillings: [first, second, nested], frame }) => {
    const instance = (inner) => mapLeaves(pattern, (leaf) => ({ $A: inner, $B: second })[leaf] ?? leaf);
    const isBound = (leaf) => !leaf.startsWith('$') || JSON.stringify(pattern).includes(leaf);
    return {
      pattern,
      replacement: mapLeaves(replacement, (leaf) => (isBound(leaf) ? leaf : 'c')),
      tree: mapLeaves(around, (leaf) => (leaf === 'HERE' ? instance(nested ? instance(first) : first) : leaf)),
      frame,
    };
  });

test('rewriting text gives the same tree as substitution on trees', () => {
  fc.assert(
    fc.property(cases, ({ pattern, replacement, tree, frame }) => {
      const rule = { match: bracketed(pattern), replace: written(replacement, '[_, 0]').slice(1, -4), unsafe: true };
      const wanted = parse(frame.replace('_', () => bracketed(substitute(tree, pattern, replacement))));
      // `await` cannot move into an arrow that is not async.
      fc.pre(!wanted.problem && ![pattern, replacement, tree].some((part) => parse(bracketed(part)).problem));
      const before = written(tree, frame);
      const { text, codes } = apply(rule, before, { path: 'a.ts' });
      const story = `${rule.match}  →  ${rule.replace}\n${before}\n${text}\n${codes}`;
      expect(isSameCode(parse(text).program, wanted.program), story).toBe(true);
    }),
    settings,
  );
});

test('a pattern replaced by itself changes no byte', () => {
  const gaps = fc.infiniteStream(fc.constantFrom(' ', '  ', ' /* c */ ', '\t'));
  let matched = 0;
  fc.assert(
    fc.property(cases, gaps, ({ pattern, tree, frame }, gap) => {
      fc.pre(![pattern, tree].some((part) => parse(bracketed(part)).problem));
      const before = frame.replace('_', () => bracketed(tree)).replace(/ /g, () => gap.next().value);
      fc.pre(!parse(before).problem);
      // The two are spelled differently, so that it takes the alignment of their trees to see that they are the same.
      const rule = { match: bracketed(pattern), replace: `(${written(pattern, '[_, 0]').slice(1, -4)} )` };
      matched += found(rule.match, before, { path: 'a.ts' }).length;
      expect(apply(rule, before, { path: 'a.ts' })).toMatchObject({ text: before, codes: [] });
    }),
    settings,
  );
  expect(matched).toBeGreaterThan(settings.numRuns / 2);
});

test('rules that share a round give what they give one at a time', () => {
  const rule = fc
    .tuple(trees(['$A', 'a'], 1).branch, trees(['$A', 'a', 'b'], 1).tree)
    .filter(([pattern, replacement]) => [pattern, replacement].every((part) => !parse(bracketed(part)).problem))
    .filter(([pattern]) => JSON.stringify(pattern).includes('$A'))
    .map(([pattern, replacement]) => ({ match: bracketed(pattern), replace: bracketed(replacement), unsafe: true }));
  fc.assert(
    fc.property(
      fc.array(rule, { minLength: 4, maxLength: 6 }),
      fc.array(code, { minLength: 12, maxLength: 16 }),
      (rules, lines) => {
        const before = lines
          .map((tree) => `x = ${bracketed(tree)};\n`)
          .filter((line) => !parse(line).problem)
          .join('');
        const inTurn = rules.reduce((text, each) => apply(each, text, { path: 'a.ts' }).text, before);
        expect(apply(rules, before, { path: 'a.ts' }).text).toBe(inTurn);
      },
    ),
    { ...settings, numRuns: settings.numRuns / 4 },
  );
});
