import { nearestWord } from '../text/nearest-word.ts';
import { type Hole, spellHole } from './holes.ts';
import { PatternError } from './pattern-error.ts';
import { isMeant } from './pattern.ts';
import type { Category } from './readings.ts';
import { allShapes, childShape, type Vocabulary } from './shape.ts';
import { compileTemplate, type Form, offsetOf, type Template } from './template.ts';

/** What a replacement may refer to. */
export interface ReplacementScope {
  names: Omit<Vocabulary, 'isHole'>;
  holes: ReadonlyMap<string, boolean>;
}

const PATH = ['replace'];

export function compileReplacement(text: string, { names, holes }: ReplacementScope): Template {
  // `'$HOME'` is only a string, unless the pattern has such a hole.
  const isHole = ({ name }: Hole, quoted: boolean): boolean => !quoted || holes.has(name ?? '');
  const template = compileTemplate(text, PATH, { ...names, isHole }, 'replacement');
  const [form] = template.forms;
  for (const shape of allShapes(form!.shapes)) {
    const fault = shape.hole && faultOf(shape.hole, holes);
    if (fault) throw new PatternError(fault.message, PATH, offsetOf(template, form!, shape), fault.hint);
  }
  return template;
}

function faultOf(hole: Hole, holes: ReadonlyMap<string, boolean>): { message: string; hint: string } | undefined {
  const { name, run } = hole;
  if (name === undefined) {
    const hint = `Give it a name in both, such as ${spellHole({ name: 'X', run })}.`;
    return { message: `The replacement uses ${spellHole(hole)}, which captures nothing`, hint };
  }
  if (holes.get(name) === run) return undefined;
  const spell = (known: string): string => spellHole({ name: known, run: holes.get(known)! });
  const nearest = holes.has(name) ? name : nearestWord(name, holes.keys());
  const all = holes.size > 0 ? `Its holes are ${[...holes.keys()].map(spell).join(', ')}.` : 'It has no holes.';
  return {
    message: `The replacement uses ${spellHole(hole)}, which the pattern does not capture`,
    hint: nearest ? `Did you mean ${spell(nearest)}?` : all,
  };
}

/** The categories of code that can take the place of one of this category, the most natural first. */
export function substitutesFor(category: Category): Category[] {
  if (category === 'expression') return ['expression', 'statement', 'JSX child'];
  return category === 'statement' ? [category] : [category, 'statement'];
}

/** The reading of a replacement that goes with one reading of the pattern, if any does. */
export function formToReplace(matched: Form, all: readonly Form[], replacement: Template): Form | undefined {
  const read = (category: Category): Form | undefined => replacement.forms.find((form) => form.category === category);
  const statements = read('statement');
  if (statements?.shapes.length === 0) return statements;
  const own = read(matched.category);
  const isMember = matched.category === 'class member' || matched.category === 'type member';
  // `x = $V` is also a field, but `setX($V)` is not meant to replace it with a method's signature.
  if (own) return !isMember || matched === all[0] || isMeant(own, replacement.forms) ? own : undefined;
  if (matched.category !== 'expression') return undefined;
  if (!statements) return read('JSX child');
  const [only] = statements.shapes;
  if (statements.shapes.length === 1 && only!.type === 'ExpressionStatement' && !only!.hole) {
    const expression = childShape(only!, 'expression')!;
    const { reading } = statements;
    if (reading.range.end - only!.end === 0 && only!.start === reading.range.start) {
      const range = expression.outer;
      return { category: 'expression', reading: { ...reading, range }, shapes: [expression] };
    }
  }
  // Statements can replace an expression that is a statement. But `function $F() {}` has a reading of its own for that.
  return all.some(({ category }) => category === 'statement') ? undefined : statements;
}
