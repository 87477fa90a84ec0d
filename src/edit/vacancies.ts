import type { Slot } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { at } from '../text/ranges.ts';
import { absentChild } from './absent-child.ts';
import { emptyList } from './empty-list.ts';
import { closing, type Part, type Splice, splice, text } from './fragment.ts';
import { isList, type Position } from './goals.ts';
import { type Entry, tagsOf } from './list.ts';
import type { Style } from './style.ts';

export function fillVacancy(
  source: Source,
  style: Style,
  position: Position,
  entries: readonly Entry[],
): Splice | undefined {
  const vacancy = isList(position) ? emptyList(source, style, position, entries) : absentChild(source, position);
  if (!vacancy) return undefined;
  const { before, after, joiner = ', ', order = closing(position.parent) } = vacancy;
  const tags = tagsOf(entries);
  const isMarkup = position.key === 'children';
  const slot: Slot = { ...position, index: isList(position) ? 0 : undefined };
  const parts = entries.flatMap(({ fragment, operation }, index): Part[] => [
    { kind: 'text', text: index === 0 ? before : joiner, tags: operation.tags, isMarkup },
    { kind: 'seam', fragment, slot: slotWithin(slot), range: at(vacancy.start), tags: operation.tags },
  ]);
  return splice(vacancy, [...parts, text(after, tags)], order);
}

/** A type that is given for `returnType` or `typeArguments` stands inside a node that is not there yet. */
function slotWithin(slot: Slot): Slot | undefined {
  return /^(?:returnType|typeAnnotation|(?:superT|t)ypeArguments|typeParameters)$/.test(slot.key) ? undefined : slot;
}

export function hasVacancy(source: Source, position: Position): boolean {
  return isList(position) || absentChild(source, position) !== undefined;
}
