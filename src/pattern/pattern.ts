import { isNode, NODE_TYPES, type NodeType } from '../syntax/nodes.ts';
import { spellHole } from './holes.ts';
import { type KeyPath, PatternError } from './pattern-error.ts';
import { allShapes, childShape, type Shape, type Vocabulary } from './shape.ts';
import { compileTemplate, type Form, offsetOf, type Template } from './template.ts';

/** A template to match against code. */
export interface Pattern extends Template {
  /** The holes that it captures, and whether each is a run. */
  holes: Map<string, boolean>;
}

export function compilePattern(text: string, path: KeyPath, names: Omit<Vocabulary, 'isHole'>): Pattern {
  const template = compileTemplate(text, path, { ...names, isHole: () => true }, 'pattern');
  const forms = template.forms.filter((form) => isMeant(form, template.forms)).map(withoutChain);
  if (forms.length === 0) throw new PatternError('The pattern is empty', path);
  const holes = new Map<string, boolean>();
  for (const shape of allShapes(forms[0]!.shapes)) {
    if (!shape.hole?.name) continue;
    const { name, run } = shape.hole;
    if (holes.get(name) === !run) {
      const message = `${spellHole(shape.hole)} and ${spellHole({ name, run: !run })} cannot share a name`;
      throw new PatternError(message, path, offsetOf(template, forms[0]!, shape));
    }
    holes.set(name, run);
  }
  return { ...template, forms, holes };
}

/** Leaves out readings that the grammar allows and nobody means: `pay($X)` is also the signature of a method. */
export function isMeant(form: Form, all: readonly Form[]): boolean {
  const { category, shapes } = form;
  const first = shapes[0];
  if (!first) return false;
  if (form === all[0]) return true;
  const isExpression = all[0]!.category === 'expression';
  if (shapes.every((shape) => shape.hole && shape.fields.length === 0)) return false;
  switch (category) {
    case 'statement':
      return !isExpression || shapes.length > 1 || first.type !== 'ExpressionStatement';
    case 'class member':
    case 'type member':
      return !(all[0]!.category === 'statement' || isExpression) || shapes.every(isUnlikeStatement);
    case 'object property':
      return !shapes.every(({ node }) => isNode(node, 'Property') && node.shorthand) && !isKeywordMethod(first);
    case 'JSX attribute':
      return shapes.some((shape) => shape.type === 'JSXSpreadAttribute' || childShape(shape, 'value'));
    case 'JSX child':
      return shapes.length === 1 && first.type === 'JSXExpressionContainer' && !isExpression;
    default:
      return true;
  }
}

function isUnlikeStatement(member: Shape): boolean {
  if (member.hole) return true;
  if (member.type === 'MethodDefinition') {
    return childShape(member, 'value')?.type === 'FunctionExpression' && !isKeywordMethod(member);
  }
  const isField = member.type === 'PropertyDefinition' || member.type === 'TSPropertySignature';
  return isField && (childShape(member, 'value') ?? childShape(member, 'typeAnnotation')) !== undefined;
}

/** `if ($C) {}` is a method named `if`, too. */
function isKeywordMethod(member: Shape): boolean {
  const isMethod = member.type === 'MethodDefinition' || (isNode(member.node, 'Property') && member.node.method);
  return isMethod && /^(?:if|while|with|switch|catch|function)$/.test(childShape(member, 'key')?.label ?? '');
}

/** `$A?.b` is to match in `a?.b.c`, where the chain goes on. */
function withoutChain(form: Form): Form {
  const [root] = form.shapes;
  if (root?.type !== 'ChainExpression') return form;
  const inner = childShape(root, 'expression')!;
  inner.parent = undefined;
  return { ...form, shapes: [inner] };
}

const QUALIFIED: readonly NodeType[] = ['MemberExpression', 'TSQualifiedName', 'JSXMemberExpression'];

/** The types of node at which a match of this form can start. */
export function startTypesOf({ shapes }: Form): readonly NodeType[] {
  const first = shapes[0]!;
  if (first.hole && !first.quoted) return NODE_TYPES;
  if (first.imported ?? childShape(first, 'object')?.imported) return ['Identifier', 'JSXIdentifier', ...QUALIFIED];
  if (first.type === 'Identifier') return ['Identifier', 'JSXIdentifier'];
  return shapes.length > 1 ? [first.type, 'ExportNamedDeclaration'] : [first.type];
}
