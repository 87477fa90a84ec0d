/** So few that they hide each other, and clash, all the time. */
export const NAMES = ['a', 'b', 'c', 'fee', 'n', 'rate', 'x', 'y', 'z', 'sum'];

export function seeded(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1);
  const below = (limit: number): number => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = <Item>(items: readonly Item[]): Item => items[below(items.length)];
  const some = <Item>(items: readonly Item[], count: number): Item[] => {
    const left = [...items];
    return Array.from({ length: Math.min(count, left.length) }, () => left.splice(below(left.length), 1)[0]);
  };
  return { below, pick, some, chance: (percent: number) => below(100) < percent };
}
export type Random = ReturnType<typeof seeded>;

/** `unset` is declared further down, and hides an outer name. A `number` cannot be assigned to, and a `variable` can. */
type Meaning = { kind: 'unset' | 'number' | 'variable' | 'object' | 'class' } | { kind: 'function'; arity: number };

interface Scope {
  /** By spelling: `fee`, or `ns.fee`. */
  names: Map<string, Meaning>;
  depth: number;
  /** A `var` would not leave it. */
  isHoistedTo?: boolean;
  inLoop?: boolean;
  inFunction?: boolean;
  hasArguments?: boolean;
  hasThis?: boolean;
}

function declaring(scope: Scope, names: string[], meaning: Meaning, more: Partial<Scope> = {}): Scope {
  const kept = [...scope.names].filter(([spelling]) => !names.includes(spelling.split('.')[0]));
  const added = names.map((name): [string, Meaning] => [name, meaning]);
  return { ...scope, names: new Map([...kept, ...added]), ...more };
}

const indent = (lines: string[]) => `{\n${lines.join('\n').replace(/^/gm, '  ')}\n}`;

