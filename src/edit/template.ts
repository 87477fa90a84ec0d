import type { Dialect } from '../syntax/languages.ts';
import { childAt, childrenOf, type Node, walk } from '../syntax/nodes.ts';
import { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { contains, sameRange } from '../text/ranges.ts';
import type { FlatCode, Hole } from './code.ts';
import { type Goal, WRAPPERS } from './goals.ts';
import { isClassMember, isStatement } from './node-kinds.ts';
import { previousToken } from './trivia.ts';

/** New code, parsed with a placeholder in each hole. */
export interface Template {
  /** The code inside the wrapper of its goal. */
  source: Source;
  goal: Goal;
  /** Where the code is in `source`, without the white space around it. */
  range: Range;
  /** Its outermost nodes. */
  nodes: readonly Node[];
  holes: readonly TemplateHole[];
}

interface TemplateHole extends Range {
  /** Nothing for a hole in a string, a comment or a longer name. */
  node: Node | undefined;
  /** The node reaches further, as the name does in `$X: number`. */
  partial: boolean;
}

type Reading = { template: Template; problem?: undefined } | { template?: undefined; problem: string };

/** The text around the name that stands in a hole. */
type Disguise = readonly [string, string];

const NAME: Disguise = ['', ''];
const STATEMENT: Disguise = ['', ';'];
const BRACED: Disguise = ['{', '}'];
const CASE: Disguise = ['case ', ':'];
const DECLARATION: Disguise = ['var ', ';'];
const LOOP_HEAD: Disguise = ['var ', ''];
const DECLARATOR: Disguise = ['', '=0'];

const DISGUISES: Partial<Record<Node['type'], Disguise>> = {
  BlockStatement: BRACED,
  ClassBody: BRACED,
  TSInterfaceBody: BRACED,
  TSEnumBody: BRACED,
  TSModuleBlock: BRACED,
  SwitchCase: CASE,
  VariableDeclarator: DECLARATOR,
  Decorator: ['@', ''],
  TSTypeParameterInstantiation: ['<', '>'],
  TSTypeParameterDeclaration: ['<', '>'],
};

const placeholder = (index: number): string => `$\u02B0${index}\u02B0`;
export const PLACEHOLDER: RegExp = /\$\u02B0(\d+)\u02B0/g;

/** `unknown` is for a hole whose content does not say what it is: an empty run, or more code. */
function disguiseOf(hole: Hole, before: string, after: string, unknown: Disguise): Disguise {
  const node = 'nodes' in hole ? hole.nodes[0] : undefined;
  if (/\bfrom\s*$|\bimport\s+$/.test(before.slice(-20)) && /^\s*(?:[;\n]|with\b|$)/.test(after)) return ['"', '"'];
  if (node?.type === 'VariableDeclaration' && /\bfor\s*(?:await\s*)?\(\s*$/.test(before.slice(-20))) return LOOP_HEAD;
  if ((!node || isStatement(node)) && /\b(?:export|declare)\s+$/.test(before.slice(-20))) return DECLARATION;
  if (node?.type === 'TemplateLiteral' && /[\w$]$/.test(before.slice(-1))) return ['`', '`'];
  if (!node) return unknown;
  return DISGUISES[node.type] ?? (isStatement(node) || isClassMember(node) ? STATEMENT : NAME);
}

const CACHE_LIMIT = 2000;
const readings = new Map<string, Reading>();

/** Reads code as the first of the goals that fits. */
export function readTemplate(code: FlatCode, goals: readonly Goal[], dialect: Dialect): Reading {
  const disguised = (unknown: Disguise): Disguise[] =>
    code.holes.map((hole, index) => disguiseOf(hole, code.texts[index]!, code.texts[index + 1]!, unknown));
  let key = `${dialect}\0${goals.join()}\0${code.texts[0]}`;
  for (const [index, hole] of code.holes.entries()) {
    const [opening, closing] = disguiseOf(hole, code.texts[index]!, code.texts[index + 1]!, NAME);
    key += `\0${opening}${Number('nodes' in hole && hole.nodes.length > 0)}${closing}\0${code.texts[index + 1]}`;
  }
  let reading = readings.get(key);
  if (reading) return reading;

  const inJsx = (unknown: Disguise): Disguise[] =>
    disguised(unknown).map((disguise, index) => (/[\w$]=$/.test(code.texts[index]!.slice(-2)) ? BRACED : disguise));
  const attempts =
    code.holes.length > 0
      ? [disguised(NAME), inJsx(NAME), disguised(STATEMENT), disguised(CASE), disguised(DECLARATOR)]
      : [[]];
  const distinct = attempts.filter(
    (attempt, index) => attempts.findIndex((other) => `${other}` === `${attempt}`) === index,
  );
  search: for (const goal of goals) {
    for (const disguises of distinct) {
      const next = readDisguised(code.texts, disguises, goal, dialect);
      if (!reading || next.template) reading = next;
      if (next.template) break search;
    }
  }
  if (readings.size >= CACHE_LIMIT) readings.clear();
  readings.set(key, reading!);
  return reading!;
}

function readDisguised(texts: readonly string[], disguises: Disguise[], goal: Goal, dialect: Dialect): Reading {
  let text = texts[0]!;
  for (const [index, [before, after]] of disguises.entries()) {
    const next = texts[index + 1]!;
    text += before + placeholder(index) + after + (after === ';' ? next.replace(/^[ \t]*;/, '') : next);
  }
  const reading = parseTemplate(text.replace(/\r\n?/g, '\n'), disguises, goal, dialect);
  if (!reading.template) return reading;
  // Among JSX children a bare name is text.
  const inMarkup = new Set<number>();
  for (const root of reading.template.nodes) {
    walk(root, (node) => {
      if (node.type === 'JSXText')
        for (const [, index] of node.value.matchAll(PLACEHOLDER)) inMarkup.add(Number(index));
    });
  }
  if ([...inMarkup].every((index) => disguises[index] === BRACED)) return reading;
  const braced = disguises.map((disguise, index) => (inMarkup.has(index) ? BRACED : disguise));
  return readDisguised(texts, braced, goal, dialect);
}

/** The same template after a change to its text that leaves its holes as they are. */
export function withText(template: Template, text: string): Template {
  const { source, holes, goal } = template;
  const disguises = holes.map(({ start, end }, index): Disguise => {
    const [before = '', after = ''] = source.text.slice(start, end).split(placeholder(index));
    return [before, after];
  });
  return parseTemplate(text, disguises, goal, source.dialect).template ?? template;
}

/** Where the code is in a template's source, with the white space around it. */
export function contentOf({ source, goal }: Pick<Template, 'source' | 'goal'>): Range {
  const { before, after } = goal === 'text' ? AS_TEXT : WRAPPERS[goal];
  return { start: before.length, end: source.text.length - after.length };
}

/** Text that is not read has no wrapper, and the tree of its source is never asked for. */
const AS_TEXT = { before: '', after: '' };

function parseTemplate(code: string, disguises: readonly Disguise[], goal: Goal, dialect: Dialect): Reading {
  const { before, after } = goal === 'text' ? AS_TEXT : WRAPPERS[goal];
  const source = new Source('template', before + code + after, {
    dialect: dialect === 'dts' ? 'ts' : dialect,
    analyze: false,
  });
  const content = contentOf({ source, goal });
  let nodes: readonly Node[] = [];
  if (goal !== 'text') {
    if (source.problem) return { problem: source.problem.message.replace(PLACEHOLDER, '…') };
    const found = outermostNodes(source, content, goal);
    if (!found) return { problem: 'it closes a bracket that it did not open, or is more than one' };
    nodes = found;
  }
  const holes = disguises.map(([opening, closing], index) => {
    const name = source.text.indexOf(placeholder(index));
    return locateHole(nodes, { start: name - opening.length, end: name + placeholder(index).length + closing.length });
  });
  // To JSX, spaces count unless they touch a line break.
  const [leading, trailing] = goal === 'JSX' ? [/^\s*\n\s*/, /(?<!\s)\s*\n\s*$/] : [/^\s+/, /(?<!\s)\s+$/];
  const start = content.start + (leading.exec(code)?.[0].length ?? 0);
  const range = { start, end: Math.max(start, content.end - (trailing.exec(code)?.[0].length ?? 0)) };
  nodes = nodes.filter((node) => node.end > range.start && node.start < range.end);
  return { template: { source, goal, range, nodes, holes } };
}

function outermostNodes(source: Source, content: Range, goal: Exclude<Goal, 'text'>): readonly Node[] | undefined {
  const { owner, key } = WRAPPERS[goal];
  let found: Node | undefined;
  walk(source.program, (node) => {
    const opensBefore = node.start < content.start || node.type === 'Program';
    if (opensBefore && node.type === owner) found = node;
    return opensBefore;
  });
  const held = found && childAt(found, key);
  if (!found || !held) return undefined;
  const nodes = ('type' in held ? [held] : held).filter((node) => node !== null);
  // The line breaks of the wrapper are text to JSX.
  if (goal === 'JSX') return found.end > content.end ? nodes : undefined;
  const isWhole = owner === 'Program' || found.end >= previousToken(source, content.end);
  return isWhole && nodes.every((node) => contains(content, node)) ? nodes : undefined;
}

function locateHole(roots: readonly Node[], range: Range): TemplateHole {
  let partial: Node | undefined;
  for (
    let node = roots.find((root) => reaches(root, range));
    node;
    node = childrenOf(node).find((child) => reaches(child, range))
  ) {
    // A statement without a semicolon is as wide as its expression, and a member of a type takes in its separator.
    const isBare = node.type === 'ExpressionStatement' && sameRange(node.expression, range);
    if (sameRange(node, range) && !isBare) return { ...range, node, partial: false };
    if (
      node.type === 'TSPropertySignature' &&
      !node.typeAnnotation &&
      !node.optional &&
      !node.readonly &&
      !node.computed
    ) {
      if (sameRange(node.key, range)) return { ...range, node, partial: false };
    }
    if (node.type === 'Identifier' && node.start === range.start && node.name.length === range.end - range.start)
      partial = node;
  }
  return { ...range, node: partial, partial: true };
}

function reaches(node: Node, range: Range): boolean {
  return (
    contains(node, range) ||
    (childAt(node, 'decorators') as Node[] | undefined)?.some((decorator) => contains(decorator, range)) === true
  );
}
