import type { Binding } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';

const indexes = new WeakMap<Source, Map<string, Binding[]>>();

/** The bindings of a name in all scopes. Asking a scope instead takes a step for each name that it has. */
export function bindingsNamed(source: Source, name: string): readonly Binding[] {
  let index = indexes.get(source);
  if (!index) {
    indexes.set(source, (index = new Map<string, Binding[]>()));
    for (const binding of source.semantics.bindings) {
      if (!index.get(binding.name)?.push(binding)) index.set(binding.name, [binding]);
    }
  }
  return index.get(name) ?? [];
}
