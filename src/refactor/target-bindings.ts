import type { ScriptRun } from '../api/script-run.ts';
import { staticName } from '../modules/read/reading.ts';
import { outline } from '../modules/summarize.ts';
import { targetsOf } from '../modules/uses.ts';
import { nameRange } from '../names/describe-conflict.ts';
import { bindingsIn, declaredBindings, definitionOf } from '../names/scope.ts';
import { formatPlace } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { isSourcePath } from '../syntax/languages.ts';
import { nodesAround } from '../syntax/nodes-around.ts';
import { isNode, type Node, walk } from '../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { nearestWord } from '../text/nearest-word.ts';
import { contains } from '../text/ranges.ts';

export interface Declared {
  source: Source;
  binding: Binding;
}

type Lookup = Declared | { missing: string; hint: string | undefined };

/** What `file#outer.inner` means. The first name is one at the top level, or else one that the file exports. */
export function declaredUnder(run: ScriptRun, source: Source, [first = '', ...rest]: readonly string[]): Lookup {
  const own = source.semantics.rootScope.find(first);
  let found = own ? { source, binding: own } : declarationOfExport(run, source.path, [first]);
  if (!found) return absentAtTop(run, source, first);
  if (rest.length > 0) found = declarationBehind(run, found) ?? found;

  const home = found.source;
  let regions = definitionsOf(home, found.binding);
  for (const [index, name] of rest.entries()) {
    const outer = found.binding;
    const inside = regions.flatMap((region) => bindingsIn(home, region)).filter((binding) => binding !== outer);
    const binding = outermost(home, new Set(inside.filter((each) => each.name === name)));
    if (binding) found = { source: home, binding };
    // In `Cart.total.sum`, `total` is a method.
    regions = binding ? definitionsOf(home, binding) : regions.flatMap((region) => membersNamed(region, name));
    if (binding || (regions.length > 0 && index < rest.length - 1)) continue;
    const way = [first, ...rest.slice(0, index)].join('.');
    if (regions.length > 0) throw notABinding(home, regions[0]!, name);
    const near = nearestWord(name, new Set(inside.map((each) => each.name)));
    return {
      missing: `\`${way}\` in ${home.path} declares no \`${name}\`.`,
      hint: near && `Did you mean \`${near}\`?`,
    };
  }
  return found;
}

function absentAtTop(run: ScriptRun, source: Source, name: string): Lookup {
  const { bindings, rootScope } = source.semantics;
  const exported = outline(source).exports.find((entry) => entry.name === name);
  if (exported) {
    const place = formatPlace(source.placeOf(exported));
    throw new RegraftError(`${place}: \`${name}\` is exported, but has no declaration of its own in the repository.`);
  }
  const local = bindings.find((binding) => binding.name === name);
  const near = nearestWord(name, [
    ...rootScope.bindings.map((each) => each.name),
    ...run.graph.exportsOf(source.path).names,
  ]);
  const hint = local
    ? `For the local \`${name}\`, write ${formatPlace(source.placeOf(local.declarations[0]!))}.`
    : near && `Did you mean \`${near}\`?`;
  return { missing: `${source.path} has no \`${name}\` at its top level.`, hint };
}

function definitionsOf(source: Source, binding: Binding): Node[] {
  return binding.declarations.map((identifier) => definitionOf(source, identifier));
}

/** The parameters of overloads have one name between them: the implementation's is the one that is meant. */
function outermost(source: Source, candidates: ReadonlySet<Binding>): Binding | undefined {
  const live = [...candidates].filter((binding) => !binding.has(BindingFlags.Ambient));
  const pool = live.length > 0 ? live : [...candidates];
  const outer = pool.filter(
    (binding) => !pool.some((other) => other !== binding && other.scope.contains(binding.scope)),
  );
  if (outer.length <= 1) return outer[0];
  const places = outer.map((binding) => formatPlace(source.placeOf(binding.declarations[0]!)));
  throw new RegraftError(
    `There are ${outer.length} of \`${outer[0]!.name}\` there.`,
    `Name one: ${places.join(', ')}.`,
  );
}

function membersNamed(region: Node, name: string): Node[] {
  const members: Node[] = [];
  walk(region, (node) => {
    const isMember =
      node !== region && 'key' in node && 'computed' in node && staticName(node.key, node.computed) === name;
    if (isMember) members.push(node);
    return !isMember;
  });
  return members;
}

function notABinding(source: Source, at: Range, name: string): RegraftError {
  const hint = 'Only a declared name can be a target: finding the uses of a property takes the type checker.';
  return new RegraftError(
    `${formatPlace(source.placeOf(at))}: \`${name}\` is not a variable, a function or a type.`,
    hint,
  );
}

