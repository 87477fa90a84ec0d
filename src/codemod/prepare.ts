import { BUILT_INS } from '../../codemods/index.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { compileGlobs } from '../pattern/file-globs.ts';
import type { Rule } from '../pattern/rule.ts';
import type { Severity } from '../plan/diagnostic.ts';
import type { RegraftError } from '../plan/regraft-error.ts';
import { isSourcePath } from '../syntax/languages.ts';
import type { AnyCodemod } from './codemod.ts';
import { flawError } from './document.ts';
import type { TextTransform } from './jscodeshift.ts';
import { defaultExport, type Loader } from './loader.ts';
import { type OptionValues, settleOptions, withOptions } from './options.ts';
import type { Origin, Recipe } from './recipe.ts';

/** A codemod that is ready to run: validated, compiled, with its options settled. */
export interface PreparedCodemod {
  name: string;
  message: string;
  severity: Severity;
  options: OptionValues;
  definition: AnyCodemod;
  rules: Rule[];
  /** A jscodeshift transform, which reads and gives whole texts. */
  textTransform: TextTransform | undefined;
  /** Whether it holds code that is not regraft's own. */
  runsCode: boolean;
  /** Whether a rule asks the TypeScript compiler. */
  asksTypes: boolean;
  /** Whether a rule of a YAML or JSON codemod holds a regular expression. */
  hasRegex: boolean;
  recipe: Recipe;
  appliesTo(path: string): boolean;
}

export async function prepareCodemod(loader: Loader, recipe: Recipe): Promise<PreparedCodemod> {
  const { origin, use } = recipe;
  const adapted =
    origin.kind === 'jscodeshift'
      ? await (await import('./jscodeshift.ts')).adapt(loader, origin.file, use.jscodeshift)
      : undefined;
  const definition = adapted ? { name: adapted.name } : await definitionOf(loader, origin);
  const { name } = definition;
  const level = use.severity ?? definition.severity ?? 'error';
  const severity = level === 'warn' ? 'warning' : level;
  const message = definition.message ?? definition.description ?? `The codemod ${name} applies here.`;
  const options = settleOptions(name, definition.options ?? {}, use.options ?? {});

  const rules: Rule[] = [];
  for (const [index, spec] of (definition.rules ?? []).entries()) {
    const { compileRule } = await import('../pattern/rule.ts');
    try {
      rules.push(compileRule(withOptions(spec, options), { folder: use.folder, codemod: name, message, severity }));
    } catch (error) {
      throw await ruleError(origin, name, index, error);
    }
  }

  const filters = [definition.files, use.files].map((globs) => compileGlobs([globs ?? []].flat(), use.folder));
  const own = 'file' in origin ? origin.file?.name : undefined;
  const within = use.confined && use.folder ? `${use.folder}/` : '';
  const accepts = adapted?.accepts ?? isSourcePath;
  return {
    name,
    message,
    severity,
    options,
    definition,
    rules,
    textTransform: adapted?.transform,
    runsCode: origin.kind !== 'built-in' && origin.kind !== 'data',
    asksTypes: rules.some((rule) => rule.asksTypes),
    hasRegex: origin.kind === 'data' && JSON.stringify(definition.rules ?? []).includes('"regex":'),
    recipe,
    appliesTo: (path) =>
      path !== own && path.startsWith(within) && accepts(path) && filters.every((matches) => matches(path)),
  };
}

/** Throws if a rule imports something that the repository's module does not export. */
export async function verifyCodemod({ name, rules, recipe }: PreparedCodemod, graph: () => ModuleGraph): Promise<void> {
  for (const [index, rule] of rules.entries()) {
    if (!rule.hasImports) continue;
    const { verifyImports } = await import('../pattern/verify-imports.ts');
    try {
      verifyImports(rule, graph());
    } catch (error) {
      throw await ruleError(recipe.origin, name, index, error);
    }
  }
}

/** A codemod as its author wrote it. */
export async function definitionOf(loader: Loader, origin: Origin): Promise<AnyCodemod> {
  if ('definition' in origin) return origin.definition;
  if (origin.kind === 'built-in') return (await BUILT_INS[origin.name]!()).default;
  if (origin.kind === 'jscodeshift') return { name: (await import('./jscodeshift.ts')).nameOf(origin.file) };
  const value = defaultExport(await loader.exportsOf(origin.file));
  return (origin.index === undefined ? value : (value as unknown[])[origin.index]) as AnyCodemod;
}

async function ruleError(origin: Origin, name: string, index: number, error: unknown): Promise<RegraftError> {
  const { PatternError } = await import('../pattern/pattern-error.ts');
  if (!(error instanceof PatternError)) throw error;
  const flaw = { message: error.message, at: error.offset, hint: error.hint };
  if (origin.kind === 'data' && !origin.file) {
    return flawError(error.path[0] === 'replace' ? '--rewrite' : '--pattern', { ...flaw, keys: [] });
  }
  const within = origin.kind === 'module' && origin.index !== undefined ? [origin.index] : [];
  const file = ('file' in origin && origin.file) || name;
  return flawError(file, { ...flaw, keys: [...within, 'rules', index, ...error.path] });
}