/** Writes code that ends, and throws nothing. `log` is a global that records its argument and gives a new number. */
function writer({ below, pick, some, chance }: Random) {
  const named = ({ names }: Scope, ...kinds: string[]) =>
    pick([...names].filter(([, { kind }]) => kinds.includes(kind)).map(([name]) => name));

  function call(scope: Scope, size: number): string | undefined {
    const name = named(scope, 'function');
    if (!name) return undefined;
    const { arity } = scope.names.get(name) as { arity: number };
    const count = chance(85) ? arity : below(4);
    const list = Array.from({ length: count }, () => expression(scope, size - 1 - below(2))).join(', ');
    if (chance(88)) return `${name}(${list})`;
    return pick([`${name}(...[${list}])`, `${name}.call(null, ${list})`, `[${below(9)}].map(${name})[0]`]);
  }

  function expression(scope: Scope, size = 2): string {
    const inner = (within = scope) => expression(within, size - 1);
    const leaf = () => (chance(75) && named(scope, 'number', 'variable')) || String(below(9));
    if (size <= 0) return leaf();
    const [variable, object, type] = [named(scope, 'variable'), named(scope, 'object'), named(scope, 'class')];
    const [name, plain] = [pick(NAMES), leaf()];
    const forms = [
      () => `${inner()} ${pick(['+', '-', '*'])} ${inner()}`,
      () => `(${inner()} + ${inner()}) * ${inner()}`,
      () => `log(${inner()})`,
      () => call(scope, size),
      () => call(scope, size),
      () => call(scope, size),
      () => `(${inner()} > 3 ? ${inner()} : ${inner()})`,
      () => `(${inner()} ${pick(['&&', '||'])} ${inner()})`,
      () => variable && pick([`${variable}++`, `(${variable} += ${inner()})`]),
      () => object && pick([`${object}.n`, `${object}.n++`, `${object}.add(${inner()})`, `${object}?.n`]),
      () => type && `new ${type}().n`,
      () => `[${inner()}, 1].map((${name}) => ${inner(declaring(scope, [name], { kind: 'number' }))})[0]`,
      () => NAMES.includes(plain) && `({ ${plain} }).${plain}`,
      () => `(${inner()}, ${inner()})`,
      () => `(() => ${inner()})()`,
      () => `Math.max(${inner()}, ${inner()})`,
      () => (scope.hasThis && 'this.n') || (scope.hasArguments && chance(30) && 'arguments.length'),
    ];
    return pick(forms)() || leaf();
  }

  function functionParts(outer: Scope, more: Partial<Scope>) {
    const names = some(NAMES, below(4));
    const scope = declaring(
      outer,
      names,
      { kind: chance(15) ? 'variable' : 'number' },
      { inLoop: false, inFunction: true, ...more },
    );
    const fallback = () => expression(declaring(scope, names, { kind: 'unset' }), below(2));
    const list = names.map((name) => (chance(12) ? `${name} = ${fallback()}` : name)).join(', ');
    return { scope, names, list, meaning: { kind: 'function', arity: names.length } as Meaning };
  }

  function declaration(scope: Scope, name: string): [string, Meaning] {
    const body = (inner: Scope, taken: string[]) => block(inner, chance(45) ? 0 : 1 + below(3), taken, !chance(10));
    const forms: (() => [string, Meaning])[] = [
      () => [`const ${name} = ${expression(scope, below(3))};`, { kind: 'number' }],
      () => [`const ${name} = ${expression(scope, below(2))};`, { kind: 'number' }],
      () => [
        `${scope.isHoistedTo && chance(40) ? 'var' : 'let'} ${name} = ${expression(scope, 1)};`,
        { kind: 'variable' },
      ],
      ...Array(2).fill(() => {
        const { scope: inner, names, list, meaning } = functionParts(scope, { hasArguments: true, hasThis: false });
        return [`function ${name}(${list}) ${body(inner, names)}`, meaning];
      }),
      () => {
        const { scope: inner, names, list, meaning } = functionParts(scope, {});
        return [`const ${name} = (${list}) => ${chance(70) ? expression(inner) : body(inner, names)};`, meaning];
      },
      () => {
        const { scope: inner, names, list } = functionParts(scope, { hasArguments: true, hasThis: true });
        const field = expression({ ...scope, hasArguments: false, hasThis: false }, 1);
        return pick<[string, Meaning]>([
          [`const ${name} = { n: ${field}, add(${list}) ${body(inner, names)} };`, { kind: 'object' }],
          [`class ${name} { ${chance(30) ? `static m = ${field}; ` : ''}n = ${field}; }`, { kind: 'class' }],
          [
            `const ${name} = ((${list}) => () => ${expression({ ...inner, hasThis: false, hasArguments: false })})(1, 2);`,
            { kind: 'function', arity: 0 },
          ],
          [`const { n: ${name} } = { n: ${field} };`, { kind: 'number' }],
        ]);
      },
    ];
    return forms[below(scope.depth > 2 ? 3 : forms.length)]();
  }

  function statement(scope: Scope): string {
    const [subject, name] = [named(scope, 'number', 'variable') ?? 'log(0)', pick(NAMES)];
    const inner = (within = scope) => block(within, 1 + below(2));
    const test = () => `${subject} === ${below(5)}${chance(25) ? ` || ${subject} === ${expression(scope, 1)}` : ''}`;
    const forms = [
      () => `log(${expression(scope)});`,
      () => `log(${expression(scope)});`,
      () => `${call(scope, 2) ?? 'log(1)'};`,
      () => scope.inFunction && `if (${expression(scope, 1)} > 5) return ${expression(scope, 1)};`,
      () => scope.inLoop && `if (${expression(scope, 1)} > 3) ${pick(['break', 'continue'])};`,
      () => `if (${test()}) ${inner()} else if (${test()}) ${inner()} else ${inner()}`,
      () => scope.inFunction && `if (${test()}) return ${expression(scope, 1)};\nif (${test()}) ${inner()}`,
      () => `for (const ${name} of [1, 2]) ${inner(declaring(scope, [name], { kind: 'number' }, { inLoop: true }))}`,
      () =>
        `for (let ${name} = 0; ${name} < 2; ${name}++) ${inner(declaring(scope, [name], { kind: 'number' }, { inLoop: true }))}`,
      () => `switch (${subject}) { case 1: log(${expression(scope, 1)}); case ${expression(scope, 1)}: ${inner()} }`,
      () => `try ${inner()} finally { log(${expression(scope, 1)}); }`,
    ];
    return forms[below(scope.depth > 1 ? 5 : forms.length)]() || `log(${expression(scope, 1)});`;
  }

  /** Declares each name in turn. A function is written anywhere among the statements, since it is hoisted. */
  function statements(outer: Scope, names: string[], others: number, prefix = (_name: string) => '') {
    const scope = declaring(outer, names, { kind: 'unset' });
    const [lines, hoisted]: string[][] = [[], []];
    for (const name of some([...names, ...Array(others).fill('')], Infinity)) {
      const [text, meaning] = name ? declaration(scope, name) : [statement(scope)];
      if (meaning) scope.names.set(name, meaning);
      (text.startsWith('function') ? hoisted : lines).push((name && prefix(name)) + text);
      if (meaning?.kind === 'function' && chance(60))
        lines.push(
          `log(${name}(${Array.from({ length: meaning.arity }, () => expression(scope, below(2))).join(', ')}));`,
        );
    }
    for (const text of hoisted) lines.splice(below(lines.length + 1), 0, text);
    return { lines, scope };
  }

  function block(outer: Scope, size: number, taken: string[] = [], returns = false): string {
    const names = some(NAMES, below(size + 1)).filter((name) => !taken.includes(name));
    const { lines, scope } = statements(
      { ...outer, depth: outer.depth + 1, isHoistedTo: returns },
      names,
      size - names.length,
    );
    return indent(returns ? [...lines, `return ${expression(scope)};`] : lines);
  }

  return { statements };
}

