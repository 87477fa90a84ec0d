import { RegraftError } from '../plan/regraft-error.ts';
import type { Step, Steps } from '../refactor/step.ts';
import { nearestWord } from '../text/nearest-word.ts';

export interface RefactoringFlags {
  value?: string;
  default?: string;
  type?: string;
  position?: number;
  top?: boolean;
  function?: boolean;
  constant?: boolean;
  keep?: boolean;
  force?: boolean;
  keepAlias?: boolean;
  name?: string;
  to?: string;
  as?: string;
  end?: string;
}

/** The words after the target. Reading takes them away, so that what is left over can be reported. */
interface Operands {
  /** The flag's value if it was given, else the next word. */
  optional(flag?: string): string | undefined;
  required(what: string, flag?: string): string;
  /** Takes the first word that matches, wherever it stands. */
  keyword(pattern: RegExp): string | undefined;
  rest(): string[];
}

interface Spelling<Of> {
  usage: string;
  summary: string;
  example: string;
  flags?: readonly (keyof RefactoringFlags)[];
  read(target: string, operands: Operands, flags: RefactoringFlags): Of;
}

const SPELLINGS: { [Kind in keyof Steps]: Spelling<Steps[Kind]> } = {
  'add-param': {
    usage: '<function> <name> [value]',
    summary: 'add a parameter; existing calls pass the value',
    example: 'src/money.ts#fee rate 0.2 --type number',
    flags: ['name', 'value', 'default', 'type', 'position'],
    read: (target, operands, flags) => ({
      'add-param': target,
      name: operands.required('a name', flags.name),
      value: operands.optional(flags.value),
      default: flags.default,
      type: flags.type,
      position: flags.position,
    }),
  },
  'remove-param': {
    usage: '<function> <name|position>',
    summary: 'remove an unused parameter, and its arguments',
    example: 'src/money.ts#fee rate',
    flags: ['name', 'position'],
    read: (target, operands, { name, position }) => ({
      'remove-param': target,
      name: position ?? operands.optional(name),
    }),
  },
  'reorder-params': {
    usage: '<function> <names|positions…>',
    summary: 'put parameters, and their arguments, in a new order',
    example: 'src/money.ts#fee rate,amount',
    flags: ['to'],
    read: (target, operands, { to }) => ({
      'reorder-params': target,
      order: [operands.required('the new order', to), ...operands.rest()]
        .join()
        .split(/[\s,]+/)
        .filter(Boolean),
    }),
  },
  lift: {
    usage: '<definition> [--top]',
    summary: 'move a nested definition out; what it captured becomes parameters',
    example: 'src/money.ts#fee.round --top',
    flags: ['top', 'to'],
    read(target, operands, { top, to }) {
      if (to !== undefined && to !== 'top')
        throw new RegraftError(`lift goes one level up, or to the top, not to ${to}.`);
      return { lift: target, top: !!(operands.keyword(/^top$/) ?? to ?? top) };
    },
  },
  demote: {
    usage: '<definition>',
    summary: 'move a definition into its only user',
    example: 'src/money.ts#round',
    read: (demote) => ({ demote }),
  },
  duplicate: {
    usage: '<definition> <name>',
    summary: 'copy a definition under another name',
    example: 'src/money.ts#fee toll',
    flags: ['name', 'to', 'as'],
    read: (duplicate, operands, { name, to, as }) => ({ duplicate, to: operands.required('a name', name ?? to ?? as) }),
  },
  delete: {
    usage: '<definition>',
    summary: 'delete a definition that nothing uses',
    example: 'src/money.ts#fee',
    read: (target) => ({ delete: target }),
  },
  extract: {
    usage: '<stretch> <name> [--function]',
    summary: 'make a constant or a function of an expression, or a function of statements',
    example: 'src/money.ts:3:10-3:23 gross',
    flags: ['name', 'to', 'as', 'function', 'constant', 'end'],
    read(target, operands, flags) {
      const end = flags.end ?? operands.keyword(/^\d+(?::\d+)?$/);
      const kind = flags.as ?? operands.keyword(/^(?:function|const)$/);
      const name = operands.required('a name', flags.name ?? flags.to);
      const as = flags.function ? 'function' : flags.constant ? 'constant' : (kind ?? operands.keyword(/^constant$/));
      if (as !== undefined && !/^(?:function|const|constant)$/.test(as)) {
        throw new RegraftError(`extract makes a constant or a function, not ${as}.`);
      }
      return {
        extract: end ? `${target}-${end}` : target,
        name,
        as: as === 'function' ? as : as ? 'constant' : undefined,
      };
    },
  },
  inline: {
    usage: '<definition> [--keep]',
    summary: 'put a constant or a simple function in place of all its uses',
    example: 'src/money.ts#gross',
    flags: ['keep'],
    read: (inline, _, { keep }) => ({ inline, keep }),
  },
  'if-to-switch': {
    usage: '<place>',
    summary: 'turn a chain of comparisons with one value into a switch',
    example: 'src/money.ts:12:3',
    read: (target) => ({ 'if-to-switch': target }),
  },
  qualify: {
    usage: '<import> [namespace]',
    summary: 'reach an import through a namespace',
    example: 'src/page.ts#fee money',
    flags: ['name', 'to', 'as'],
    read: (qualify, operands, { name, to, as }) => ({ qualify, as: operands.optional(as ?? name ?? to) }),
  },
  unqualify: {
    usage: '<namespace>',
    summary: 'import the members of a namespace by name',
    example: 'src/page.ts#money',
    read: (unqualify) => ({ unqualify }),
  },
  export: {
    usage: '<definition> [name]',
    summary: 'export a declaration',
    example: 'src/money.ts#round',
    flags: ['name', 'as'],
    read: (target, operands, { name, as }) => ({ export: target, as: operands.optional(as ?? name) }),
  },
  unexport: {
    usage: '<export>',
    summary: 'stop exporting what no other module uses',
    example: 'src/money.ts#round',
    read: (unexport) => ({ unexport }),
  },
  rename: {
    usage: '<target> <name>',
    summary: 'the same as regraft rename',
    example: 'src/money.ts#fee toll',
    flags: ['to', 'keepAlias'],
    read: (rename, operands, { to, keepAlias }) => ({
      rename,
      to: operands.required('a name', to),
      keepAlias,
    }),
  },
  move: {
    usage: '<target> <path>',
    summary: 'the same as regraft move',
    example: 'src/money.ts#fee src/fees.ts',
    flags: ['to'],
    read: (move, operands, { to }) => ({ move, to: operands.required('a path', to) }),
  },
};

