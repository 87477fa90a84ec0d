import { type Binding, BindingFlags, isIdentifierName, isValidIdentifier } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';

const BUILT_IN_TYPES = new Set('any bigint boolean never number object string symbol undefined unknown'.split(' '));
/** These may be declared as types, but are read as operators where a type is expected. */
const TYPE_OPERATORS = new Set(['infer', 'keyof', 'readonly', 'unique']);

/** Why nothing may be declared under this name, if so. Sloppy-mode names such as `let` are refused everywhere. */
export function whyInvalidName(name: string, kind: 'value' | 'type' = 'value'): string | undefined {
  if (!isIdentifierName(name)) return `\`${name}\` is not an identifier`;
  if (!isValidIdentifier(name) || name === 'eval' || name === 'arguments') return `\`${name}\` is a reserved word`;
  if (kind === 'type' && (BUILT_IN_TYPES.has(name) || TYPE_OPERATORS.has(name))) {
    return `\`${name}\` is reserved among types`;
  }
  return undefined;
}

/** Why a binding cannot have this name, whatever other names there are. */
export function whyInvalidNameFor(source: Source, binding: Binding, name: string): string | undefined {
  const isType =
    (binding.has(BindingFlags.TypeSpace) && !binding.has(BindingFlags.EnumMember)) ||
    binding.references.some(({ space }) => space === 'type');
  const reason = whyInvalidName(name, isType ? 'type' : 'value');
  if (reason || !/^[a-z]/.test(name)) return reason;
  const isTag = binding.references.some(
    ({ node }) => node.type === 'JSXIdentifier' && source.parentOf(node)?.type !== 'JSXMemberExpression',
  );
  return isTag ? `\`<${name}>\` would be an HTML element, not the component \`${binding.name}\`` : undefined;
}

/** The nearest thing to some text that can be declared: `user-list` gives `userList`, and `class` gives `_class`. */
export function toIdentifier(text: string): string {
  const joined = text.replace(/[^\p{ID_Continue}$]+(.?)/gu, (_, next: string, at: number) =>
    at === 0 ? next : next.toUpperCase(),
  );
  return whyInvalidName(joined) ? `_${joined}` : joined;
}
