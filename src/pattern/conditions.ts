import { RegraftError } from '../plan/regraft-error.ts';
import { childKeys, type Node, NODE_TYPES, withoutParentheses } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { nearestWord } from '../text/nearest-word.ts';
import { rangeOf } from '../text/ranges.ts';
import { asCaptured, captureOf, capturesIn, presentCaptures, presentMatch, textOfCapture } from './captures.ts';
import { essenceOf } from './equality.ts';
import { holesIn } from './holes.ts';
import { compileKind } from './kinds.ts';
import type { Matcher, Then } from './matcher.ts';
import { type KeyPath, PatternError } from './pattern-error.ts';
import { compilePattern, type Pattern } from './pattern.ts';
import { matchForm } from './positions.ts';
import { type Reach, type Relation, someRelative } from './relations.ts';
import type { Vocabulary } from './shape.ts';
import type { Condition, ConditionKeys } from './spec.ts';

/** The code that a condition is asked about: a match, a capture, or a node around them. */
interface Subject {
  nodes: readonly Node[];
  /** If it is not the text of the nodes. */
  text?: string;
}

export interface Examination {
  matcher: Matcher;
  hasType?: ((source: Source, node: Node, type: string) => boolean) | undefined;
  /** Told of each key of the rule that did not hold, innermost first. */
  onFailure?: (path: KeyPath) => void;
}

export type Test = (examination: Examination, subject: Subject, then: Then) => boolean;

/** What the conditions of one rule share while they are compiled. */
export interface ConditionScope {
  names: Omit<Vocabulary, 'isHole'>;
  /** The holes that are certain to be bound at this point, and whether each is a run. */
  holes: Map<string, boolean>;
  /** Collects every pattern, since their imports are verified with the rule's. */
  patterns: Pattern[];
  /** Collects the keys that are used, at any depth. */
  keysUsed: Set<string>;
}

const RELATIONS = ['inside', 'has', 'follows', 'precedes'] as const;
const SLASHED = /^\/(.+)\/([imsu]*)$/s;

const simply =
  (holds: (examination: Examination, subject: Subject) => unknown): Test =>
  (examination, subject, then) =>
    Boolean(holds(examination, subject)) && then();

const textOf = ({ matcher }: Examination, { nodes, text }: Subject): string =>
  text ?? matcher.source.textOf(rangeOf(nodes));

/** Runs a test for its answer alone, and forgets what it captured. */
function passes(test: Test, examination: Examination, subject: Subject): boolean {
  const { trail } = examination.matcher;
  const { length } = trail;
  const result = test({ ...examination, onFailure: () => {} }, subject, () => true);
  trail.length = length;
  return result;
}

function compileCondition(condition: Condition, path: KeyPath, scope: ConditionScope): Test {
  if (condition instanceof RegExp) return compileRegex(condition, path);
  if (typeof condition === 'string') {
    return SLASHED.test(condition) ? compileRegex(condition, path) : compileSubPattern(condition, path, scope);
  }
  if (typeof condition === 'function') {
    return simply((examination, subject) => {
      const { source, trail } = examination.matcher;
      const captures = presentCaptures(source, capturesIn(trail));
      return refusePromise(condition(asCaptured(subject.nodes, textOf(examination, subject)), captures), path);
    });
  }
  return Array.isArray(condition)
    ? compileAny(condition, path, scope)
    : compileKeys(condition as ConditionKeys, path, scope);
}

/** A promise is truthy, so an `async` condition would hold everywhere. */
export function refusePromise<T>(result: T, path: KeyPath): T {
  if (result instanceof Promise) throw new PatternError(`The function for ${path.join('.')} cannot be async`, path);
  return result;
}

