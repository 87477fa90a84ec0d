import { type File, insideOf } from '../../api/file.ts';
import type { Binding } from '../../syntax/semantics.ts';
import type { Range } from '../../text/edits.ts';
import { jsDocUses } from '../rename/jsdoc-uses.ts';
import { jsxThatUses } from '../rename/jsx-factory.ts';

/** A place that needs a top-level name without being a reference to it: JSX needs `React`, and JSDoc its types. */
export function implicitUseOf(file: File, binding: Binding): Range | undefined {
  const inside = insideOf(file);
  const { source } = inside;
  if (binding.scope !== source.semantics.rootScope) return undefined;
  return jsxThatUses(inside, source, binding.name) ?? jsDocUses(source, binding)[0];
}
