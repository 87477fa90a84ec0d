import { definitionOf, isTopLevel } from '../../names/scope.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import { type Comment, isNode } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { firstIndexWhere } from '../../text/binary-search.ts';
import type { Range } from '../../text/edits.ts';

const TAG = /(?<!\{)@(\w+)\s*/g;
const TOKEN = /'[^'\n]*'|"[^"\n]*"|[{}]|(?:\.\.\.|\.)?[\p{ID_Start}$_][\p{ID_Continue}$]*(?:\??:)?|[^]/uy;
const DECLARED_NAME = /\s*\[?([\p{ID_Start}$_][\p{ID_Continue}$]*)/duy;

interface DocumentedName extends Range {
  /** `type` is a name inside braces; the others are the name that follows a tag. */
  role: 'type' | 'typedef' | 'param';
}

/** In a JavaScript file the types in JSDoc comments are code, which the compiler checks. In TypeScript they are prose. */
function documentedNames(source: Source, comments: readonly Comment[], name: string): DocumentedName[] {
  if (source.dialect !== 'jsx') return [];
  return comments.flatMap(({ type, value, start }) => {
    if (type !== 'Block' || !value.startsWith('*') || !value.includes(name)) return [];
    const found: DocumentedName[] = [];
    const add = (index: number, role: DocumentedName['role']): unknown =>
      found.push({ start: start + 2 + index, end: start + 2 + index + name.length, role });
    for (const tag of value.matchAll(TAG)) {
      if (/^(?:import|example|see|deprecated|description|default)$/.test(tag[1]!)) continue;
      let at = tag.index + tag[0].length;
      const isTyped = value[at] === '{' && value[at + 1] !== '@';
      for (let depth = 0; isTyped && at < value.length;) {
        TOKEN.lastIndex = at;
        const [token] = TOKEN.exec(value)!;
        if (token === name || token === `...${name}`) add(at + token.length - name.length, 'type');
        at += token.length;
        if (token === '{') depth++;
        if (token === '}' && --depth === 0) break;
      }
      DECLARED_NAME.lastIndex = at;
      const declared = DECLARED_NAME.exec(value);
      if (declared?.[1] !== name) continue;
      const [index] = declared.indices![1]!;
      if (/^(?:typedef|callback)$/.test(tag[1]!)) add(index, 'typedef');
      else if (isTyped && /^(?:param|arg|argument)$/.test(tag[1]!)) add(index, 'param');
      else if (!isTyped && /^(?:extends|augments|implements)$/.test(tag[1]!)) add(index, 'type');
    }
    return found;
  });
}

/** Where JSDoc comments use a binding as a type, or describe it as a parameter. */
export function jsDocUses(source: Source, binding: Binding): Range[] {
  if (source.dialect !== 'jsx') return [];
  if (binding.has(BindingFlags.Parameter)) {
    const owner = source.parentOf(definitionOf(source, binding.declarations[0]!))!;
    const comment = source.comments[firstIndexWhere(source.comments, ({ end }) => end > owner.start) - 1];
    // Between the comment and its function there may be `export const name =` and the like, but no other code.
    const isItsOwn = comment && /^[\w$\s=:.*#]*$/.test(source.text.slice(comment.end, owner.start));
    const isWhole = !isNode(source.parentOf(binding.declarations[0]!), 'Property', 'ArrayPattern');
    return isItsOwn && isWhole
      ? documentedNames(source, [comment], binding.name).filter(({ role }) => role === 'param')
      : [];
  }
  return documentedNames(source, source.comments, binding.name).filter(({ role, start }) => {
    if (role !== 'type') return false;
    const [around] = nodesAround(source, start);
    const scope = around === source.program ? source.semantics.rootScope : source.semantics.scopeOf(around!);
    const isQueried = /\btypeof\s+$/.test(source.text.slice(Math.max(0, start - 12), start));
    // `{string}` and `{Date}` mean the types, even where a variable has such a name.
    const isType =
      binding.has(BindingFlags.Class | BindingFlags.Import | BindingFlags.Function) || isTopLevel(source, binding);
    return scope.lookup(binding.name, 'any') === binding && (isQueried || (isType && !BUILT_IN.test(binding.name)));
  });
}

const BUILT_IN = /^(?:any|bigint|boolean|never|number|object|string|symbol|unknown)$/;

/** Where JSDoc comments declare or use a type that only they know: one of `@typedef`, `@callback` or `@import`. */
export function jsDocTypeUses(source: Source, name: string): Range[] {
  return documentedNames(source, source.comments, name).filter(({ role }) => role !== 'param');
}