/** Other names that people know from their editors. */
const SYNONYMS = new Map<string, [keyof Steps, RefactoringFlags?]>([
  ['add-parameter', ['add-param']],
  ['remove-parameter', ['remove-param']],
  ['reorder-parameters', ['reorder-params']],
  ['extract-function', ['extract', { function: true }]],
  ['extract-constant', ['extract', { constant: true }]],
  ['extract-const', ['extract', { constant: true }]],
  ['extract-variable', ['extract', { constant: true }]],
]);

const ALL_FLAGS = new Set(Object.values(SPELLINGS).flatMap(({ flags = [] }) => flags));

export function listRefactorings(): string {
  return Object.entries(SPELLINGS)
    .map(
      ([name, { usage, summary, example }]) =>
        `  ${name} ${usage}\n      ${summary}\n      regraft refactor ${name} ${example}`,
    )
    .join('\n');
}

export function stepFromArguments(
  name: string,
  target: string,
  words: readonly string[],
  given: RefactoringFlags,
): Step {
  const [kind, implied] = SYNONYMS.get(name) ?? [name];
  if (!Object.hasOwn(SPELLINGS, kind)) {
    const near = nearestWord(name, Object.keys(SPELLINGS));
    const hint = near ? `Did you mean ${near}?` : `There are: ${Object.keys(SPELLINGS).join(', ')}.`;
    throw new RegraftError(`There is no refactoring called ${name}.`, hint);
  }
  const { flags = [], read, usage, example } = SPELLINGS[kind as keyof Steps];
  const misuse = (problem: string): RegraftError =>
    new RegraftError(`${kind} ${problem}.`, `It takes ${usage}, as in: regraft refactor ${kind} ${example}`);
  const foreign = [...ALL_FLAGS].find((flag) => given[flag] !== undefined && !flags.includes(flag));
  if (foreign) throw misuse(`takes no --${foreign.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`);

  const left = [...words];
  const operands: Operands = {
    optional: (flag) => flag ?? left.shift(),
    required(what, flag) {
      if (flag === undefined && left.length === 0) throw misuse(`needs ${what}`);
      return flag ?? left.shift()!;
    },
    keyword(pattern) {
      const index = left.findIndex((word) => pattern.test(word));
      return index === -1 ? undefined : left.splice(index, 1)[0];
    },
    rest: () => left.splice(0),
  };
  const step = read(target, operands, { ...given, ...implied });
  if (left.length > 0) throw misuse(`has no use for ${left.join(' ')}`);
  return given.force ? ({ ...step, force: true } as Step) : step;
}
