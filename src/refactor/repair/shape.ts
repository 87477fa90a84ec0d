import { exportItems } from '../../edit/export-items.ts';
import { outline } from '../../modules/summarize.ts';
import { fingerprint } from '../../names/equivalence.ts';
import { definitionOf, isTopLevel, referencesIn } from '../../names/scope.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import type { Binding } from '../../syntax/semantics.ts';
import { Source } from '../../syntax/source.ts';
import { assignedValues } from '../rename/commonjs.ts';

/** What is left of an exported declaration without its layout, the way it is exported, and the names of bindings. */
export interface Shape {
  source: Source;
  fingerprint: string;
  /** The other top-level names that it uses, in order. They may have been renamed along with it. */
  uses: string[];
}

export function shapeOfExport(source: Source, name: string): Shape | undefined {
  const binding = exportItems(source).find((item) => item.name === name)?.local;
  const parts = binding ? binding.declarations.map((each) => definitionOf(source, each)) : valuesOf(source, name);
  if (parts.length === 0) return undefined;
  const used = parts.flatMap((part) => referencesIn(source, part)).flatMap((use) => use.binding ?? []);
  const uses = [...new Set(used)]
    .filter((each) => each !== binding && isTopLevel(source, each))
    .map(({ name }) => name);
  // An import declares a name as a value and as a type, and a fingerprint leaves out the names that are declared.
  const lines = [
    ...uses.map((each) => `import ${each} from '';`),
    ...parts.map((part) => standalone(source, part, binding)),
  ];
  const alone = new Source('declaration', lines.join('\n'), { dialect: source.dialect });
  return alone.problem ? undefined : { source, uses, fingerprint: fingerprint(alone, alone.program) };
}

/** `() => low` and `() => high` are not one function, unless `low` has given way to `high`. */
export function isSameShape(old: Shape, now: Shape): boolean {
  const declares = ({ source }: Shape, name: string): boolean => !!source.semantics.rootScope.find(name);
  return (
    old.fingerprint === now.fingerprint &&
    old.uses.every((name, at) => name === now.uses[at] || (!declares(now, name) && !declares(old, now.uses[at]!)))
  );
}

/** What is exported without being declared: `export default 1`, `exports.a = 1`. */
function valuesOf(source: Source, name: string): Node[] {
  const entry = outline(source).exports.find((each) => each.name === name);
  const statement = entry && nodesAround(source, entry.start).at(-2);
  return statement?.type === 'ExportDefaultDeclaration' ? [statement.declaration] : assignedValues(source, name);
}

function standalone(source: Source, part: Node, binding: Binding | undefined): string {
  const text = source.textOf(part);
  if (part.type === 'VariableDeclarator') {
    // The names of one destructuring differ by their places in it.
    const property = part.id.type === 'Identifier' ? '' : ` ${binding!.name};`;
    return `let ${text};${property}`;
  }
  if (isNode(part, 'ClassDeclaration', 'FunctionDeclaration') && !part.id) return `let $value = ${text};`;
  if (binding) return text;
  const holder = source.parentOf(part);
  return `let $value = ${holder?.type === 'Property' && holder.method ? `{ method${text} }` : `(${text})`};`;
}
