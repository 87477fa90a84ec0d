import type { SourceFile } from 'yuku';

export { BindingFlags } from 'yuku';
export { isIdentifierName, isValidIdentifier } from 'yuku/utils';

// These are the parser's own objects. They are for regraft's inside only: the public API wraps them.
export type { Binding, Export as ExportRecord, Import as ImportRecord, Reference, Scope, Space } from 'yuku';

/**
 * The scopes, bindings and references of a file. Reading them builds only the nodes that are asked for, so
 * `imports` and `exports` are about three times cheaper than the tree. `parentOf` builds no more than the parent.
 */
export type Semantics = Pick<
  SourceFile,
  | 'scopes'
  | 'rootScope'
  | 'bindings'
  | 'references'
  | 'imports'
  | 'exports'
  | 'moduleFlags'
  | 'bindingOf'
  | 'referenceOf'
  | 'scopeOf'
  | 'parentOf'
>;
