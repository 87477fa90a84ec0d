import { type Code, isBlank } from '../edit/code.ts';
import type { Editor } from '../edit/editor.ts';
import { isNode, type Node } from '../syntax/nodes.ts';
import { BindingFlags } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { rangeOf } from '../text/ranges.ts';
import type { Change } from './changes.ts';
import type { Match } from './find.ts';
import { hazardsOf } from './hazards.ts';
import { type ClaimedNames, renamesFor } from './hygiene.ts';
import type { ImportSupply, Use } from './import-supply.ts';
import { isStatementType } from './kinds.ts';
import { newCode } from './new-code.ts';
import { changesFor } from './plan-changes.ts';
import { outermost, statementAround } from './positions.ts';
import type { Refusal } from './refusal.ts';
import { reuseCode } from './reuse.ts';
import type { Rule } from './rule.ts';
import { allShapes, childShapes, type ImportedName, type Shape } from './shape.ts';
import type { Form } from './template.ts';
import { quote } from './wording.ts';

/** The edits for one match, worked out but not yet made. They can be made on any number of editors. */
export interface Fix {
  rule: Rule;
  match: Match;
  replacement: Form;
  /** Captured code that the replacement leaves out. */
  dropped: Range[];
  /** Whether the replacement has imports. */
  supplies: boolean;
  apply(editor: Editor, supply: ImportSupply): void;
}

/** Nothing if the match is to be left alone without a word. */
export function planFix(
  source: Source,
  rule: Rule,
  match: Match,
  replacement: Form,
  claimed: ClaimedNames,
): Fix | Refusal | undefined {
  if (replacement === match.variant.form) return undefined;
  const supplies = allShapes(replacement.shapes).some(({ imported }) => imported);
  if (replacement.shapes.length === 0) {
    const deletion = planDeletion(source, match, replacement);
    return typeof deletion === 'function'
      ? { rule, match, replacement, supplies, dropped: [match], apply: deletion }
      : deletion;
  }
  if (!isReplaceableName(source, match, replacement) || losesTag(source, match, replacement)) return undefined;

  const renames = renamesFor(source, match, replacement, claimed);
  const changes = changesFor(source, match, replacement, renames);
  const { given, insertions, dropped } = reuseCode(changes);
  const refusals = [...hazardsOf(source, match, replacement, claimed), ...changes.refusals];
  const refusal = refusals.find(({ final }) => final) ?? (rule.spec.unsafe ? undefined : refusals[0]);
  if (refusal) return refusal;

  const apply = (editor: Editor, supply: ImportSupply): void => {
    const nameOf = (imported: ImportedName, shape: Shape): string =>
      supply.nameForRule(rule.folder, imported, match.nodes[0]!, useOf(source, match, shape));
    const ingredients = { source, captures: match.captures, given, renames, insertions, nameOf };
    const write = (shapes: readonly Shape[], range = rangeOf(shapes)): Code => {
      const code = newCode(shapes, range, ingredients);
      // In a list, `a, b` would be two items. The editor drops the parentheses where they are not needed.
      return shapes.length === 1 && shapes[0]!.type === 'SequenceExpression' ? ['(', code, ')'] : code;
    };
    for (const change of changes.list) applyChange(editor, change, write);
  };
  return { rule, match, replacement, supplies, dropped, apply };
}

/** A name that is all of the replacement is used as the one that it replaces was. */
function useOf(source: Source, { nodes: [node] }: Match, shape: Shape): Use {
  const parent = shape.parent ?? source.parentOf(node!)!;
  if (parent.type === 'JSXOpeningElement') return 'tag';
  const wasType = !shape.parent && source.semantics.bindingOf(node!)?.has(BindingFlags.TypeImport);
  return wasType || isInType(shape) ? 'type' : 'value';
}

function isInType(shape: Shape): boolean {
  return shape.parent?.type === 'TSQualifiedName' ? isInType(shape.parent) : shape.key === 'typeName';
}

/** Lists whose items stand on lines of their own or run together as text, so that the replacement's layout counts. */
const LAID_OUT = /^(?:body|consequent|cases|members|children|)$/;