/** All the keys of an object, cheap ones first. Those that bind holes come before `where`, which reads them. */
export function compileKeys(keys: ConditionKeys, path: KeyPath, scope: ConditionScope): Test {
  const tests: Test[] = [];
  const add = <K extends keyof ConditionKeys>(
    key: K,
    compile: (value: NonNullable<ConditionKeys[K]>, path: KeyPath, scope: ConditionScope) => Test,
  ): void => {
    const value = keys[key];
    if (value === undefined) return;
    scope.keysUsed.add(key);
    tests.push(reporting(compile(value, [...path, key], scope), [...path, key]));
  };
  add('kind', compileKinds);
  add('match', compileSubPattern);
  add('pattern', compileSubPattern);
  add('regex', compileRegex);
  add('all', (list, at) => allOf(list.map((item, index) => compileCondition(item, [...at, index], scope))));
  add('any', compileAny);
  for (const relation of RELATIONS) add(relation, (value, at) => compileRelation(relation, value, at, scope));
  add('where', compileWhere);
  add('not', (value, at) => {
    const test = compileCondition(value, at, { ...scope, holes: new Map(scope.holes) });
    return simply((examination, subject) => !passes(test, examination, subject));
  });
  add('type', compileType);
  return allOf(tests);
}

function reporting(test: Test, path: KeyPath): Test {
  return (examination, subject, then) => {
    if (!examination.onFailure) return test(examination, subject, then);
    let held = false;
    const result = test(examination, subject, () => {
      held = true;
      return then();
    });
    if (!held) examination.onFailure(path);
    return result;
  };
}

function allOf(tests: readonly Test[]): Test {
  return tests.reduceRight<Test>(
    (rest, test) => (examination, subject, then) => test(examination, subject, () => rest(examination, subject, then)),
    (_examination, _subject, then) => then(),
  );
}

function compileAny(conditions: readonly Condition[], path: KeyPath, scope: ConditionScope): Test {
  const scopes = conditions.map(() => ({ ...scope, holes: new Map(scope.holes) }));
  const tests = conditions.map((condition, index) => compileCondition(condition, [...path, index], scopes[index]!));
  for (const [name, run] of scopes[0]?.holes ?? []) {
    if (scopes.every(({ holes }) => holes.has(name))) scope.holes.set(name, run);
  }
  return (examination, subject, then) => tests.some((test) => test(examination, subject, then));
}

function compileKinds(kinds: string | readonly string[], path: KeyPath): Test {
  const tests = [kinds].flat().map((kind) => compileKind(kind, path));
  const fits = (node: Node): boolean => tests.some((test) => test(withoutParentheses(node)) || test(essenceOf(node)));
  const fitsItself = (node: Node): boolean => tests.some((test) => test(node));
  return simply((_, { nodes, text }) => nodes.every(text === undefined ? fitsItself : fits));
}

function compileRegex(written: string | RegExp, path: KeyPath): Test {
  const [, source = written, flags] = (typeof written === 'string' && SLASHED.exec(written)) || [];
  let regex: RegExp;
  try {
    const insensitive = typeof source === 'string' && source.startsWith('(?i)');
    regex = insensitive ? new RegExp(source.slice(4), 'i') : new RegExp(source, flags);
  } catch (error) {
    throw new PatternError((error as SyntaxError).message, path);
  }
  return simply((examination, subject) => textOf(examination, subject).search(regex) !== -1);
}

function compileType(type: string): Test {
  return simply(({ matcher, hasType }, { nodes }) => {
    if (!hasType) throw new RegraftError('A `type` condition needs a project with TypeScript installed');
    return nodes.every((node) => hasType(matcher.source, node, type));
  });
}

function compileSubPattern(text: string, path: KeyPath, scope: ConditionScope): Test {
  const pattern = compilePattern(text, path, scope.names);
  scope.patterns.push(pattern);
  for (const [name, run] of pattern.holes) scope.holes.set(name, run);
  return ({ matcher }, { nodes, text: captured }, then) => {
    const [first] = nodes;
    if (captured === undefined) return !!first && pattern.forms.some((form) => matchForm(matcher, form, first, then));
    // A capture has its role from the pattern around it: in `$A.$B`, `B: foo` is to match a property's name.
    return pattern.forms.some(({ shapes }) => {
      if (matcher.items(shapes, nodes, 0, true, then)) return true;
      const essence = first && nodes.length === 1 ? essenceOf(first) : first;
      return essence !== first && matcher.items(shapes, [essence!], 0, true, then);
    });
  };
}

