import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { ImportedName } from './shape.ts';

export type GraphAccess = () => unknown;

export class Origins {
  static of(_source: Source, _graph: GraphAccess | undefined): Origins {
    return new Origins();
  }

  refersTo(_node: Node, _folder: string, _imported: ImportedName, _member?: string): boolean {
    throw new Error('Imports in patterns are not supported yet');
  }
}