function applyChange(editor: Editor, change: Change, write: (shapes: readonly Shape[], range?: Range) => Code): void {
  if (change.kind === 'text') return editor.replaceRange(change.edit, change.edit.text);
  if (change.kind === 'code') return editor.replace(change.node, change.code, { dropComments: true });
  if (change.kind === 'remove') return editor.remove(change.nodes, { withComments: change.withComments });
  if (change.kind === 'child') {
    const { parent, key, shape } = change;
    if (!shape) return editor.setChild(parent, key, null);
    // The editor adds the colon of an annotation and the brackets of type arguments.
    return editor.setChild(
      parent,
      key,
      write(/^TSType(?:Annotation|Parameter[DI])/.test(shape.type) ? childShapes(shape) : [shape]),
    );
  }
  const { shapes } = change;
  const isLaidOut = shapes.length === 1 || LAID_OUT.test(shapes[0]!.key);
  const code = isLaidOut ? write(shapes, change.range) : { items: shapes.map((shape) => write([shape])) };
  if (change.kind === 'replace') {
    const text = change.asText ? [code].flat(9).join('') : undefined;
    return text === undefined
      ? editor.replace(change.nodes, orComments(editor.source, change.nodes, code))
      : editor.replaceRange(change.nodes[0]!, text);
  }
  if (isBlank(code)) return undefined;
  const { place } = change;
  if ('before' in place) return editor.insertBefore(place.before, code);
  return 'after' in place
    ? editor.insertAfter(place.after, code)
    : editor.insertInto(place.parent, place.key, place.index, code);
}

/** Blank code deletes with the comments inside. When `if (true) { … }` has only a comment to unwrap, that stays. */
function orComments(source: Source, nodes: readonly Node[], code: Code): Code {
  if (!isStatementType(nodes[0]!.type) || !isBlank(code)) return code;
  return source
    .commentsIn(rangeOf(nodes))
    .map((comment) => source.textOf(comment))
    .join('\n');
}

/** A pattern that is one name also matches where the name is declared, and only another name can stand there. */
function isReplaceableName(source: Source, { nodes: [node], variant }: Match, { shapes }: Form): boolean {
  if (variant.form.shapes[0]!.type !== 'Identifier' || !isNode(node, 'Identifier', 'JSXIdentifier')) return true;
  if (source.semantics.referenceOf(node) && source.parentOf(node)?.type !== 'ExportSpecifier') return true;
  return shapes.length === 1 && shapes[0]!.type === 'Identifier' && !shapes[0]!.imported;
}

/** The template of ``tag`a` `` is no expression of its own, and only another template can stand there. */
function losesTag(source: Source, { nodes: [node] }: Match, { shapes: [heir] }: Form): boolean {
  return node!.type === 'TemplateLiteral' && heir!.type !== node!.type && source.slotOf(node!)!.key === 'quasi';
}

function planDeletion(
  source: Source,
  { nodes, variant }: Match,
  { reading }: Form,
): ((editor: Editor) => void) | Refusal {
  const targets = nodes.map((node) => statementAround(source, node) ?? outermost(source, node));
  const [first] = targets;
  if (
    variant.form.category === 'expression' &&
    !variant.anyNode &&
    !isStatementType(first!.type) &&
    isValueUsed(source, first!)
  ) {
    const message = `${quote(source.textOf(first!))} cannot be deleted, because its value is used`;
    return { code: 'would-drop', message, final: true };
  }
  const comments = reading.text.slice(reading.range.start, reading.range.end).replace(/^;$/, '');
  const container = source.parentOf(first!);
  const whole = isNode(container, 'JSXExpressionContainer') ? [container] : targets;
  return (editor) => (comments === '' ? editor.remove(whole) : editor.replace(whole, comments));
}

function isValueUsed(source: Source, node: Node): boolean {
  const { parent, key, index } = source.slotOf(node)!;
  if (parent.type === 'SequenceExpression') {
    return index === parent.expressions.length - 1 && !statementAround(source, parent);
  }
  if (parent.type === 'JSXExpressionContainer') return source.slotOf(parent)!.key !== 'children';
  if (parent.type === 'ForStatement') return key === 'test';
  return key !== 'children' && !isNode(parent, 'ArrayExpression', 'ImportSpecifier');
}