/** Modules that each import from those before them, some through a barrel. `main.js` loads them all. */
export function randomProgram(random: Random): Record<string, string> {
  const { below, pick, some, chance } = random;
  const isCommonJs = chance(20);
  const files = { 'package.json': JSON.stringify({ type: isCommonJs ? 'commonjs' : 'module' }) };
  const exportsOf = new Map<string, Map<string, Meaning>>();

  for (const path of ['one.js', 'two.js', 'main.js']) {
    const free = some(NAMES, Infinity);
    const scope: Scope = { names: new Map(), depth: 0, isHoistedTo: true };
    const head = [...exportsOf].map(([server, offered]) => {
      const from = `'./${server}'`;
      if (chance(35)) {
        const namespace = free.shift()!;
        for (const [name, meaning] of offered) scope.names.set(`${namespace}.${name}`, meaning);
        if (isCommonJs) return `const ${namespace} = require(${from});`;
        return path === 'main.js' && chance(15)
          ? `const ${namespace} = await import(${from});`
          : `import * as ${namespace} from ${from};`;
      }
      const items = some([...offered], 1 + below(2)).map(([name, meaning]) => {
        const [local] = free.splice(Math.max(0, chance(75) ? free.indexOf(name) : 0), 1);
        scope.names.set(local, meaning);
        return local === name ? name : `${name}${isCommonJs ? ':' : ' as'} ${local}`;
      });
      return isCommonJs
        ? `const { ${items.join(', ')} } = require(${from});`
        : `import { ${items.join(', ')} } from ${from};`;
    });
    const own = free.slice(0, 3 + below(3));
    const exported = path === 'main.js' ? [] : some(own, 2 + below(2));
    const isListed = isCommonJs || chance(25);
    const prefix = (name: string) => (!isListed && exported.includes(name) ? 'export ' : '');
    const { lines, scope: end } = writer(random).statements(scope, own, path === 'main.js' ? 5 : below(2), prefix);
    if (isListed && exported.length > 0)
      lines.push(`${isCommonJs ? 'module.exports =' : 'export'} { ${exported.join(', ')} };`);
    files[path] = `${[...(isCommonJs ? ["'use strict';"] : []), ...head, ...lines].join('\n')}\n`;

    const meanings = exported.map((name): [string, Meaning] => [name, end.names.get(name)!]);
    exportsOf.set(
      path,
      new Map(meanings.map(([name, meaning]) => [name, meaning.kind === 'variable' ? { kind: 'number' } : meaning])),
    );
    if (path !== 'two.js' || isCommonJs) continue;
    const [first, second] = exportsOf.values();
    const [name, alias] = [pick([...second.keys()]), pick(NAMES.filter((each) => !first.has(each)))];
    files['all.js'] =
      `export * from './one.js';\nexport { ${name === alias ? name : `${name} as ${alias}`} } from './two.js';\n`;
    exportsOf.set('all.js', new Map([...first, [alias, second.get(name)!]]));
  }
  return files;
}
