export type { Diagnostic, Place, Related, Severity } from './plan/diagnostic.ts';
export type { FileChange, Plan, PlannedEdit, Rewrite } from './plan/plan.ts';
export { RegraftError } from './plan/regraft-error.ts';
export type { Comment, Node, NodeOfType, NodeType } from './syntax/nodes.ts';
