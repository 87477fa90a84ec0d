import {
  type Binding,
  type Codemod,
  defineCodemod,
  type File,
  isFunction,
  isNode,
  mayHaveSideEffects,
  type Node,
  type NodeOfType,
  type Project,
} from 'regraft';
import { isInCycle } from './parts/load-order.ts';

type Declaration = NodeOfType<'VariableDeclaration'>;

const LOOPS = ['ForStatement', 'ForInStatement', 'ForOfStatement', 'WhileStatement', 'DoWhileStatement'] as const;
const BLOCKS = ['Program', 'BlockStatement', 'StaticBlock', 'TSModuleBlock', 'SwitchCase'] as const;
/** The parameters of the function that Node wraps a CommonJS module in, which `let` may not declare again. */
const WRAPPER = new Set(['exports', 'require', 'module', '__filename', '__dirname']);

const codemod: Codemod = defineCodemod({
  name: 'var-to-let-const',
  description: 'Turns `var` into `const` or `let` wherever block scope makes no difference.',
  transform(file, project) {
    if (!file.source.includes('var') || /\.d\.[cm]?ts$/.test(file.path)) return;
    const declarations = file.find('VariableDeclaration').filter(({ kind }) => kind === 'var');
    if (declarations.length === 0) return;
    const unreadable = [...file.find('WithStatement'), ...file.match('eval($$$)').map(({ node }) => node)];
    // In sloppy mode, a function in a block assigns to the `var` of its name.
    const functions = file.find('FunctionDeclaration').filter((node) => !isFunction(file.ancestors(node)[1]));

    for (const declaration of declarations) {
      const block = blockOf(file, declaration);
      if (!block || isAmbient(file, declaration)) continue;
      if (block === file.program && isGlobalScript(file, project)) continue;
      const bindings = file.names.declared(declaration);
      const isSafe = (binding: Binding): boolean =>
        !functions.some((node) => node.id?.name === binding.name && isInside(node, binding.scope)) &&
        !(binding.isTopLevel && file.format !== 'esm' && WRAPPER.has(binding.name)) &&
        !unreadable.some((node) => isInside(node, binding.scope)) &&
        isDeclaredOnce(file, binding, declaration) &&
        binding.uses.every(({ node }) => isInside(node, block)) &&
        (block === file.program || binding.markupUses.length === 0) &&
        !differsInLoop(file, binding, declaration) &&
        !mayBeUsedEarly(file, project, binding, block);
      if (!bindings.every(isSafe)) continue;
      const keyword = bindings.every((binding) => isConstant(file, binding, declaration)) ? 'const' : 'let';
      const range = { start: declaration.start, end: declaration.start + 'var'.length };
      file.report(range, `Use \`${keyword}\` instead of \`var\`.`, { fix: () => file.replaceText(range, keyword) });
    }
  },
  examples: [
    {
      before: 'export function sum(xs) {\n  var total = 0;\n  for (var x of xs) total += x;\n  return total;\n}\n',
      after: 'export function sum(xs) {\n  let total = 0;\n  for (const x of xs) total += x;\n  return total;\n}\n',
    },
    { name: 'used outside its block', before: 'export function f(a) {\n  if (a) { var b = 1; }\n  return b;\n}\n' },
    {
      name: 'all the callbacks share one variable',
      before: 'export function f() {\n  for (var i = 0; i < 3; i++) later(() => i);\n}\n',
    },
    {
      name: 'read before it is set',
      before:
        'export function f(a) {\n  if (a) return () => b;\n  class C { static d = e; }\n  var b = 1;\n  var e = 2;\n}\n',
    },
    { name: 'read by a getter of its own value', before: 'export var a = { get b() { return a; } }.b;' },
    { name: 'a name that Node declares', file: 'a.cjs', before: 'var exports = module.exports = {};' },
  ],
});
export default codemod;

function isInside(inner: Node, outer: Node): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Where the names would be visible. Nothing where `let` may not stand, as in `if (a) var b = 1`. */
function blockOf(file: File, declaration: Declaration): Node | undefined {
  let parent = file.parent(declaration)!;
  if (parent.type === 'ExportNamedDeclaration') parent = file.parent(parent)!;
  if (isNode(parent, ...BLOCKS)) return parent;
  if (!isNode(parent, ...LOOPS) || parent.body === declaration) return undefined;
  return parent.type === 'ForInStatement' && declaration.declarations[0]!.init ? undefined : parent;
}

/** `declare var` is how a property of `globalThis` is declared. */
function isAmbient(file: File, declaration: Declaration): boolean {
  return [declaration, ...file.ancestors(declaration)].some((node) => 'declare' in node && node.declare);
}

/** At the top of a classic script, a `var` is a property of the global object, and other scripts may redeclare it. */
function isGlobalScript(file: File, project: Project): boolean {
  if (file.format !== 'script' || /\.(?:[cm][jt]s|vue|svelte|astro)$/.test(file.path)) return false;
  return project.packageOf(file.path)?.manifest['type'] === undefined;
}

