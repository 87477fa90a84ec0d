import { exportItems } from '../../edit/export-items.ts';
import { outline } from '../../modules/summarize.ts';
import { fingerprint } from '../../names/equivalence.ts';
import { definitionOf, isTopLevel, referencesIn } from '../../names/scope.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Binding } from '../../syntax/semantics.ts';
import { Source } from '../../syntax/source.ts';
import { applyEdits } from '../../text/edits.ts';
import { assignedValues } from '../rename/commonjs.ts';

/** What is left of an exported declaration without its layout, the way it is exported, and the names of bindings. */
export interface Shape {
  source: Source;
  fingerprint: string;
  /** The other top-level names that it uses, in order. The fingerprint leaves them out too. */
  uses: string[];
}

/** `former` are names that the declaration may have had. Where it still uses one of them, it means itself. */
export function shapeOfExport(source: Source, name: string, former: readonly string[] = []): Shape | undefined {
  const binding = exportItems(source).find((item) => item.name === name)?.local;
  if (binding) return shapeOfBinding(source, binding, former);
  const values = valuesOf(source, name);
  return values.length > 0
    ? shapeOf(
        source,
        values,
        values.map((value) => asDeclaration(source, value)),
      )
    : undefined;
}

export function shapeOfBinding(source: Source, binding: Binding, former: readonly string[] = []): Shape | undefined {
  const parts = binding.declarations.map((each) => definitionOf(source, each));
  const statements = parts.map((part) => {
    const stale = referencesIn(source, part).filter((use) => !use.binding && former.includes(use.name));
    const edits = stale.map(({ node }) => ({
      start: node.start - part.start,
      end: node.end - part.start,
      text: binding.name,
    }));
    const text = applyEdits(source.textOf(part), edits);
    if (part.type !== 'VariableDeclarator') return text;
    // The names of one destructuring differ by their places in it.
    return `let ${text}; ${part.id.type === 'Identifier' ? '' : binding.name}`;
  });
  return shapeOf(source, parts, statements, binding);
}

/** `statements` are the parts as code that can stand alone. */
function shapeOf(
  source: Source,
  parts: readonly Node[],
  statements: readonly string[],
  own?: Binding,
): Shape | undefined {
  const used = parts.flatMap((part) => referencesIn(source, part)).flatMap((use) => use.binding ?? []);
  const uses = [...new Set(used)].filter((each) => each !== own && isTopLevel(source, each)).map(({ name }) => name);
  // An import declares a name as a value and as a type, and a fingerprint leaves out the names that are declared.
  const lines = [...uses.map((each) => `import ${each} from '';`), ...statements];
  const alone = new Source('declaration', lines.join('\n'), { dialect: source.dialect });
  return alone.problem ? undefined : { source, uses, fingerprint: fingerprint(alone, alone.program) };
}

/** What is exported without being declared: `export default 1`, `exports.a = 1`. */
function valuesOf(source: Source, name: string): Node[] {
  const entry = outline(source).exports.find((each) => each.name === name);
  const statement = entry && nodesAround(source, entry.start).at(-2);
  return statement?.type === 'ExportDefaultDeclaration' ? [statement.declaration] : assignedValues(source, name);
}

function asDeclaration(source: Source, value: Node): string {
  const [holder, text] = [source.parentOf(value), source.textOf(value)];
  return `let $value = ${holder?.type === 'Property' && holder.method ? `{ method${text} }` : `(${text})`};`;
}
