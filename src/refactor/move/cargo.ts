import { importedNames } from '../../api/imported-names.ts';
import { wholePathFrom } from '../../api/members.ts';
import type { ScriptRun } from '../../api/script-run.ts';
import { withAttachedComments } from '../../edit/attached-comments.ts';
import { declarationsOf } from '../../edit/declarations.ts';
import { exportItems } from '../../edit/export-items.ts';
import { extentOf } from '../../edit/extent.ts';
import { definitionOf, isTopLevel, referencesIn } from '../../names/scope.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags, type Reference } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { contains } from '../../text/ranges.ts';
import { jsDocUses } from '../implicit-uses/jsdoc-uses.ts';
import { jsxThatUses } from '../implicit-uses/jsx-factory.ts';
import { markupUses } from '../implicit-uses/markup-uses.ts';

/** A declaration, with all that moves along. */
export interface Cargo {
  source: Source;
  subject: Binding;
  /** The subject, and the private helpers that nothing else uses. */
  bindings: ReadonlySet<Binding>;
  /** Their statements or declarators, in the order of the text. */
  parts: readonly Node[];
  /** Statements such as `declare const process` and `const require = …`, which other code needs too and which cannot be imported. */
  copies: readonly Node[];
  /** The top-level bindings that it uses and that do not move: imports, exports and shared helpers. */
  needs: ReadonlySet<Binding>;
  globals: readonly Reference[];
  holds(range: Range): boolean;
  /** The uses of a binding in what stays, other than in exports. */
  usesLeft(binding: Binding): Range[];
}

/** Nothing if the binding has no declaration of its own at the top level. */
export function movablePartsOf(source: Source, binding: Binding): Node[] | undefined {
  const parts = declarationsOf(source, binding);
  const isAtTop = (part: Node): boolean => source.parentOf(statementOf(source, part)) === source.program;
  return parts?.every(isAtTop) ? [...parts, ...attachmentsOf(source, binding)] : undefined;
}

/** The whole statement of a part, which may be one declarator of several. */
export function statementOf(source: Source, part: Node): Node {
  if (part.type !== 'VariableDeclarator') return part;
  const declaration = source.parentOf(part)!;
  const outer = source.parentOf(declaration)!;
  return outer.type === 'ExportNamedDeclaration' ? outer : declaration;
}

/** `Fee.displayName = …` and `Fee.prototype.pay = …` are a part of the function's definition. */
function attachmentsOf(source: Source, binding: Binding): Node[] {
  const definition = definitionOf(source, binding.declarations[0]!);
  const isCallable =
    binding.has(BindingFlags.Function | BindingFlags.Class) ||
    (definition.type === 'VariableDeclarator' &&
      isNode(definition.init, 'ArrowFunctionExpression', 'FunctionExpression'));
  return binding.references.flatMap(({ node }) => {
    const target = wholePathFrom(source, node);
    const { parent, key } = source.slotOf(target)!;
    const statement =
      target !== node && key === 'left' && parent.type === 'AssignmentExpression' && source.parentOf(parent)!;
    if (!statement || source.parentOf(statement) !== source.program || statement.type !== 'ExpressionStatement')
      return [];
    return isCallable || source.textOf(target).endsWith('.displayName') ? statement : [];
  });
}

export function cargoOf(run: ScriptRun, source: Source, subject: Binding): Cargo {
  const items = exportItems(source);
  const pinned = new Set([...importedNames(source).map(({ local }) => local), ...items.map(({ local }) => local)]);
  const isExportedAt = (binding: Binding, use: Range): boolean =>
    items.some(
      ({ local, node }) =>
        local === binding && contains(node, use) && !binding.declarations.some((name) => contains(node, name)),
    );
  const usesOf = (binding: Binding): Range[] => [
    ...binding.references.map(({ node }) => node).filter((node) => !isExportedAt(binding, node)),
    ...jsDocUses(source, binding),
    ...markupUses(source, binding.name),
  ];

  const parts = new Map([[subject, movablePartsOf(source, subject)!]]);
  for (const own of parts.values()) {
    for (const binding of bindingsUsedBy(run, source, own)) {
      const helper = parts.has(binding) || pinned.has(binding) ? undefined : movablePartsOf(source, binding);
      if (helper) parts.set(binding, helper);
    }
  }
  const stretches = new Map([...parts].map(([binding, own]) => [binding, own.map((part) => stretchOf(source, part))]));
  const holds = (range: Range): boolean =>
    [...stretches.values()].some((own) => own.some((each) => contains(each, range)));
  // A helper that stays keeps those that it uses in its turn.
  for (let size = -1; size !== stretches.size;) {
    size = stretches.size;
    for (const binding of stretches.keys())
      if (binding !== subject && !usesOf(binding).every(holds)) stretches.delete(binding);
  }

  const inOrder = (nodes: Node[]): Node[] => [...new Set(nodes)].sort((a, b) => a.start - b.start);
  const moving = inOrder([...stretches.keys()].flatMap((binding) => parts.get(binding)!));
  const needs = new Set(bindingsUsedBy(run, source, moving).filter((binding) => !stretches.has(binding)));
  const copies: Node[] = [];
  const copied = new Set<Binding>();
  for (const binding of needs) {
    const own = parts.get(binding);
    if (!own || !isCopied(source, binding, own)) continue;
    copies.push(...own);
    copied.add(binding);
    for (const further of bindingsUsedBy(run, source, own)) if (!stretches.has(further)) needs.add(further);
  }
  return {
    source,
    subject,
    bindings: new Set([...stretches.keys(), ...copied]),
    parts: moving,
    copies,
    needs: new Set([...needs].filter((binding) => !copied.has(binding))),
    globals: moving.flatMap((part) => referencesIn(source, extentOf(source, part))).filter(({ binding }) => !binding),
    holds,
    usesLeft: (binding) => usesOf(binding).filter((use) => !holds(use)),
  };
}

/** A value that is only declared has nothing to import, and a `require` resolves from the file that made it. */
function isCopied(source: Source, binding: Binding, parts: readonly Node[]): boolean {
  if (/=\s*[\w.]*createRequire\(\s*import\.meta\.\w+\s*\);?$/.test(source.textOf(parts[0]!))) return true;
  const isAmbient = parts.every((part) => 'declare' in part && part.declare);
  return isAmbient && binding.references.some((use) => !use.inTypePosition);
}

/** A part with its decorators and its comments. */
export function stretchOf(source: Source, part: Node): Range {
  return withAttachedComments(source, extentOf(source, part));
}

function bindingsUsedBy(run: ScriptRun, source: Source, parts: readonly Node[]): Binding[] {
  const stretches = parts.map((part) => stretchOf(source, part));
  const named = stretches
    .flatMap((stretch) => referencesIn(source, stretch))
    .flatMap(({ binding }) => (binding && isTopLevel(source, binding) ? binding : []));
  const text = stretches.map((stretch) => source.textOf(stretch)).join('\n');
  const documented = (
    source.dialect === 'jsx' && text.includes('/**') ? source.semantics.rootScope.bindings : []
  ).filter(
    (binding) =>
      text.includes(binding.name) &&
      jsDocUses(source, binding).some((use) => stretches.some((stretch) => contains(stretch, use))),
  );
  const factories = (/<\/|\/>/.test(text) ? importedNames(source) : [])
    .map(({ local }) => local)
    .filter(({ name }) => parts.some((part) => jsxThatUses({ run }, source, name, part)));
  return [...new Set([...named, ...documented, ...factories])];
}
