import { code, type Code, type File, isNode, type Node, type Project } from 'regraft';
import { isRelative, pathBetween, respecify, specifiersOf } from '../parts/specifiers.ts';
import { type Conversion, type Decision, plainNames } from './decide.ts';
import { exportObject } from './exports-object.ts';
import { importedAs, isBuiltInExport } from './packages.ts';
import type { Required } from './read-module.ts';

/** Makes all the edits of a decision. */
export function convert(project: Project, { conversions, manifests }: Decision): void {
  for (const conversion of conversions.values()) {
    const { file, requires, locations } = conversion;
    for (const statement of new Set(requires.map((each) => each.statement))) {
      const own = requires.filter((each) => each.statement === statement);
      const imports = own.flatMap((each) => importFor(project, file, each, conversions));
      if (own[0]!.isInline) file.insertBefore(placeForImports(conversion, statement), imports);
      else file.replace(statement, imports);
    }
    convertExports(conversion);
    for (const node of locations) file.replace(node, `import.meta.${file.text(node).slice(2)}`);
    for (const node of file.program.body)
      if (node.type === 'ExpressionStatement' && node.directive === 'use strict') file.remove(node);
  }
  for (const client of new Set([...conversions.keys()].flatMap((path) => project.clients(path)))) {
    if (!conversions.has(client)) updateImports(project, project.file(client), conversions);
  }
  for (const { file, path } of conversions.values()) if (path !== file.path) project.move(file.path, path);
  for (const manifest of manifests) project.write(manifest, withModuleType(project.read(manifest)!));
}

/** As high as they can go while the modules still load in the same order. */
function placeForImports({ file, requires }: Conversion, statement: Node): Node {
  const above = requires.findLast((each) => !each.isInline && each.statement.start < statement.start)?.statement;
  return file.program.body.find((node) => node.start >= (above?.end ?? 0) && !('directive' in node && node.directive))!;
}

function importFor(
  project: Project,
  file: File,
  { text, owner, target, member, isInline }: Required,
  conversions: Decision['conversions'],
): Code[] {
  const path = project.resolve(text, file.path);
  const converted = path === undefined ? undefined : conversions.get(path);
  const specifier = path !== undefined && isRelative(text) ? pathBetween(file.path, converted?.path ?? path) : text;
  const from = JSON.stringify(specifier) + (specifier.endsWith('.json') ? " with { type: 'json' }" : '');
  if (!target && !isInline) return [`import ${from};`];

  const isModule = converted ? !!converted.names : importedAs(project, file.path, text) !== 'object';
  const whole = (local: string): string => `import ${isModule ? '* as ' : ''}${local} from ${from};`;
  const freshName = (): string => file.names.fresh(text.replace(/\.\w+$/, '').replace(/.*[/:]/, ''));
  if (!target) {
    const local = freshName();
    file.replace(owner, local);
    return [whole(local)];
  }
  if (target.type === 'Identifier' && member === undefined) return [whole(target.name)];
  const pairs: [string, string][] | false | undefined =
    member === undefined ? plainNames(file, target) : target.type === 'Identifier' && [[member, target.name]];
  // Node finds the names of a CommonJS module only where it can guess them, so those are taken from the object.
  if (pairs && (isModule || pairs.every(([name]) => isBuiltInExport(text, name)))) {
    const items = pairs.map(([name, local]) => (name === local ? name : `${name} as ${local}`));
    if (target.type === 'Identifier') return [`import { ${items[0]} } from ${from};`];
    // The braces keep their layout and their comments.
    for (const [index, property] of target.properties.entries()) file.replaceText(property, items[index]!);
    return [code`import ${target} from ${from};`];
  }
  const local = freshName();
  return [whole(local), code`const ${target} = ${local}${member === undefined ? '' : `.${member}`};`];
}

function exportAsDefault(file: File, statement: Node, value: Node): void {
  const id = isNode(value, 'FunctionExpression', 'ClassExpression') ? value.id : undefined;
  // As a declaration, its name is visible in the whole module.
  const isTaken =
    id && (file.names.lookup(id.name) || file.names.free(file.program).some(({ name }) => name === id.name));
  if (id === undefined || isTaken || file.comments.all(statement).length > file.comments.all(value).length)
    return file.replace(statement, code`export default ${value};`);
  file.replaceText({ start: statement.start, end: value.start }, 'export default ');
  file.replaceText({ start: value.end, end: statement.end }, '');
}

function convertExports(conversion: Conversion): void {
  const { file, assignments, names, reads, objectUses } = conversion;
  if (!names && objectUses?.length) return exportObject(conversion);
  const [first] = assignments;
  if (!names) return first && exportAsDefault(file, first.statement, first.value);
  const taken = new Set(file.names.free(file.program).map(({ name }) => name));

  for (const { statement, name: own } of assignments) {
    const [statements, items] = [[] as Code[], [] as string[]];
    for (const [name, value] of names) {
      if (own !== undefined && name !== own) continue;
      const uses = reads.filter((read) => read.name === name).map(({ node }) => node);
      const binding = value.type === 'Identifier' ? file.names.bindingOf(value) : undefined;
      const isFree = (candidate: string, meaning?: typeof binding): boolean =>
        [file.program, ...uses].every((at) => file.names.lookup(candidate, at) === meaning);
      // An export follows later assignments, which a property did not.
      const isSettled =
        binding &&
        !binding.isWritten &&
        (binding.kind === 'function' || binding.definitions.every(({ end }) => end <= statement.start));
      const kept = isSettled && isFree(binding.name, binding) ? binding.name : undefined;
      const local =
        kept ?? (file.names.isValid(name) && !taken.has(name) && isFree(name) ? name : file.names.fresh(name));
      if (!kept) statements.push(declaration(file, local === name ? 'export ' : '', local, value));
      if (kept || local !== name) items.push(local === name ? name : `${local} as ${name}`);
      for (const node of uses) file.replace(node, local);
    }
    file.replace(
      statement,
      items.length > 0 || statements.length === 0 ? [...statements, `export { ${items.join(', ')} };`] : statements,
    );
  }
}

function declaration(file: File, prefix: string, name: string, value: Node): Code {
  const parent = file.parent(value);
  if (parent?.type !== 'Property' || !parent.method || value.type !== 'FunctionExpression')
    return code`${prefix}const ${name} = ${value};`;
  const head = `${value.async ? 'async ' : ''}function${value.generator ? '*' : ''}`;
  return code`${prefix}${head} ${name}(${value.params}) ${value.body!}`;
}

/** An ES module that imported the object of a module now has its namespace. */
function updateImports(project: Project, client: File, conversions: Decision['conversions']): void {
  for (const specifier of specifiersOf(client)) {
    const converted = conversions.get(project.resolve(specifier.text, client.path) ?? '');
    if (!converted) continue;
    if (converted.path !== converted.file.path) respecify(client, specifier, pathBetween(client.path, converted.path));
    const [item] = specifier.owner.type === 'ImportDeclaration' ? specifier.owner.specifiers : [];
    if (converted.names && item?.type === 'ImportDefaultSpecifier') client.replaceText(item, `* as ${item.local.name}`);
  }
}

function withModuleType(manifest: string): string {
  const typed = manifest.replace(/("type"\s*:\s*)"commonjs"/, '$1"module"');
  if (typed !== manifest) return typed;
  return /\{\s*\}/y.test(manifest)
    ? manifest.replace(/\{\s*/, '{ "type": "module" ')
    : manifest.replace(/\{(\s*)/, '{$1"type": "module",$1');
}
