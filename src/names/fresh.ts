import { memoize } from '../plan/memoize.ts';
import type { Source } from '../syntax/source.ts';
import { markupMentions } from './markup.ts';

/** Every name that the file declares or uses, in any scope. A name outside this set can clash with nothing. */
export const namesInUse: (source: Source) => ReadonlySet<string> = memoize((source: Source) => {
  const { bindings, references } = source.semantics;
  const names = new Set(markupMentions(source).keys());
  for (const { name } of bindings) names.add(name);
  for (const { name } of references) names.add(name);
  return names;
});

/** The first of `base`, `base2`, `base3`… that is not taken. */
export function firstFreeName(base: string, isTaken: (name: string) => boolean): string {
  let name = base;
  for (let count = 2; isTaken(name); count++) name = `${base}${/\d$/.test(base) ? '_' : ''}${count}`;
  return name;
}

/** A name like `base` that the file has nowhere, and that is none of `avoid`. */
export function freshName(source: Source, base: string, avoid?: ReadonlySet<string>): string {
  const used = namesInUse(source);
  return firstFreeName(base, (name) => used.has(name) || avoid?.has(name) === true);
}