/** What the name at an offset, or right before it, declares or refers to. The start of a declaration will do too. */
export function declaredAt(run: ScriptRun, source: Source, offset: number): Lookup {
  const name = nameAt(source, offset) ?? nameAt(source, offset - 1);
  if (name) {
    const found = declarationOfName(run, source, name);
    if (found) return found;
    const text = source.textOf(nameRange(name));
    if (!source.semantics.referenceOf(name)) throw notABinding(source, name, text);
    throw new RegraftError(
      `${formatPlace(source.placeOf(name))}: \`${text}\` is a global, which the file does not declare.`,
    );
  }
  const [innermost] = nodesAround(source, offset);
  const declared =
    innermost && /Declaration$|^TSDeclareFunction$/.test(innermost.type) ? declaredBindings(source, innermost) : [];
  if (declared.length === 1 && offset < declared[0]!.declarations.at(-1)!.start)
    return { source, binding: declared[0]! };
  const place = formatPlace(source.placeOf({ start: offset, end: offset }));
  return { missing: `There is no name at ${place}.`, hint: 'Lines and columns count from 1.' };
}

function nameAt(source: Source, offset: number): Node | undefined {
  const [node, parent] = nodesAround(source, offset);
  // Of `{ fee }` it is the value that has a binding, and of `import { fee }` the local name.
  const twin =
    parent?.type === 'Property' && parent.shorthand ? parent.value : parent?.type === 'ImportSpecifier' && parent.local;
  if (twin && twin.start === node!.start) return twin.type === 'AssignmentPattern' ? twin.left : twin;
  const isKey = node?.type === 'Literal' && isNode(parent, 'MemberExpression', 'TSEnumMember');
  return isKey || (isNode(node, 'Identifier', 'JSXIdentifier', 'PrivateIdentifier') && offset < nameRange(node).end)
    ? node
    : undefined;
}

function declarationOfName(run: ScriptRun, source: Source, name: Node): Declared | undefined {
  const binding = source.semantics.bindingOf(name);
  if (binding) return { source, binding };
  const { requests, exports } = outline(source);
  for (const request of requests) {
    for (const { names, ranges } of request.uses) {
      const index = ranges.findIndex(({ start }) => start === name.start);
      const [module] = index === -1 ? [] : targetsOf(run.graph, request, source.path);
      const found = module !== undefined && declarationOfExport(run, module, names.slice(0, index + 1));
      if (found) return found;
    }
  }
  const exported = exports.find(({ start }) => start === name.start);
  if (exported) return declarationOfExport(run, source.path, [exported.name]);

  const parent = source.parentOf(name);
  const isMember = isNode(parent, 'MemberExpression', 'JSXMemberExpression');
  const qualifier = isMember ? parent.object : parent?.type === 'TSQualifiedName' ? parent.left : undefined;
  const last = isNode(qualifier, 'MemberExpression', 'JSXMemberExpression')
    ? qualifier.property
    : qualifier?.type === 'TSQualifiedName'
      ? qualifier.right
      : qualifier;
  const holder = last && last !== name ? declarationOfName(run, source, last) : undefined;
  const text = name.type === 'Literal' ? String(name.value) : source.textOf(name);
  return holder && memberOf(declarationBehind(run, holder) ?? holder, text);
}

/** A member of an enum, or of a TypeScript namespace. */
export function memberOf({ source, binding: holder }: Declared, name: string): Declared | undefined {
  for (const definition of definitionsOf(source, holder)) {
    const body = isNode(definition, 'TSEnumDeclaration', 'TSModuleDeclaration') ? definition.body : undefined;
    const binding = body && source.semantics.scopeOf(body).find(name);
    if (binding) return { source, binding };
  }
  return undefined;
}

/** The declaration of `ns.a.b`, for the namespace of a module of the repository. */
export function declarationOfExport(run: ScriptRun, module: string, names: readonly string[]): Declared | undefined {
  const steps = run.graph.trace(module, names);
  const result = steps.at(-1)?.result;
  if (result?.kind !== 'found' || result.origin.local === undefined || !isSourcePath(result.origin.path))
    return undefined;
  const { source } = run.open(result.origin.path);
  const binding = source.semantics.rootScope.find(result.origin.local);
  let found = binding ? { source, binding } : undefined;
  for (const name of names.slice(steps.length)) found &&= memberOf(found, name);
  return found;
}

/** The declaration that an imported or required name stands for, if it is in the repository. */
export function declarationBehind(run: ScriptRun, { source, binding }: Declared): Declared | undefined {
  const item = source.parentOf(binding.declarations[0]!)!;
  const isRequired =
    item.type === 'VariableDeclarator' && /^require\([^)]*\)[.\w$]+$/.test(source.textOf(item.init ?? item));
  if (!binding.has(BindingFlags.Import) && item.type !== 'Property' && !isRequired) return undefined;
  for (const request of outline(source).requests) {
    const use = request.uses.find((each) => (each.usage === 'import' || each.usage === 'take') && contains(item, each));
    const [module] = use ? targetsOf(run.graph, request, source.path) : [];
    if (module !== undefined) return declarationOfExport(run, module, use!.names);
  }
  return undefined;
}
