import { folderOf } from '../../modules/resolve/paths.ts';
import { outline } from '../../modules/summarize.ts';
import { nameRange } from '../../names/describe-conflict.ts';
import { isTopLevel, referencesNamed } from '../../names/scope.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import type { Renaming } from './renaming.ts';

/** Objects where other code reaches a binding without importing it, or where its declaration only describes it. */
export function objectToOutsideUses(renaming: Renaming, source: Source, binding: Binding): void {
  const { objections, reader, run } = renaming;
  const { name } = binding;
  const declared = nameRange(binding.declarations[0]!);
  const isTop = isTopLevel(source, binding);
  const block = binding.scope.kind === 'tsModule' ? source.parentOf(binding.scope.node) : undefined;
  const isInModuleBlock = block?.type === 'TSModuleDeclaration' && block.id.type === 'Literal';
  const isOnlyDeclared =
    isTop &&
    source.dialect !== 'dts' &&
    binding.has(BindingFlags.Ambient) &&
    binding.declarations.every((node) => isAmbient(source, node.start)) &&
    !binding.has(BindingFlags.ConstEnum) &&
    binding.references.some(({ space, inTypePosition }) => space === 'value' && !inTypePosition);
  if ((!isTop && binding.scope.kind === 'global') || isInModuleBlock || isOnlyDeclared) {
    objections.doubt(source, declared, `This only describes a \`${name}\` that is defined elsewhere.`);
  }
  if (
    isTop &&
    source.path.endsWith('.svelte') &&
    binding.has(BindingFlags.Exported) &&
    !outline(source).exports.some((entry) => entry.name === name)
  ) {
    objections.doubt(source, declared, `\`${name}\` is a property of the component, which its users set by that name.`);
  }
  if (!isTop || !isGlobalScript(renaming, source)) return;

  const others = run.graph.modules().filter((path) => path !== source.path);
  run.graph.snapshot.prefetch(others);
  const home = run.graph.resolver.packages.around(folderOf(source.path))[0];
  for (const path of others) {
    if (run.graph.resolver.packages.around(folderOf(path))[0] !== home || !reader.mentions(path)) continue;
    const { free } = run.graph.summary(path);
    const other = free.includes(name) || free.includes(`:${name}`) ? run.graph.source(path) : undefined;
    const use = other && referencesNamed(other, name).find((each) => !each.binding);
    if (use)
      objections.doubt(
        other,
        use.node,
        `${source.path} is no module, so its \`${name}\` is a global, which this may be.`,
      );
  }
}

function isAmbient({ program, text }: Source, offset: number): boolean {
  const statement = program.body.find(({ end }) => offset < end);
  return !!statement && text.startsWith('declare', statement.start);
}

function isGlobalScript({ run }: Renaming, source: Source): boolean {
  const { format, requests } = outline(source);
  if (format !== 'script' || requests.some(({ kind }) => kind === 'require')) return false;
  return (
    source.dialect === 'dts' ||
    run.graph.resolver.packages.around(folderOf(source.path))[0]?.manifest['type'] !== 'module'
  );
}
