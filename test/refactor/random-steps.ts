import { isFunction } from '../../src/api/nodes.ts';
import { activationOf } from '../../src/refactor/flow/enclosing.ts';
import { isNode, walk } from '../../src/syntax/nodes.ts';
import { Source } from '../../src/syntax/source.ts';
import { NAMES, type Random } from './random-programs.ts';

/** For each refactoring, a step on a place in the program that looks fit for it, if there is one. */
export function randomSteps(files: Record<string, string>, { pick, some, below, chance }: Random) {
  const paths = Object.keys(files).filter((path) => path.endsWith('.js'));
  const sources = paths.map((path) => new Source(path, files[path]));
  const place = ({ lines }, offset) => Object.values(lines.position(offset)).join(':');

  const bindings = sources.flatMap((source) =>
    source.semantics.bindings
      .filter(({ declarations }) => declarations.length > 0)
      .map((binding) => {
        const [name] = binding.declarations;
        const parent = source.parentOf(name)!;
        const value = parent.type === 'VariableDeclarator' ? parent.init : parent;
        const isImport =
          parent.type.startsWith('Import') ||
          /= (?:require|await import)\(/.test(source.lines.text(source.placeOf(name).line));
        return {
          at: `${source.path}:${place(source, name.start)}`,
          isImport,
          isNamespace: isImport && !isNode(parent, 'ImportSpecifier', 'Property'),
          isDefinition: !isImport && 'id' in parent && parent.id === name && !!value,
          isTop: binding.scope === source.semantics.rootScope,
          isExported: new RegExp(`export.* ${binding.name}\\b`).test(source.text),
          isUsedFurtherIn: binding.references.every(
            ({ node }) => activationOf(source, node) !== activationOf(source, parent),
          ),
          uses: binding.references.length,
          arity: isFunction(value) && 'id' in parent && parent.id === name ? value.params.length : -1,
        };
      }),
  );
  const [expressions, statements, chains]: string[][] = [[], [], []];
  for (const source of sources) {
    const stretch = (first, last = first) => `${source.path}:${place(source, first.start)}-${place(source, last.end)}`;
    walk(source.program, (node) => {
      if (node.type.endsWith('Expression') && !('method' in source.parentOf(node)! && isFunction(node)))
        expressions.push(stretch(node));
      if (node.type === 'IfStatement' && source.textOf(node.test).includes('==='))
        chains.push(`${source.path}:${place(source, node.start)}`);
      if (!isNode(node, 'BlockStatement', 'Program')) return;
      const plain = node.body.filter(({ type }) => !/^(?:Import|Export)/.test(type));
      for (const [index, first] of plain.entries()) statements.push(stretch(first, plain[index + below(3)]));
    });
  }

  const name = () => (chance(50) ? pick(NAMES) : 'fresh');
  const on = (fits: (binding: (typeof bindings)[0]) => boolean, step) => {
    const binding = pick(bindings.filter(fits));
    return binding && step(binding.at, binding);
  };
  const isTop = (each) => each.isDefinition && each.isTop;
  return {
    rename: on(
      () => true,
      (rename) => ({ rename, to: name() }),
    ),
    'rename at the top': on(isTop, (rename) => ({ rename, to: name() })),
    move: on(isTop, (move) => ({
      move,
      to: pick([...paths.filter((path) => !move.startsWith(path)), 'new.js', 'lib/new.js']),
    })),
    'move a file': { move: pick(paths.filter((path) => path !== 'main.js')), to: 'lib/moved.js' },
    'add-param': on(
      ({ arity }) => arity >= 0,
      (at, { arity }) => ({ 'add-param': at, name: name(), value: '7', position: 1 + below(arity + 1) }),
    ),
    'remove-param': on(
      ({ arity }) => arity > 0,
      (at, { arity }) => ({ 'remove-param': at, name: 1 + below(arity) }),
    ),
    'reorder-params': on(
      ({ arity }) => arity > 1,
      (at, { arity }) => ({ 'reorder-params': at, order: [arity, ...some([1, 2].slice(0, arity - 1), 2)] }),
    ),
    lift: on(
      (each) => each.isDefinition && !each.isTop && (each.arity >= 0 || chance(20)),
      (lift) => ({ lift, top: chance(50) }),
    ),
    demote: on(
      (each) => each.isDefinition && each.uses > 0 && each.isUsedFurtherIn && !(each.isTop && each.isExported),
      (demote) => ({ demote }),
    ),
    duplicate: on(
      (each) => each.isDefinition,
      (duplicate) => ({ duplicate, to: name() }),
    ),
    delete: on(
      (each) => (each.isDefinition || each.isImport) && each.uses === 0,
      (at) => ({ delete: at }),
    ),
    'extract a constant': { extract: pick(expressions), name: name(), as: 'constant' },
    'extract an expression': { extract: pick(expressions), name: name(), as: 'function' },
    'extract statements': { extract: pick(statements), name: name(), as: 'function' },
    'inline a constant': on(
      (each) => each.isDefinition && each.arity < 0 && each.uses > 0,
      (inline) => ({ inline }),
    ),
    'inline a function': on(
      ({ arity }) => arity >= 0,
      (inline) => ({ inline, keep: chance(15) }),
    ),
    qualify: on(
      (each) => each.isImport && !each.isNamespace && each.uses > 0,
      (qualify) => ({ qualify, as: chance(50) ? name() : undefined }),
    ),
    unqualify: on(
      (each) => each.isNamespace && each.uses > 0,
      (unqualify) => ({ unqualify }),
    ),
    export: on(
      (each) => isTop(each) && !each.isExported,
      (at) => ({ export: at, as: chance(50) ? name() : undefined }),
    ),
    unexport: on(
      (each) => isTop(each) && each.isExported,
      (unexport) => ({ unexport }),
    ),
    'if-to-switch': chains.length > 0 && { 'if-to-switch': pick(chains) },
  };
}
