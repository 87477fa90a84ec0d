import { holdersIn } from '../edit/import-statements.ts';
import { isNode, type Node } from '../syntax/nodes.ts';
import { holesIn, spellHole } from './holes.ts';
import { type KeyPath, PatternError } from './pattern-error.ts';
import { type Category, type Reading, readingsOf } from './readings.ts';
import { allShapes, childShape, type ImportedName, type Shape, shapesOf, type Vocabulary } from './shape.ts';

/** A pattern or a replacement, read as one category of code. */
export interface Form {
  category: Category;
  reading: Reading;
  /** One, or a run of siblings. */
  shapes: Shape[];
}

/** The text of a pattern or a replacement, compiled. */
export interface Template {
  text: string;
  path: KeyPath;
  /** What the imports at its head name. */
  imports: ImportedName[];
  /** Where the code starts in the text, after those imports. */
  codeStart: number;
  forms: Form[];
}

export function compileTemplate(
  text: string,
  path: KeyPath,
  vocabulary: Vocabulary,
  role: 'pattern' | 'replacement',
  only?: readonly Category[],
): Template {
  const { imports, end } = importsAtHead(text);
  const code = text.slice(end).trim();
  const codeStart = text.length - text.slice(end).trimStart().length;
  const readings = readingsOf(code, only);
  if (!Array.isArray(readings)) {
    throw new PatternError(`The ${role} does not parse: ${readings.message}`, path, codeStart + readings.offset);
  }
  const known = new Map([...vocabulary.imports, ...imports.map((name) => [name.local, name] as const)]);
  const indent = /(?:^|\n)([ \t]*)$/.exec(text.slice(0, codeStart))?.[1] ?? '';
  for (const reading of readings) reading.indent = indent;
  const forms = readings.map((reading) => ({
    category: reading.category,
    reading,
    shapes: shapesOf(reading, reading.nodes, { ...vocabulary, imports: known }),
  }));
  const template = { text, path, imports, codeStart, forms };
  const sound = forms.filter((form) => !misplacedRun(form));
  if (sound.length > 0) return { ...template, forms: sound };
  const run = misplacedRun(forms[0]!)!;
  throw new PatternError(
    `${spellHole(run.hole!)} stands for a run of a list, and there is no list here`,
    path,
    offsetOf(template, forms[0]!, run),
    `Write ${spellHole({ ...run.hole!, run: false })} for one node.`,
  );
}

/** Where a shape is in the text that the user wrote. */
export function offsetOf({ codeStart }: Template, form: Form, shape: Shape): number {
  return codeStart + form.reading.offsetInPattern(shape.start);
}

function misplacedRun({ shapes }: Form): Shape | undefined {
  return allShapes(shapes).find(
    (shape) => shape.hole?.run && !shape.quoted && shape.parent && childShape(shape.parent, shape.key) === shape,
  );
}

const IMPORT = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*(import\b[^'"(;]*?\bfrom\s*(['"]).*?\2[^\S\n]*;?)/y;

/** Imports that have no holes and are followed by other code say what names mean. Any others are code to match. */
export function importsAtHead(text: string): { imports: ImportedName[]; end: number } {
  const imports: ImportedName[] = [];
  const head = new RegExp(IMPORT);
  let end = 0;
  for (let found = head.exec(text); found && holesIn(found[1]!).length === 0; found = head.exec(text)) {
    const readings = readingsOf(found[1]!, ['statement']);
    const statement = Array.isArray(readings) ? readings[0]?.nodes[0] : undefined;
    if (!isNode(statement, 'ImportDeclaration')) break;
    end = head.lastIndex;
    imports.push(...namesImportedBy(statement, end - found[1]!.length));
  }
  const rest = text.slice(end).trim();
  return rest === '' || /^import\s*[^\s(.]/.test(rest) ? { imports: [], end: 0 } : { imports, end };
}

function namesImportedBy(statement: Node & { type: 'ImportDeclaration' }, start: number): ImportedName[] {
  return holdersIn(statement)[0]!.members.map(({ node, item }) => {
    const { imported: name, local, typeOnly } = item!;
    return { specifier: statement.source.value, name, local, typeOnly, offset: start + node.start };
  });
}
