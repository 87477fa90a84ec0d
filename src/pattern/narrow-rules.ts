import type { ModuleGraph } from '../modules/graph.ts';
import { readText } from '../snapshot/snapshot.ts';
import { Source } from '../syntax/source.ts';
import { isSameThing, type Origin, Origins } from './origins.ts';
import { type Rule, type Variant, variantMayMatch } from './rule.ts';
import { allShapes, childShapes } from './shape.ts';
import { hasTokens } from './tokens.ts';
import { traitOf } from './traits.ts';

/** An export that a pattern needs, and every name under which some module is known to export it. */
interface Sought {
  origin: Origin;
  names: Set<string>;
}

/**
 * The same rules, but able to pass over a file that does not mention their imports. A barrel can give an export any
 * name, so this reads every module of the repository: it pays only for a run over a good part of them.
 */
export function narrowRules(rules: readonly Rule[], graph: ModuleGraph): Map<Rule, Rule> {
  const origins = Origins.of(new Source('rule.ts', ''), () => graph);
  const sought = new Map(
    rules.flatMap((rule) => rule.variants.map((variant) => [variant, soughtBy(variant, rule, origins)] as const)),
  );
  addOtherNames([...sought.values()].flat(), graph, origins);
  // A default export is imported under any name at all.
  const isMentioned = (text: string, { names }: Sought): boolean =>
    names.has('default') || [...names].some((name) => hasTokens(text, [{ text: name, quotable: true }]));
  const mayMatch = (variant: Variant, text: string): boolean =>
    variantMayMatch(variant, text) && sought.get(variant)!.every((each) => isMentioned(text, each));
  return new Map(
    rules.map((rule) => [
      rule,
      { ...rule, mayMatch: (text) => rule.variants.some((variant) => mayMatch(variant, text)) },
    ]),
  );
}

function soughtBy({ form }: Variant, { folder }: Rule, origins: Origins): Sought[] {
  return allShapes(form.shapes).flatMap(({ imported, parent, key }) => {
    if (!imported) return [];
    let [origin, name] = [origins.ofImport(folder, imported), imported.name];
    const isQualifier =
      (key === 'object' || key === 'left') &&
      /Member|Qualified/.test(parent!.type) &&
      !traitOf(parent!.node, 'computed');
    const member = isQualifier && origin.names.length === 0 ? childShapes(parent!)[1]!.label : undefined;
    if (member !== undefined) [origin, name] = [origins.member(origin, member), member];
    return origin.names.length === 1 ? [{ origin, names: new Set([name, origin.names[0]!]) }] : [];
  });
}

/** A module that exports something under a new name must spell a name that is known, next to `as`, `default`, `=` or `:`. */
function addOtherNames(all: readonly Sought[], graph: ModuleGraph, origins: Origins): void {
  const learn = (path: string, { origin, names }: Sought): string[] => {
    const module = { module: path, isFile: true, names: [] };
    const found = graph
      .summary(path)
      .exports.filter(({ name }) => !names.has(name) && isSameThing(origins.member(module, name), origin));
    for (const { name } of found) names.add(name);
    return found.map(({ name }) => name);
  };
  for (const each of all) if (each.origin.isFile) learn(each.origin.module, each);

  let pending = all.flatMap((each) => [...each.names].map((name) => ({ each, name })));
  const paths = graph.modules();
  if (pending.length > 0) graph.snapshot.prefetch(paths);
  while ((pending = pending.filter(({ each }) => !each.names.has('default'))).length > 0) {
    const searches = pending.map(({ each, name }) => ({ each, name, renaming: renamingOf(name) }));
    pending = [];
    for (const path of paths) {
      const text = readText(graph.snapshot, path)?.text ?? '';
      for (const { each, name, renaming } of searches) {
        if (text.includes(name) && renaming.test(text))
          pending.push(...learn(path, each).map((other) => ({ each, name: other })));
      }
    }
  }
}

/** The name followed by `as` or `:`, or given as a value that is not called: `default a`, `= ns.a`, `b: a`, `=> a`. */
function renamingOf(name: string): RegExp {
  const word = `(?<![\\w$])${name.replace(/\W/g, '\\$&')}(?![\\w$])`;
  const isGiven = String.raw`(?<=(?:default|return|[=:>.(/]|\[['"])\s*[\w$]+)(?!\s*[(.<])`;
  return new RegExp(String.raw`${word}(?:['"]?\s*(?:as\b|[:/])|${isGiven})`);
}
