import {
  code,
  type Codemod,
  defineCodemod,
  type File,
  isNode,
  type Node,
  type Project,
  withoutParentheses,
} from 'regraft';

/** How the result of `indexOf` is compared, and whether that asks if the item is there. */
const COMPARISONS = new Map([
  ...['_ !== -1', '_ != -1', '_ > -1', '_ >= 0', '-1 !== _', '-1 != _', '-1 < _', '0 <= _'].map(
    (form) => [form, true] as const,
  ),
  ...['_ === -1', '_ == -1', '_ < 0', '-1 === _', '-1 == _', '0 > _'].map((form) => [form, false] as const),
]);
const HAS_INCLUDES = /^(?:(?:Readonly|\w+\d+(?:Clamped)?)?Array|String|Buffer)$/;

const codemod: Codemod = defineCodemod({
  name: 'prefer-includes',
  description: 'Writes `a.includes(b)` for a comparison of `a.indexOf(b)` with -1.',
  transform(file, project) {
    if (!file.source.includes('indexOf') || lacksIncludes(file, project)) return;
    for (const {
      node: call,
      captures: { LIST, ITEM },
    } of file.match('$LIST.indexOf($ITEM)')) {
      const test = file.ancestors(call).find(({ type }) => type !== 'ParenthesizedExpression');
      if (test?.type !== 'BinaryExpression') continue;
      const side = (node: Node): string =>
        withoutParentheses(node) === call ? '_' : file.text(withoutParentheses(node));
      const present = COMPARISONS.get(`${side(test.left)} ${test.operator} ${side(test.right)}`);
      if (present === undefined || isFoundOtherwise(file, ITEM) || isOtherKind(file, LIST)) continue;
      if (holdsOddItem(file, LIST) || isPolyfill(file, call)) continue;
      const included = code`${LIST}.includes(${ITEM})`;
      file.report(test, 'Use `includes`.', { fix: () => file.replace(test, present ? included : code`!${included}`) });
    }
  },
  examples: [
    { before: 'a.indexOf(b) !== -1 && c.indexOf(d) < 0;', after: 'a.includes(b) && !c.includes(d);' },
    { name: '`includes` finds NaN and holes', before: 'a.indexOf(NaN) !== -1 || a.indexOf(undefined) >= 0;' },
    { name: 'a list with NaN', before: '[0, NaN].indexOf(a) >= 0;' },
    {
      name: 'a polyfill',
      before: 'String.prototype.includes = function (a) { return String(this).indexOf(a) >= 0; };',
    },
    {
      name: 'not an array or a string',
      before: 'const a = new Ring();\nconst f = (b: Ring) => a.indexOf(1) >= 0 && b.indexOf(1) >= 0;',
    },
  ],
});
export default codemod;

/** The compiler would not know the method. */
function lacksIncludes(file: File, project: Project): boolean {
  if (!file.isTypeScript) return false;
  const { lib, target } = project.compilerOptions(file.path);
  const levels = [lib ?? target ?? 'esnext'].flat().map(String);
  return !levels.some((level) => /^es(?:7|next|20(?!15))/i.test(level));
}

/** `includes` finds `NaN`, takes a hole for `undefined`, and throws on a regular expression. */
function isFoundOtherwise(file: File, item: Node): boolean {
  const value = declaredAs(file, item).value;
  const isRegExp = value.type === 'Literal' && 'regex' in value;
  return (
    isRegExp || value.type === 'SpreadElement' || /^(?:(?:Number\.)?NaN|undefined|void\b.*)$/.test(file.text(value))
  );
}

function holdsOddItem(file: File, list: Node): boolean {
  const { value } = declaredAs(file, list);
  return (
    value.type === 'ArrayExpression' &&
    value.elements.some((item) => !item || /^(?:Number\.)?NaN$/.test(file.text(item)))
  );
}

/** `includes` would call itself. */
function isPolyfill(file: File, call: Node): boolean {
  return file.ancestors(call).some((node) => {
    if (node.type === 'AssignmentExpression') return file.text(node.left).endsWith('.prototype.includes');
    return node.type === 'CallExpression' && node.arguments.some((part) => /^(['"])includes\1$/.test(file.text(part)));
  });
}

/** Whether the file shows that the receiver has an `indexOf` of its own making. */
function isOtherKind(file: File, list: Node): boolean {
  const { value, type } = declaredAs(file, list);
  if (type?.type === 'TSTypeReference') return !HAS_INCLUDES.test(file.text(type.typeName));
  if (type?.type === 'TSTypeLiteral') return true;
  if (value.type === 'NewExpression') return !HAS_INCLUDES.test(file.text(value.callee));
  return isNode(value, 'ThisExpression', 'Super', 'ObjectExpression', 'ImportNamespaceSpecifier');
}

/** The initial value and the written type of a variable or of a field of `this`; otherwise the expression itself. */
function declaredAs(file: File, expression: Node): { value: Node; type?: Node | undefined } {
  const node = withoutParentheses(expression);
  if (node.type === 'MemberExpression' && node.object.type === 'ThisExpression' && !node.computed) {
    const field = file
      .closest(node, 'ClassBody')
      ?.body.find(
        (member) => member.type === 'PropertyDefinition' && file.text(member.key) === file.text(node.property),
      );
    if (field?.type === 'PropertyDefinition')
      return { value: field.value ?? node, type: field.typeAnnotation?.typeAnnotation };
  }
  const binding = node.type === 'Identifier' ? file.names.bindingOf(node) : undefined;
  const [identifier, definition] = [binding?.identifiers[0], binding?.definitions[0]];
  if (identifier?.type !== 'Identifier' || !definition) return { value: node };
  const initial =
    definition.type === 'VariableDeclarator' && definition.id === identifier ? definition.init : undefined;
  return { value: initial ?? definition, type: identifier.typeAnnotation?.typeAnnotation };
}
