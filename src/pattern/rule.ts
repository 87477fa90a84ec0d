import type { Severity } from '../plan/diagnostic.ts';
import type { NodeType } from '../syntax/nodes.ts';
import { compileKeys, type ConditionScope, type Test } from './conditions.ts';
import { compileGlobs } from './file-globs.ts';
import { type KeyPath, PatternError } from './pattern-error.ts';
import { compilePattern, type Pattern, startTypesOf } from './pattern.ts';
import { hasPhrases, phrasesOf } from './phrases.ts';
import { compileReplacement, formToReplace, type ReplacementScope } from './replacement.ts';
import type { ImportedName } from './shape.ts';
import type { Condition, RuleSpec } from './spec.ts';
import type { Form, Template } from './template.ts';
import { hasTokens, type Token, tokensOf } from './tokens.ts';
import { withArticle } from './wording.ts';

interface RuleOptions {
  /** Where relative imports and `files` start, from the repository's root; `''` is the root. */
  folder: string;
  /** The name under which its rewrites and findings are reported. */
  codemod?: string | undefined;
  /** The codemod's own, which the rule's override. */
  message?: string | undefined;
  severity?: Severity | undefined;
}

/** One reading of one pattern of a rule, with all that goes with it. */
export interface Variant extends ReplacementScope {
  pattern: Pattern;
  form: Form;
  /** Whether the rule has no pattern, so that its conditions alone choose among all nodes. */
  anyNode: boolean;
  startTypes: ReadonlySet<NodeType>;
  tokens: readonly Token[];
  phrases: readonly RegExp[];
  conditions: Test;
  /** Nothing if the rule only reports, or has a function for it. */
  replacement: Form | undefined;
}

export interface Rule {
  spec: RuleSpec;
  codemod: string;
  folder: string;
  message: string | undefined;
  severity: Severity;
  variants: Variant[];
  /** Every pattern and replacement in it. */
  templates: Template[];
  /** Whether it names exports, which `verifyImports` can look for. */
  hasImports: boolean;
  /** Whether it has a `type` condition. */
  asksTypes: boolean;
  hasConditions: boolean;
  /** Whether its conditions may depend on code outside the match. */
  looksAround: boolean;
  /** Whether a file with this text can have a match. If not, it need not be parsed. */
  mayMatch(text: string): boolean;
  appliesTo(path: string): boolean;
}

/** Throws a {@link PatternError} for any fault that can be seen without the repository. */
export function compileRule(spec: RuleSpec, options: RuleOptions): Rule {
  const { patterns, conditions } = splitPatterns(spec);
  const globals = new Set(spec.globals);
  const templates: Template[] = [];
  const keysUsed = new Set<string>();
  const variants = patterns.flatMap(({ text, path }): Variant[] => {
    const pattern = compilePattern(text ?? '$_', path, { imports: new Map(), globals });
    const imports = new Map<string, ImportedName>(pattern.imports.map((name) => [name.local, name]));
    const scope: ConditionScope = {
      names: { imports, globals },
      holes: new Map(pattern.holes),
      patterns: [pattern],
      keysUsed,
    };
    const test = compileKeys(conditions, [], scope);
    const { replace } = spec;
    const isIdentity = typeof replace === 'string' && replace.trim() === text?.trim();
    const replacement = typeof replace === 'string' && !isIdentity ? compileReplacement(replace, scope) : undefined;
    templates.push(...scope.patterns, ...(replacement ? [replacement] : []));

    const all = pattern.forms.map((form) => ({
      pattern,
      form,
      anyNode: text === undefined || (form.shapes.length === 1 && !!form.shapes[0]!.hole && spec.kind !== undefined),
      startTypes: new Set(startTypesOf(form)),
      tokens: tokensOf(form),
      phrases: phrasesOf(form),
      conditions: test,
      names: scope.names,
      holes: scope.holes,
      replacement: isIdentity ? form : replacement && formToReplace(form, pattern.forms, replacement),
    }));
    const replaceable = all.filter((variant) => variant.replacement);
    if (replacement && replaceable.length === 0) throw misfit(pattern, replacement);
    return replacement ? replaceable : all;
  });
  if (spec.repeat && spec.replace === undefined) throw new PatternError('`repeat` needs a `replace`', ['repeat']);

  return {
    spec,
    codemod: options.codemod ?? 'pattern',
    folder: options.folder,
    message: spec.message ?? options.message,
    severity: spec.severity ?? options.severity ?? 'error',
    variants,
    templates,
    hasImports: templates.some(({ imports }) => imports.length > 0),
    asksTypes: keysUsed.has('type'),
    hasConditions: keysUsed.size > 0 || typeof spec.replace === 'function',
    looksAround: ['inside', 'follows', 'precedes', 'type'].some((key) => keysUsed.has(key)),
    mayMatch: (text) => variants.some((variant) => variantMayMatch(variant, text)),
    appliesTo: compileGlobs([spec.files ?? []].flat(), options.folder),
  };
}

export function variantMayMatch({ tokens, phrases, pattern }: Variant, text: string): boolean {
  if (!hasTokens(text, tokens) || !hasPhrases(text, phrases)) return false;
  return pattern.imports.length === 0 || /import|require|export/.test(text);
}

function misfit(pattern: Pattern, replacement: Template): PatternError {
  const [wanted, given] = [pattern, replacement].map(({ forms }) => forms[0]!.category);
  return new PatternError(
    `The replacement does not parse as ${withArticle(wanted!)}, which the pattern is`,
    replacement.path,
    replacement.codeStart,
    `It reads as ${withArticle(given!)}.`,
  );
}

interface WrittenPattern {
  /** Nothing for "any node". */
  text: string | undefined;
  path: KeyPath;
}

/** The patterns of a rule, and its other keys. Without `match`, an `any` that lists patterns takes its place. */
function splitPatterns({ match, pattern, ...conditions }: RuleSpec): {
  patterns: WrittenPattern[];
  conditions: Omit<RuleSpec, 'match' | 'pattern'>;
} {
  if (match !== undefined && pattern !== undefined) {
    throw new PatternError('`pattern` is another name for `match`: give only one', ['pattern']);
  }
  const [key, written] = match === undefined ? ['pattern', pattern] : ['match', match];
  if (typeof written === 'string') return { patterns: [{ text: written, path: [key] }], conditions };
  if (written?.length) return { patterns: written.map((text, index) => ({ text, path: [key, index] })), conditions };

  const listed = conditions.any?.map((item, index) => plainPattern(item, ['any', index]));
  if (listed?.length && listed.every((item) => item !== undefined)) {
    return { patterns: listed, conditions: { ...conditions, any: undefined } };
  }
  if (conditions.kind ?? conditions.any ?? conditions.all)
    return { patterns: [{ text: undefined, path: [] }], conditions };
  throw new PatternError('The rule has no `match`', [], 0, 'Give it a pattern, such as `match: pay($X)`, or a `kind`.');
}

function plainPattern(condition: Condition, path: KeyPath): WrittenPattern | undefined {
  if (typeof condition === 'string') return { text: condition, path };
  const [[key, text] = [], ...others] = Object.entries(condition);
  return (key === 'match' || key === 'pattern') && others.length === 0 ? { text, path: [...path, key] } : undefined;
}
