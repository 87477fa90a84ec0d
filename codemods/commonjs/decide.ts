import { type File, isNode, type Node, type Project } from 'regraft';
import { isEntryPoint } from '../parts/entry-points.ts';
import { type HiddenClient, hiddenClients, isNodeScript } from '../parts/hidden-clients.ts';
import { isInCycle } from '../parts/load-order.ts';
import { isWritten, membersRead } from '../parts/members.ts';
import { mentions, type Specifier, specifiersOf } from '../parts/specifiers.ts';
import { importedAs } from './packages.ts';
import { type CommonJsModule, type Obstacle, readModule } from './read-module.ts';

/** A module that will be converted. Without `names`, what it assigns to `module.exports` becomes its default export. */
export interface Conversion extends CommonJsModule {
  names: Map<string, Node> | undefined;
  /** Its path afterwards. */
  path: string;
}

export interface Decision {
  conversions: Map<string, Conversion>;
  obstacles: Map<string, Obstacle>;
  /** The `package.json` files that get `"type": "module"`. */
  manifests: Set<string>;
}

/** Decides for the selected modules and all that require them: a module is converted only if every client can follow. */
export function decide(project: Project, selected: Iterable<string>): Decision {
  const decision: Decision = { conversions: new Map(), obstacles: new Map(), manifests: new Set() };
  const { conversions, obstacles } = decision;
  const pending = new Set(selected);
  const hidden = pending.size > 0 ? hiddenClients(project) : [];
  for (const path of pending) {
    const found = readModule(project.file(path));
    if (!found) continue;
    const outcome = 'reason' in found ? found : planModule(project, found, hidden);
    if ('reason' in outcome) obstacles.set(path, outcome);
    else for (const client of project.clients(path)) pending.add(client);
    if (!('reason' in outcome)) conversions.set(path, outcome);
  }

  const hold = (path: string, reason: string): void => {
    const { file, assignments, requires } = conversions.get(path)!;
    obstacles.set(path, { node: (assignments[0] ?? requires[0])?.statement ?? file.program, reason });
    conversions.delete(path);
  };
  for (let size = -1; size !== conversions.size;) {
    size = conversions.size;
    decision.manifests = packagesBecomingModules(project, conversions);
    for (const path of conversions.keys()) {
      const stuck = project
        .clients(path)
        .find((client) => !conversions.has(client) && project.file(client).format !== 'esm');
      const { folder = '', manifest } = project.packageOf(path) ?? {};
      const isBound =
        manifest?.['type'] === 'commonjs' && path.endsWith('.js') && !decision.manifests.has(manifestIn(folder));
      if (stuck) hold(path, `its client ${stuck} stays CommonJS`);
      else if (isBound) hold(path, 'its package says `"type": "commonjs"`, and has other modules that stay so');
    }
  }
  return decision;
}

function manifestIn(folder: string): string {
  return folder ? `${folder}/package.json` : 'package.json';
}

function packagesBecomingModules(project: Project, conversions: ReadonlyMap<string, Conversion>): Set<string> {
  const isReady = new Map<string, boolean>();
  const converted = new Set(
    [...conversions.keys()].filter((path) => path.endsWith('.js')).map((path) => project.packageOf(path)?.folder),
  );
  for (const path of project.paths()) {
    const found = /\.(?:js|tsx?)$/.test(path) || isNodeScript(project, path) ? project.packageOf(path) : undefined;
    if (!found || !converted.has(found.folder) || found.manifest['type'] === 'module') continue;
    // The field also decides what TypeScript compiles to.
    const fits = conversions.has(path) || (path.endsWith('.js') && project.file(path).format === 'esm');
    isReady.set(manifestIn(found.folder), fits && isReady.get(manifestIn(found.folder)) !== false);
  }
  return new Set([...isReady].flatMap(([manifest, ready]) => (ready ? manifest : [])));
}

