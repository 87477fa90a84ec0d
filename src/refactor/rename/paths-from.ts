import { followBinding } from '../../modules/read/follow.ts';
import { startReading } from '../../modules/read/reading.ts';
import type { LocatedUse } from '../../modules/summary.ts';
import { isTopLevel } from '../../names/scope.ts';
import type { Binding } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { jsDocUses } from '../implicit-uses/jsdoc-uses.ts';
import { markupUses } from '../implicit-uses/markup-uses.ts';

const MEMBER = /\s*\??\.\s*([\p{ID_Start}$_][\p{ID_Continue}$]*)|\[('[^'\\]*'|"[^"\\]*")\]/duy;

/** The members that code takes from a binding, read as those of an imported namespace are. */
export function pathsInCode(source: Source, binding: Binding): LocatedUse[] {
  const uses: LocatedUse[] = [];
  followBinding(startReading(source, true), binding.id, { uses, names: [], ranges: [], bound: 0, unpacked: 0 });
  return uses;
}

/** The same for what the parser does not read: a component's markup, and JSDoc types. */
export function pathsInText(source: Source, binding: Binding): LocatedUse[] {
  const inMarkup = isTopLevel(source, binding) ? markupUses(source, binding.name) : [];
  return [
    ...inMarkup.map((use) => (use.form === 'unsure' ? wholeUse(use, 'value') : pathAfter(source, use, 'value'))),
    ...jsDocUses(source, binding).map((range) => pathAfter(source, range, 'type')),
  ];
}

function wholeUse({ start, end }: Range, usage: LocatedUse['usage']): LocatedUse {
  return { start, end, usage, bound: 0, names: [], ranges: [] };
}

/** Reads `.a.b` after a name. */
export function pathAfter({ text }: Source, head: Range, usage: LocatedUse['usage']): LocatedUse {
  const [names, ranges]: [string[], Range[]] = [[], []];
  MEMBER.lastIndex = head.end;
  for (let member = MEMBER.exec(text); member; member = MEMBER.exec(text)) {
    const [start, end] = member.indices![1] ?? member.indices![2]!;
    names.push(member[1] ?? member[2]!.slice(1, -1));
    ranges.push({ start, end });
  }
  return { ...wholeUse(head, usage), names, ranges };
}
