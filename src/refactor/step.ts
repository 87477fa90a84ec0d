// The key that names a refactoring holds its target: `file#name`, `file#outer.inner`, `file:line:column`, or a stretch
// such as `file:3:9-3:14` or `file:3-5`.

export interface RenameStep {
  rename: string;
  to: string;
  /** Goes ahead in spite of uses that cannot be followed. */
  force?: boolean | undefined;
  /** Leaves a deprecated export under the old name. */
  keepAlias?: boolean | undefined;
}

export interface MoveStep {
  /** A declaration, or the path of a file or a folder. */
  move: string;
  to: string;
  /** Goes ahead in spite of uses that cannot be followed. */
  force?: boolean | undefined;
}

export interface QualifyStep extends Forceable {
  qualify: string;
  /** The name of the namespace. */
  as?: string | undefined;
}

export interface UnqualifyStep extends Forceable {
  unqualify: string;
}

export interface ExportStep extends Forceable {
  export: string;
  /** The name to export it under, if not its own. */
  as?: string | undefined;
}

export interface UnexportStep {
  unexport: string;
  /** Goes ahead in spite of uses that cannot be followed. */
  force?: boolean | undefined;
}

interface Forceable {
  /** Goes ahead in spite of what cannot be known: a use that cannot be followed, or a doubt about types. */
  force?: boolean | undefined;
}

export interface AddParamStep extends Forceable {
  'add-param': string;
  /** The name, or the whole parameter: `rate`, `rate?: number`, `rate = 1`. */
  name: string;
  /** The code that existing calls pass. Its names mean what they mean next to the function. */
  value?: string | undefined;
  type?: string | undefined;
  default?: string | undefined;
  /** From 1. By default it comes last, but before a rest parameter. */
  position?: number | undefined;
}

export interface RemoveParamStep extends Forceable {
  /** The function, or the parameter itself. */
  'remove-param': string;
  /** A name, or a position from 1. */
  name?: string | number | undefined;
}

export interface ReorderParamsStep extends Forceable {
  'reorder-params': string;
  /** The parameters in their new order: names, or their present positions from 1. */
  order: readonly (string | number)[];
}

export interface LiftStep extends Forceable {
  lift: string;
  /** To the top level, instead of out of one function. */
  top?: boolean | undefined;
}

export interface DemoteStep extends Forceable {
  demote: string;
}

export interface DuplicateStep extends Forceable {
  duplicate: string;
  /** The name of the copy. */
  to: string;
}

export interface DeleteStep extends Forceable {
  delete: string;
}

export interface ExtractStep extends Forceable {
  extract: string;
  name: string;
  /** By default an expression becomes a constant, and statements a function. */
  as?: 'constant' | 'function' | undefined;
}

export interface InlineStep extends Forceable {
  inline: string;
  /** Keeps the declaration. */
  keep?: boolean | undefined;
}

export interface IfToSwitchStep {
  'if-to-switch': string;
}

/** Each refactoring's step, by its name. */
export interface Steps {
  rename: RenameStep;
  move: MoveStep;
  qualify: QualifyStep;
  unqualify: UnqualifyStep;
  export: ExportStep;
  unexport: UnexportStep;
  'add-param': AddParamStep;
  'remove-param': RemoveParamStep;
  'reorder-params': ReorderParamsStep;
  lift: LiftStep;
  demote: DemoteStep;
  duplicate: DuplicateStep;
  delete: DeleteStep;
  extract: ExtractStep;
  inline: InlineStep;
  'if-to-switch': IfToSwitchStep;
}

/** One refactoring with its arguments, as it is written under `steps`. */
export type Step = Steps[keyof Steps];
