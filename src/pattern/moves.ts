import type { Match } from './find.ts';
import { allShapes, type Shape } from './shape.ts';
import type { Form } from './template.ts';

/** A hole where the pattern has it, and at one of its uses in the replacement. */
export interface Move {
  name: string;
  from: Shape;
  to: Shape;
}

/** Works something out for each move between two forms, once for all the matches of a rule. */
export function oncePerMove<T>(
  judge: (move: Move, pattern: Form, replacement: Form) => T[],
): (match: Match, replacement: Form) => readonly T[] {
  const known = new WeakMap<Form, Map<Form, T[]>>();
  return ({ variant: { form } }, replacement) => {
    let byPattern = known.get(replacement);
    if (!byPattern) known.set(replacement, (byPattern = new Map<Form, T[]>()));
    if (!byPattern.has(form)) {
      const judged = allShapes(replacement.shapes).flatMap((to) => {
        const name = to.quoted ? undefined : to.hole?.name;
        const from = name === undefined ? undefined : allShapes(form.shapes).find(({ hole }) => hole?.name === name);
        return from ? judge({ name: name!, from, to }, form, replacement) : [];
      });
      byPattern.set(form, judged);
    }
    return byPattern.get(form)!;
  };
}

/** The nearest shape around this one of a type that fits. */
export function shapeAround({ parent }: Shape, types: RegExp): Shape | undefined {
  return !parent || types.test(parent.type) ? parent : shapeAround(parent, types);
}
