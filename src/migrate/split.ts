import { posix } from 'node:path';
import { hasErrors } from '../plan/diagnostic.ts';
import { DisjointSets } from '../plan/disjoint-sets.ts';
import { groupBy } from '../plan/group-by.ts';
import { joinParts, partsOf } from '../plan/parts.ts';
import type { Plan } from '../plan/plan.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import { readCodeowners } from './codeowners.ts';
import { type Check, missingLinks } from './dependencies.ts';

/** A number is the most files in a batch. */
export type SplitBy = 'codeowners' | 'package' | number;

/** A share of a plan that can land alone. */
export interface Batch {
  /** Its owners, its packages, or `part 2 of 5`. */
  label: string;
  plan: Plan;
}

interface Group {
  label: string;
  parts: Plan[];
}

/**
 * Splits a plan that passes the check into batches that each pass it alone. Files that must change together go to one
 * batch, even past the number asked for; if they have different owners or packages, that batch is labelled with all.
 */
export async function splitPlan(plan: Plan, by: SplitBy, snapshot: Snapshot, check: Check): Promise<Batch[]> {
  const parts = partsOf(plan, 'file');
  const numbers = new Map(parts.map((part, index) => [part, index]));
  const arrange = typeof by === 'number' ? byCount(by) : byLabel(labeller(by, snapshot));
  const linked = new DisjointSets<Plan>();
  const settled = new Set<string>();
  for (;;) {
    const groups = arrange(linked.setsOf(parts));
    let learned = false;
    for (const group of groups) {
      const key = group.parts.map((part) => numbers.get(part)).join();
      if (settled.has(key)) continue;
      const links = await missingLinks(group.parts, parts, check);
      if (links.length === 0) settled.add(key);
      else learned = true;
      for (const link of links) linked.merge(link);
    }
    if (!learned) return groups.map((group) => ({ label: group.label, plan: joinParts(group.parts) }));
  }
}

/** Batches that pass alone can still fail one after another. One that does is joined to the next. */
export async function inSequence(batches: readonly Batch[], check: Check): Promise<Batch[]> {
  const sequence: Batch[] = [];
  let held: Batch | undefined;
  for (const next of batches) {
    const batch: Batch = held
      ? { label: `${held.label}; ${next.label}`, plan: joinParts([held.plan, next.plan]) }
      : next;
    const earlier = sequence.flatMap(({ plan }) => plan.changes);
    held =
      next !== batches.at(-1) && earlier.length > 0 && hasErrors(await check(batch.plan.changes, earlier))
        ? batch
        : undefined;
    if (!held) sequence.push(batch);
  }
  return sequence;
}

function byCount(most: number): (units: Plan[][]) => Group[] {
  return (units) => {
    const groups: Plan[][] = [];
    let room = 0;
    for (const unit of units) {
      const files = unit.reduce((sum, { changes }) => sum + changes.length, 0);
      if (files > room) {
        groups.push([]);
        room = most;
      }
      for (const part of unit) groups.at(-1)!.push(part);
      room -= files;
    }
    return groups.map((parts, index) => ({ label: `part ${index + 1} of ${groups.length}`, parts }));
  };
}

function byLabel(labelsOf: (path: string) => string[]): (units: Plan[][]) => Group[] {
  const known = new Map<string, string[]>();
  const labelOf = (unit: Plan[]): string => {
    const paths = unit.flatMap(({ changes }) => changes.map(({ path }) => path));
    for (const path of paths) if (!known.has(path)) known.set(path, labelsOf(path));
    return [...new Set(paths.flatMap((path) => known.get(path)!))].sort().join(', ') || 'no owner';
  };
  return (units) =>
    [...groupBy(units, labelOf)]
      .map(([label, same]) => ({ label, parts: same.flat() }))
      .sort((a, b) => (a.label < b.label ? -1 : 1));
}

function labeller(by: 'codeowners' | 'package', snapshot: Snapshot): (path: string) => string[] {
  if (by === 'codeowners') return readCodeowners(snapshot);
  return (path) => {
    let folder = posix.dirname(path);
    while (folder !== '.' && !isPackage(folder, snapshot)) folder = posix.dirname(folder);
    return [folder === '.' ? 'root' : folder];
  };
}

function isPackage(folder: string, snapshot: Snapshot): boolean {
  const manifest = snapshot.read(`${folder}/package.json`)?.toString();
  // A package.json that only sets the kind of module for a folder makes no package.
  return manifest !== undefined && !/^\s*\{\s*"type"\s*:\s*"\w+"\s*\}\s*$/.test(manifest);
}
