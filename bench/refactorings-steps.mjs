// Finds places in a TypeScript file where a refactoring can be asked for. It reads them with the compiler's parser, and
// leaves it to regraft to judge them.
import { posix } from 'node:path';
import ts from 'typescript';

const { SyntaxKind } = ts;

export function readModule(path, text) {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const nodes = [];
  const visit = (node) => void (nodes.push(node), ts.forEachChild(node, visit));
  ts.forEachChild(file, visit);
  const place = (offset) => {
    const { line, character } = file.getLineAndCharacterOfPosition(offset);
    return `${line + 1}:${character + 1}`;
  };
  const named = nodes.filter((node) => isDeclaration(node) && node.name && ts.isIdentifier(node.name));
  const counts = new Map();
  for (const node of nodes) if (ts.isIdentifier(node)) counts.set(node.text, (counts.get(node.text) ?? 0) + 1);
  return {
    path,
    nodes,
    named,
    definitions: named.filter(isDefinition),
    mentions: ({ name }) => counts.get(name.text),
    at: (node) =>
      ts.isImportSpecifier(node) || ts.isNamespaceImport(node) || (isDefinition(node) && isTopLevel(node))
        ? `${path}#${node.name.text}`
        : `${path}:${place((node.name ?? node).getStart())}`,
    stretch: (first, last = first) => `${path}:${place(first.getStart())}-${place(last.end)}`,
  };
}

const DEFINITIONS = ['Function', 'Class', 'Interface', 'TypeAlias', 'Enum', 'Variable'].map(
  (kind) => SyntaxKind[`${kind}Declaration`],
);
const isDefinition = (node) => DEFINITIONS.includes(node.kind);
const isDeclaration = (node) =>
  isDefinition(node) ||
  (ts.isParameter(node) && node.name.getText() !== 'this' && !!node.parent.body) ||
  (ts.isModuleDeclaration(node) && node.name.text !== 'global') ||
  [SyntaxKind.TypeParameter, SyntaxKind.BindingElement, SyntaxKind.EnumMember].includes(node.kind);

const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
const isTopLevel = (node) => ts.isSourceFile(statementOf(node).parent);
const isExported = (node) => !!(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export);
const isPrivate = (node) => isTopLevel(node) && !isExported(node);

function functionOf(node) {
  const value = ts.isVariableDeclaration(node) ? node.initializer : node;
  return value && ts.isFunctionLike(value) && value.body ? value : undefined;
}

function unusedParameter(node) {
  const { parameters = [], body } = functionOf(node) ?? {};
  return parameters.find(({ name }) => ts.isIdentifier(name) && !body.getText().includes(name.text))?.name.text;
}

const isValue = (node) =>
  [
    SyntaxKind.CallExpression,
    SyntaxKind.BinaryExpression,
    SyntaxKind.ConditionalExpression,
    SyntaxKind.ObjectLiteralExpression,
    SyntaxKind.ArrayLiteralExpression,
    SyntaxKind.ArrowFunction,
    SyntaxKind.NewExpression,
    SyntaxKind.PropertyAccessExpression,
  ].includes(node.kind);

/** For each kind, the steps that a module invites. `fresh` is a name that is nowhere in use, `other` another file. */
export const STEPS = {
  'rename an export': ({ named, at }, { fresh }) =>
    named.filter((node) => isDefinition(node) && isExported(node)).map((node) => ({ rename: at(node), to: fresh })),
  'rename any binding': ({ named, at }, { fresh }) => named.map((node) => ({ rename: at(node), to: fresh })),
  'move to a new file': ({ definitions, at, path }, { fresh }) =>
    definitions.filter(isTopLevel).map((node) => ({ move: at(node), to: `${posix.dirname(path)}/${fresh}.ts` })),
  'move to another file': ({ definitions, at }, { other }) =>
    definitions.filter(isTopLevel).map((node) => ({ move: at(node), to: other })),
  'move a file': ({ path }, { fresh }) => [{ move: path, to: `src/${fresh}/${posix.basename(path)}` }],
  'add-param': ({ definitions, at }, { fresh }) =>
    definitions.filter(functionOf).flatMap((node) => [
      { 'add-param': at(node), name: `_${fresh}`, value: '0' },
      { 'add-param': at(node), name: `_${fresh}`, value: "'a'", position: 1 },
    ]),
  'remove-param': ({ definitions, at }) =>
    definitions.filter(unusedParameter).map((node) => ({ 'remove-param': at(node), name: unusedParameter(node) })),
  'reorder-params': ({ definitions, at }) =>
    definitions
      .filter((node) => functionOf(node)?.parameters.length > 1)
      .map((node) => ({
        'reorder-params': at(node),
        order: functionOf(node)
          .parameters.slice(0, 2)
          .map(({ name }, index) => (ts.isIdentifier(name) ? name.text : index + 1))
          .toReversed(),
      })),
  lift: ({ definitions, at }) =>
    definitions
      .filter((node) => !isTopLevel(node) && functionOf(node))
      .flatMap((node) => [{ lift: at(node) }, { lift: at(node), top: true }]),
  demote: ({ definitions, mentions, at }) =>
    definitions.filter((node) => isPrivate(node) && mentions(node) === 2).map((node) => ({ demote: at(node) })),
  duplicate: ({ definitions, at }, { fresh }) => definitions.map((node) => ({ duplicate: at(node), to: fresh })),
  delete: ({ definitions, mentions, at }) =>
    definitions.filter((node) => mentions(node) === 1).map((node) => ({ delete: at(node) })),
  'extract a constant': ({ nodes, stretch }, { fresh }) =>
    nodes.filter(isValue).map((node) => ({ extract: stretch(node), name: fresh, as: 'constant' })),
  'extract a function': ({ nodes, stretch }, { fresh }) =>
    [
      ...nodes.filter(ts.isBinaryExpression).map((node) => stretch(node)),
      ...nodes
        .filter(ts.isBlock)
        .flatMap(({ statements }) => statements.map((node, index) => stretch(node, statements[index + (index % 2)]))),
    ].map((extract) => ({ extract, name: fresh, as: 'function' })),
  'inline a constant': ({ definitions, at }) =>
    definitions.filter((node) => node.initializer && !functionOf(node)).map((node) => ({ inline: at(node) })),
  'inline a function': ({ definitions, at }) =>
    definitions
      .filter((node) => functionOf(node) && (functionOf(node).body.statements?.length ?? 1) === 1)
      .map((node) => ({ inline: at(node) })),
  qualify: ({ nodes, at }) => nodes.filter(ts.isImportSpecifier).map((node) => ({ qualify: at(node) })),
  unqualify: ({ nodes, at }) => nodes.filter(ts.isNamespaceImport).map((node) => ({ unqualify: at(node) })),
  export: ({ definitions, at }) => definitions.filter(isPrivate).map((node) => ({ export: at(node) })),
  unexport: ({ definitions, at }) =>
    definitions.filter((node) => isTopLevel(node) && isExported(node)).map((node) => ({ unexport: at(node) })),
  'if-to-switch': ({ nodes, at }) =>
    nodes
      .filter((node) => ts.isIfStatement(node) && node.elseStatement && node.parent.elseStatement !== node)
      .filter(({ expression }) => expression.operatorToken?.kind === SyntaxKind.EqualsEqualsEqualsToken)
      .map((node) => ({ 'if-to-switch': at(node) })),
};
