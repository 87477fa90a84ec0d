import type { Origin } from '../modules/export-table.ts';
import type { MissingFile } from '../modules/resolve/resolver.ts';
import type { ModuleRequest, Use } from '../modules/summary.ts';
import type { Range } from '../text/edits.ts';
import type { CheckCode } from './codes.ts';

/** Something that looks wrong in a file. Found in a summary it has no range, and is as yet only a suspicion. */
export type Problem = {
  code: CheckCode;
  path: string;
  /** The name or the specifier concerned, or the parser's message. */
  subject: string;
  range: Range | undefined;
} & Cause;

/** A name that a file takes from another. */
export interface Link {
  request: ModuleRequest;
  use: Use;
  /** Which of the use's names it is, and the module in which that is looked up. */
  index: number;
  module: string;
}

export type Cause =
  /** `formerly` is the file that the specifier meant before the change. */
  | {
      cause: 'no-file';
      request: ModuleRequest;
      missing: MissingFile;
      formerly?: string;
      onDisk?: string;
      otherCase?: string;
    }
  | ({ cause: 'no-name' } & Link)
  | ({ cause: 'no-type'; origin: Origin; wanted: 'type' | 'namespace' } & Link)
  | ({ cause: 'only-a-type'; origin: Origin } & Link)
  | ({ cause: 'exported-as-type'; by: string } & Link)
  | ({ cause: 'two-origins'; origins: readonly Origin[] } & Link)
  | ({ cause: 'assigned-member' } & Link)
  | { cause: 'imported-as-type'; request: ModuleRequest }
  | { cause: 'exported-twice'; first: Range | undefined }
  | { cause: 'lost-declaration' }
  | { cause: 'syntax' | 'redeclared' | 'assigned-import' | 'undeclared-export' | 'type-as-value' };
