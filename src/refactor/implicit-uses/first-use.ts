import { type File, insideOf } from '../../api/file.ts';
import { isTopLevel } from '../../names/scope.ts';
import type { Binding } from '../../syntax/semantics.ts';
import type { Range } from '../../text/edits.ts';
import { jsDocUses } from './jsdoc-uses.ts';
import { jsxThatUses } from './jsx-factory.ts';

/** A place that needs a top-level name without being a reference to it: JSX needs `React`, and JSDoc its types. */
export function implicitUseOf(file: File, binding: Binding): Range | undefined {
  const inside = insideOf(file);
  const { source } = inside;
  if (!isTopLevel(source, binding)) return undefined;
  return jsxThatUses(inside, source, binding.name) ?? jsDocUses(source, binding)[0];
}