function planModule(project: Project, module: CommonJsModule, hidden: readonly HiddenClient[]): Conversion | Obstacle {
  const { file, requires, assignments } = module;
  const because = (reason: string, node = (assignments[0] ?? requires[0])?.statement ?? file.program): Obstacle => ({
    node,
    reason,
  });
  if (/(?:^|\/)\.[^/]*$|[.-]conf(?:ig)?\.\w+$/.test(file.path))
    return because('a tool reads this file, and may need CommonJS');
  if (project.has(file.path.replace(/\.(c?)jsx?$/, '.d.$1ts'))) return because('its declarations describe CommonJS');
  for (const { text, literal, target, member } of requires) {
    const kind = importedAs(project, file.path, text);
    if (!kind) return because(`\`import\` may not find \`${text}\` as \`require\` does`, literal);
    const takesNames = target && (member === undefined ? plainNames(file, target) : target.type === 'Identifier');
    if (kind === 'other-build' && !takesNames) return because(`\`import\` gets another build of \`${text}\``, literal);
  }
  const loader = hidden.find((client) => mayLoad(project, client, module));
  if (loader) return because(`${loader.path} may load it in a way that cannot be followed`);
  if (isInCycle(project, file.path)) return because('it is part of a cycle');

  const { manifest = {} } = project.packageOf(file.path) ?? {};
  const path = file.path.replace(/\.cjs$/, manifest['type'] === 'module' ? '.js' : '.mjs');
  const isNamed = JSON.stringify(manifest).includes(file.path.replace(/.*\//, ''));
  if (path !== file.path && (isNamed || project.has(path))) return because(`it cannot be renamed to ${path}`);

  let names = module.isPlain ? namesOf(module) : undefined;
  let needsNames = false;
  for (const client of project.clients(file.path).map(project.file)) {
    if (mentions(project, client.path, file.path)) return because(`${client.path} mocks or mentions it`);
    for (const specifier of specifiersOf(client)) {
      if (project.resolve(specifier.text, client.path) !== file.path) continue;
      const use = useAt(client, specifier);
      if (!use) return because(`${client.path} uses it in a way that cannot be followed`);
      needsNames ||= use.byName;
      if (!use.names?.every((name) => names?.has(name))) names = undefined;
    }
  }
  const hasObject = module.objectUses || (assignments[0] && assignments[0].name === undefined);
  if (!names && needsNames) return because('a client imports names, but its exports have to stay one object');
  if (!names && !hasObject) return because('its exports are used as one object');
  return { ...module, names, path };
}

/** Where a specifier gives no clue, the suspects are the package's modules whose exports nothing else seems to use. */
function mayLoad(
  project: Project,
  { path, prefix }: HiddenClient,
  { file, assignments, objectUses }: CommonJsModule,
): boolean {
  if (prefix !== undefined) return file.path.startsWith(prefix);
  const isNear = project.packageOf(path)?.folder === project.packageOf(file.path)?.folder;
  return (
    isNear &&
    (assignments.length > 0 || !!objectUses) &&
    project.clients(file.path).length === 0 &&
    !isEntryPoint(project, file.path)
  );
}

/** The exports by name, if they can stand apart. A function that uses `this` needs its object. */
function namesOf({ file, assignments }: CommonJsModule): Map<string, Node> | undefined {
  const names = new Map<string, Node>();
  for (const { name, value } of assignments) {
    if (name !== undefined) names.set(name, value);
    else if (value.type !== 'ObjectExpression') return undefined;
    else {
      for (const property of value.properties) {
        if (
          property.type !== 'Property' ||
          property.computed ||
          property.kind !== 'init' ||
          property.key.type !== 'Identifier'
        )
          return undefined;
        if (names.has(property.key.name) || ['default', '__proto__'].includes(property.key.name)) return undefined;
        names.set(property.key.name, property.value);
      }
    }
  }
  const usesThis = (value: Node): boolean => {
    const [code = value] = value.type === 'Identifier' ? (file.names.bindingOf(value)?.definitions ?? []) : [];
    const isClass = isNode(code, 'ClassDeclaration', 'ClassExpression') || /^[A-Z]/.test(file.text(value));
    return !isClass && file.find(['ThisExpression', 'Super'], { within: code }).length > 0;
  };
  return [...names.values()].some(usesThis) ? undefined : names;
}

/** Which names a client takes at one specifier; no list if it uses the whole object. `byName` if only names will do. */
function useAt(client: File, { owner }: Specifier): { names: string[] | undefined; byName: boolean } | undefined {
  const read = (identifier: Node): string[] | undefined =>
    membersRead(client, client.names.bindingOf(identifier)!)?.map(({ name }) => name);
  if (owner.type === 'ImportDeclaration') {
    const [first, ...others] = owner.specifiers;
    if (first?.type === 'ImportDefaultSpecifier')
      return others.length === 0 ? { names: read(first.local), byName: false } : undefined;
    if (first?.type === 'ImportNamespaceSpecifier') return { names: read(first.local), byName: true };
    return {
      names: owner.specifiers.flatMap((item) => ('imported' in item ? client.text(item.imported) : [])),
      byName: !!first,
    };
  }
  if (owner.type === 'ExportNamedDeclaration')
    return { names: owner.specifiers.map(({ local }) => client.text(local)), byName: true };
  if (owner.type !== 'CallExpression' || client.format === 'esm') return undefined;

  const parent = client.parent(owner);
  if (parent?.type === 'ExpressionStatement') return { names: [], byName: false };
  if (parent?.type === 'MemberExpression' && !parent.computed && !isWritten(client, parent))
    return { names: [client.text(parent.property)], byName: false };
  if (parent?.type !== 'VariableDeclarator') return { names: undefined, byName: false };
  return {
    names: parent.id.type === 'Identifier' ? read(parent.id) : plainNames(client, parent.id)?.map(([name]) => name),
    byName: false,
  };
}

/** The pairs of `{ a, b: c }`. Nothing for a pattern with defaults, a rest or nesting. */
export function plainNames(file: File, pattern: Node): [name: string, local: string][] | undefined {
  if (pattern.type !== 'ObjectPattern') return undefined;
  const pairs = pattern.properties.flatMap((property): [string, string][] =>
    property.type === 'Property' &&
    !property.computed &&
    property.key.type === 'Identifier' &&
    property.value.type === 'Identifier'
      ? [[property.key.name, file.text(property.value)]]
      : [],
  );
  return pairs.length === pattern.properties.length ? pairs : undefined;
}
