import type { Code } from '../edit/code.ts';
import { isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import type { Capture } from './captures.ts';
import { bareParameter, type Insertion } from './extras.ts';
import { textWithin } from './filling.ts';
import { interpolate } from './holes.ts';
import { isStatementType } from './kinds.ts';
import { childShape, childShapes, type ImportedName, type Shape } from './shape.ts';
import { traitOf } from './traits.ts';

/** What was decided for the shapes of a replacement that are written out at one match. */
interface Ingredients {
  source: Source;
  captures: ReadonlyMap<string, Capture>;
  /** For holes, and for shapes that reuse a node of the match. */
  given: ReadonlyMap<Shape, Code>;
  renames: ReadonlyMap<Shape, string>;
  insertions: ReadonlyMap<Shape, readonly Insertion[]>;
  nameOf(imported: ImportedName, shape: Shape): string;
}

/** The code for a stretch of a replacement's text, in which `shapes` are the outermost shapes. */
export function newCode(shapes: readonly Shape[], range: Range, ingredients: Ingredients): Code {
  const { source, captures, given, renames, insertions, nameOf } = ingredients;
  const { reading } = shapes[0]!;
  const { text } = reading;
  const lineStart = text.lastIndexOf('\n', range.start) + 1;
  const indent = lineStart <= reading.range.start ? (reading.indent ?? '') : /[ \t]*/y.exec(text.slice(lineStart))![0];

  function literally(start: number, end: number, token?: Shape): string {
    const written = text.slice(start, end);
    const flush = token?.type === 'TemplateElement' ? written : written.replaceAll(`\n${indent}`, '\n');
    return interpolate(flush, (name) =>
      captures.has(name) ? textWithin(source, captures.get(name)!, token) : undefined,
    );
  }

  function spliced({ start, end }: Range, pieces: (Range & { code: Code })[], token?: Shape): Code[] {
    const code: Code[] = [];
    for (const piece of pieces.sort((a, b) => a.start - b.start || a.end - b.end)) {
      code.push(literally(start, piece.start, token), piece.code);
      start = piece.end;
    }
    return [...code, literally(start, end, token)];
  }

  const pieceOf = (shape: Shape): Range & { code: Code } => ({
    start: shape.start,
    end: shape.end,
    code: write(shape),
  });

  function write(shape: Shape): Code {
    const { node, imported } = shape;
    const added = (insertions.get(shape) ?? []).map(({ at, code }) => ({ start: at, end: at, code }));
    const name = given.get(shape) ?? renames.get(shape) ?? (imported && nameOf(imported, shape));
    if (given.has(shape) && (!shape.hole || shape.fields.length + shape.traits.length === 0)) return name!;
    const children = childShapes(shape);
    const [first, second] = children;
    // `$S;` holds a whole statement, which has its own semicolon.
    if (node.type === 'ExpressionStatement' && holdsStatement(given.get(first!))) return given.get(first!)!;
    if (first && second && first.start === second.start) return writeShorthand(shape, first, second);

    const pieces = [...added, ...children.map(pieceOf)];
    if (name !== undefined)
      pieces.push({ start: shape.start, end: shape.start + spellingOf(shape).length, code: name });
    if (node.type === 'JSXElement' && node.closingElement) {
      const { start, end } = node.closingElement.name;
      pieces.push({ start, end, code: write(childShape(first!, 'name')!) });
    }
    const bare = bareParameter(shape);
    if (bare && (added.length > 0 || insertions.has(bare) || !isPlainName(bare, given.get(bare)))) {
      const piece = pieces.find(({ start, end }) => start === bare.start && end === bare.end)!;
      piece.code = ['(', piece.code, ')'];
    }
    return spliced(shape, pieces, children.length === 0 ? shape : undefined);
  }

  /** `{ a }` and `import { a }` have one word for two names, of which only one may change. */
  function writeShorthand(shape: Shape, outer: Shape, inner: Shape): Code {
    const [key, value] = shape.type === 'ExportSpecifier' ? [inner, outer] : [outer, inner];
    const [word, code] = [spellingOf(key), write(value)];
    const head = text.slice(shape.start, key.start);
    const variable = childShape(value, 'left') ?? value;
    const isRenamed = !variable.hole && [write(variable)].flat(2).join('') !== word;
    if (!isRenamed) return [head, code];
    if (shape.type === 'ExportSpecifier') return [head, code, ` as ${word}`];
    return [head, word, shape.type === 'Property' ? ': ' : ' as ', code];
  }

  return spliced(range, shapes.map(pieceOf));
}

function spellingOf({ node }: Shape): string {
  return 'name' in node && typeof node.name === 'string' ? node.name : '';
}

function nodesIn(code: Code | undefined): readonly Node[] {
  return typeof code === 'object' && 'nodes' in code ? code.nodes : [];
}

function holdsStatement(code: Code | undefined): boolean {
  return nodesIn(code).some(({ type }) => isStatementType(type));
}

function isPlainName(parameter: Shape, code: Code | undefined): boolean {
  if (!parameter.hole || typeof code === 'string') return true;
  const [node, other] = nodesIn(code);
  return !other && isNode(node, 'Identifier') && !node.typeAnnotation && !traitOf(node, 'optional');
}
