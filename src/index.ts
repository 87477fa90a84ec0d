export type { Binding, BindingKind, Use } from './api/binding.ts';
export type { Match } from './api/captures.ts';
export { code, type Code, type Template } from './api/code.ts';
export type { File } from './api/file.ts';
export type { MatchOptions, Point } from './api/finding.ts';
export type { ExportedName } from './api/exporting.ts';
export type { Import } from './api/importing.ts';
export type { Space } from './api/naming.ts';
export type { Export } from './api/modules.ts';
export {
  type Extent,
  type FunctionNode,
  isFunction,
  isNode,
  mayHaveSideEffects,
  withoutParentheses,
} from './api/nodes.ts';
export type { Project } from './api/project.ts';
export type { Script } from './api/script.ts';
export type { Signature } from './api/types/signature.ts';
export type { Strategy, Visitor } from './api/visiting.ts';
export type { Diagnostic, Place, Related, Severity } from './plan/diagnostic.ts';
export type { FileChange, Plan, PlannedEdit, Rewrite } from './plan/plan.ts';
export { RegraftError } from './plan/regraft-error.ts';
export type { Comment, Node, NodeOfType, NodeType } from './syntax/nodes.ts';
export { type Codemod, defineCodemod, type Example } from './codemod/codemod.ts';
export { type Config, defineConfig } from './codemod/config.ts';
export { openSession, transformSource } from './library/entry-points.ts';
export type { Applied, Session, SessionOptions } from './library/session.ts';
export type { TransformOptions, TransformResult } from './library/transform-text.ts';
export type { Captured, Captures, Condition, Matched, RuleSpec as Rule } from './pattern/spec.ts';
export type { Step } from './refactor/steps.ts';
export { refactor, type Refactorings } from './refactor/script-functions.ts';