function isDeclaredOnce(file: File, { name, identifiers, scope }: Binding, declaration: Declaration): boolean {
  if (identifiers.length > 1 || name === 'let' || name === 'arguments') return false;
  const owner = file.parent(scope);
  const isCaught = file.names.lookup(name, declaration)?.kind === 'parameter';
  const parameters = isFunction(owner) ? owner.params.flatMap((parameter) => file.names.declared(parameter)) : [];
  return !isCaught && !parameters.some((parameter) => parameter.name === name);
}

function enclosingFunction(file: File, node: Node, within: Node): Node | undefined {
  // The value of a field is evaluated later, as the body of a function is.
  const isDeferred = (outer: Node): boolean =>
    isFunction(outer) || (isNode(outer, 'PropertyDefinition', 'AccessorProperty') && !outer.static);
  const ancestors = file.ancestors(node);
  return ancestors.slice(0, ancestors.indexOf(within)).findLast(isDeferred);
}

/** A `var` is one variable for all the rounds of a loop: it keeps its value, and closures share it. */
function differsInLoop(file: File, binding: Binding, declaration: Declaration): boolean {
  const loop = file.closest(declaration, LOOPS);
  if (!loop || !isInside(loop, binding.scope)) return false;
  if (binding.uses.some(({ node }) => enclosingFunction(file, node, binding.scope))) return true;
  if (isInitialized(file, binding, declaration)) return false;
  const around = file.parent(declaration) === loop ? file.closest(loop, LOOPS) : loop;
  return !!around && isInside(around, binding.scope);
}

function isInitialized(file: File, { definitions: [declarator] }: Binding, declaration: Declaration): boolean {
  const hasValue = declarator?.type === 'VariableDeclarator' && declarator.init !== null;
  return hasValue || isNode(file.parent(declaration), 'ForInStatement', 'ForOfStatement');
}

/** Before its declaration has run, a `var` is `undefined`, but a `let` throws. */
function mayBeUsedEarly(file: File, project: Project, binding: Binding, block: Node): boolean {
  const ready =
    block.type === 'ForInStatement' || block.type === 'ForOfStatement' ? block.right.end : binding.definitions[0]!.end;
  // The names through which the variable can be reached: itself, the functions that use it, those that use them…
  const routes = new Set([binding]);
  for (const route of routes) {
    const isHoisted = route === binding || route.kind === 'function';
    if (isHoisted && file.exports.namesOf(route).length > 0 && isInCycle(project, file.path)) return true;
    for (const { node, isType } of route.uses) {
      if (isType || file.parent(node)?.type === 'ExportSpecifier') continue;
      if (!isInside(node, block)) return true;
      const user = enclosingFunction(file, node, block);
      if (user?.type !== 'FunctionDeclaration' && node.start >= ready) continue;
      if (!user) return true;
      const holder = user.type === 'FunctionDeclaration' ? user : file.parent(user)!;
      const id = isNode(holder, 'FunctionDeclaration', 'VariableDeclarator') ? holder.id : null;
      const name = id && file.names.bindingOf(id);
      if (name && name.identifiers.length === 1) routes.add(name);
      // Any other function may be called at once, unless it is part of the variable's own, inert, value.
      else if (
        !isInside(user, binding.definitions[0]!) ||
        mayHaveSideEffects(binding.definitions[0]!) ||
        isGetter(holder)
      )
        return true;
    }
  }
  return false;
}

/** It is called without a call. */
function isGetter(node: Node): boolean {
  return isNode(node, 'Property', 'MethodDefinition') && node.kind === 'get';
}

function isConstant(file: File, binding: Binding, declaration: Declaration): boolean {
  // Markup can assign, and so can others to a Svelte prop or to a member of a namespace.
  const isExported = file.parent(declaration)?.type === 'ExportNamedDeclaration';
  const isOpen =
    binding.markupUses.length > 0 || (isExported && (!binding.isTopLevel || file.path.endsWith('.svelte')));
  return !isOpen && !binding.isWritten && isInitialized(file, binding, declaration) && !wouldNarrow(file, binding);
}

/** `const level = 1` has the type `1`, with which `level === 2` does not compile. */
function wouldNarrow(file: File, { definitions: [declarator], uses }: Binding): boolean {
  if (!file.isTypeScript || declarator?.type !== 'VariableDeclarator' || declarator.id.typeAnnotation) return false;
  const mayBeLiteral = [
    'Literal',
    'TemplateLiteral',
    'UnaryExpression',
    'ConditionalExpression',
    'MemberExpression',
    'Identifier',
  ] as const;
  return (
    isNode(declarator.init, ...mayBeLiteral) &&
    uses.some(({ node, isType }) => {
      const parent = file.parent(node);
      const isCompared = parent?.type === 'BinaryExpression' && /^[=!]==?$/.test(parent.operator);
      return isType || isCompared || parent?.type === 'SwitchStatement';
    })
  );
}
