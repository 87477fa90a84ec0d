import { type Node, walk } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { applyEdits, type TextEdit } from '../text/edits.ts';
import { presentCaptures, presentMatch, textOfCapture } from './captures.ts';
import { refusePromise } from './conditions.ts';
import type { Match } from './find.ts';
import { spellHole } from './holes.ts';
import { PatternError } from './pattern-error.ts';
import { readingsOf } from './readings.ts';
import { formToReplace, substitutesFor } from './replacement.ts';
import type { Variant } from './rule.ts';
import type { RuleSpec } from './spec.ts';
import { compileTemplate, type Form, importsAtHead } from './template.ts';
import { quote, withArticle } from './wording.ts';

const PATH = ['replace'];
const FORMS_KEPT = 500;
const formsByVariant = new WeakMap<Variant, Map<string, Form | undefined>>();

/** Calls a rule's `replace` function for one match. Nothing if it leaves the match alone. */
export function computeReplacement(
  source: Source,
  match: Match,
  replace: Exclude<RuleSpec['replace'], string | undefined>,
): Form | undefined {
  const returned: unknown = refusePromise(
    replace(presentCaptures(source, match.captures), presentMatch(source, match.nodes)),
    PATH,
  );
  if (returned === undefined || returned === null || returned === false) return undefined;
  const isCapture = typeof returned === 'object' && 'text' in returned;
  if (typeof returned !== 'string' && !isCapture) {
    throw new PatternError(
      `The function for replace must return text or nothing, not ${withArticle(typeof returned)}`,
      PATH,
    );
  }
  if (String(returned) === source.textOf(match)) return undefined;
  const text = withHolesRestored(String(returned), source, match);
  const { variant } = match;
  let forms = formsByVariant.get(variant);
  if (!forms || forms.size > FORMS_KEPT) formsByVariant.set(variant, (forms = new Map()));
  if (!forms.has(text)) forms.set(text, compile(text, variant));
  return forms.get(text);
}

function compile(text: string, { names, holes, form, pattern }: Variant): Form | undefined {
  // The text may hold code of the user's, in which `$A` can be an ordinary name.
  const isHole = ({ name = '', run }: { name: string | undefined; run: boolean }): boolean => holes.get(name) === run;
  try {
    const template = compileTemplate(text, PATH, { ...names, isHole }, 'replacement', substitutesFor(form.category));
    return formToReplace(form, pattern.forms, template);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    if (pattern.forms.length > 1 && Array.isArray(readingsOf(text))) return undefined;
    throw new PatternError(`${error.message}, in ${quote(text)}, which the function for replace returned`, PATH);
  }
}

/**
 * Puts the holes back where a function has pasted in the text of a capture. The capture then keeps its bytes and its
 * nested rewrites, and its side effects are counted, just as with a replacement that is text.
 */
function withHolesRestored(text: string, source: Source, { captures, variant }: Match): string {
  const pasted = [...captures]
    .map(([name, capture]) => ({ name, capture, written: textOfCapture(source, capture) }))
    .filter(({ capture, written }) => written !== '' && !capture.shape.quoted && text.includes(written))
    .sort((a, b) => b.written.length - a.written.length);
  const { end: offset } = importsAtHead(text);
  const readings = pasted.length > 0 && readingsOf(text.slice(offset), substitutesFor(variant.form.category));
  const [reading] = Array.isArray(readings) ? readings : [];
  if (!reading) return text;

  const spans = new Set<string>();
  const span = (type: Node['type'], start: number, length: number): string => `${type} ${start} ${length}`;
  for (const root of reading.nodes) {
    walk(
      root,
      ({ type, start, end }) => void spans.add(span(type, offset + reading.offsetInPattern(start), end - start)),
    );
  }
  const edits: TextEdit[] = [];
  for (const { name, capture, written } of pasted) {
    const { nodes, run } = capture;
    for (let start = text.indexOf(written); start !== -1; start = text.indexOf(written, start + 1)) {
      const end = start + written.length;
      const lengthOf = (node: Node): number => (run ? node.end - node.start : written.length);
      const isWhole = nodes.every((node) =>
        spans.has(span(node.type, start + node.start - nodes[0]!.start, lengthOf(node))),
      );
      const isFree = edits.every((edit) => edit.end <= start || end <= edit.start);
      if (isWhole && isFree) edits.push({ start, end, text: spellHole({ name, run }) });
    }
  }
  const restored = applyEdits(
    text,
    edits.sort((a, b) => a.start - b.start),
  );
  return Array.isArray(readingsOf(restored.slice(offset), [reading.category])) ? restored : text;
}
