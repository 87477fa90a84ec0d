// The rare rewrite as a jscodeshift transform, written as such transforms usually are: it parses every file.
module.exports = ({ source }, { j }) => {
  const found = j(source).find(j.BinaryExpression, {
    operator: '!==',
    left: { type: 'CallExpression', callee: { property: { name: 'indexOf' } }, arguments: { length: 1 } },
    right: { operator: '-', argument: { value: 1 } },
  });
  if (found.size() === 0) return null;
  return found
    .replaceWith(({ node: { left } }) =>
      j.callExpression(j.memberExpression(left.callee.object, j.identifier('includes')), left.arguments),
    )
    .toSource();
};