function compileWhere(where: NonNullable<ConditionKeys['where']>, path: KeyPath, scope: ConditionScope): Test {
  if (typeof where === 'function') {
    return simply(({ matcher: { source, trail } }, { nodes }) =>
      refusePromise(where(presentCaptures(source, capturesIn(trail)), presentMatch(source, nodes)), path),
    );
  }
  const tests = Object.entries(where).map(([key, condition]): Test => {
    const name = key.replace(/^\$+/, '');
    if (!scope.holes.has(name)) {
      const known = [...scope.holes.keys()];
      const hint = known.length > 0 ? `Its holes are ${known.map((hole) => `$${hole}`).join(', ')}.` : undefined;
      throw new PatternError(`The pattern has no hole $${name}`, [...path, key], 0, hint);
    }
    const test = compileCondition(condition, [...path, key], scope);
    const onCapture: Test = (examination, _subject, then) => {
      const capture = captureOf(examination.matcher.captured(name)!);
      return test(
        examination,
        { nodes: capture.nodes, text: textOfCapture(examination.matcher.source, capture) },
        then,
      );
    };
    return reporting(onCapture, [...path, key]);
  });
  return allOf(tests);
}

function compileRelation(relation: Relation, condition: Condition, path: KeyPath, scope: ConditionScope): Test {
  const isKeys = typeof condition === 'object' && !Array.isArray(condition) && !(condition instanceof RegExp);
  const { stopBy = 'end', field } = isKeys ? (condition as ConditionKeys) : {};
  if (field !== undefined) verifyField(field, [...path, 'field']);
  const stop =
    stopBy === 'end' || stopBy === 'neighbor' || stopBy === 'neighbour'
      ? undefined
      : compileCondition(stopBy, [...path, 'stopBy'], { ...scope, holes: new Map(scope.holes) });
  const test = compileCondition(condition, path, scope);
  const answers = readsCaptures(condition) ? undefined : new WeakMap<Node, boolean>();
  return (examination, subject, then) => {
    const { matcher } = examination;
    const reach: Reach = {
      stopBy: stop ? (node) => passes(stop, examination, { nodes: [node] }) : stopBy === 'end' ? 'end' : 'neighbor',
      field,
      answers,
    };
    const quiet = examination.onFailure ? { ...examination, onFailure: () => {} } : examination;
    const holds = (node: Node): boolean => {
      if (answers) return passes(test, quiet, { nodes: [node] });
      matcher.countTry();
      return test(quiet, { nodes: [node] }, then);
    };
    // What a hole matched has a call if it is one.
    const isOwn = relation === 'has' && subject.text !== undefined && field === undefined && subject.nodes.some(holds);
    return (isOwn || someRelative(matcher.source, relation, subject.nodes, reach, holds)) && (!answers || then());
  };
}

/** Whether a condition may give another answer for the same node when holes have matched other code. */
function readsCaptures(condition: unknown): boolean {
  if (typeof condition === 'string') return holesIn(condition).some(({ name }) => name !== undefined);
  if (typeof condition !== 'object' || condition === null) return typeof condition === 'function';
  return 'where' in condition || Object.values(condition).some(readsCaptures);
}

function verifyField(field: string, path: KeyPath): void {
  const fields = new Set(NODE_TYPES.flatMap(childKeys));
  if (fields.has(field)) return;
  const nearest = nearestWord(field, fields);
  const hint = nearest
    ? `Did you mean ${nearest}?`
    : '`regraft explain -p <code>` shows the fields in a piece of code.';
  throw new PatternError(`No node has a field called ${field}`, path, 0, hint);
}
