import { type File, isNode, type Node, type NodeOfType, type Project } from 'regraft';

/** A string that names a module. */
export interface Specifier {
  text: string;
  literal: Node;
  /** The statement, call or type that it stands in. */
  owner: Node;
}

const OWNERS = [
  'ImportDeclaration',
  'ExportNamedDeclaration',
  'ExportAllDeclaration',
  'ImportExpression',
  'TSImportType',
  'TSExternalModuleReference',
  'CallExpression',
] as const;

/** The specifiers of a file's imports, re-exports, `import()` and `require()`. */
export function specifiersOf(file: File): Specifier[] {
  return file.find(OWNERS).flatMap((owner) => {
    const literal = literalOf(file, owner);
    return literal?.type === 'Literal' && typeof literal.value === 'string'
      ? { text: literal.value, literal, owner }
      : [];
  });
}

function literalOf(file: File, owner: NodeOfType<(typeof OWNERS)[number]>): Node | null | undefined {
  if (owner.type === 'TSExternalModuleReference') return owner.expression;
  if (owner.type !== 'CallExpression') return owner.source;
  const { callee } = owner;
  const isRequire = isNode(callee, 'Identifier') && callee.name === 'require' && !file.names.bindingOf(callee);
  return isRequire && owner.arguments.length === 1 ? owner.arguments[0] : undefined;
}

/** Changes what stands between the quotes. */
export function respecify(file: File, { literal }: Specifier, text: string): void {
  const quote = file.source[literal.start]!;
  file.replaceText({ start: literal.start + 1, end: literal.end - 1 }, text.replaceAll(quote, `\\${quote}`));
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}

/** The relative specifier that spells out a file's whole path. */
export function pathBetween(importer: string, target: string): string {
  const [from, to] = [importer.split('/').slice(0, -1), target.split('/')];
  while (from.length > 0 && to.length > 1 && from[0] === to[0]) [from, to].forEach((parts) => parts.shift());
  return ('../'.repeat(from.length) || './') + to.join('/');
}

/**
 * Whether a client names a module in a way that is no import, such as `vi.mock('./a')` or a type in JSDoc. Such a use
 * depends on the module's path and shape, and would not follow a change to either.
 */
export function mentions(project: Project, client: string, path: string): boolean {
  const text = project.read(client) ?? '';
  const calls = text.matchAll(
    /(?:\.(?:\w*[mM]ock|\w+Actual|resolve)\(|new URL\(|[{<|]import\(|@import\b[^'"]*)\s*(['"])(.+?)\1/g,
  );
  return [...calls].some(([, , specifier]) => project.resolve(specifier!, client) === path);
}
