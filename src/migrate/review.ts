import { hasErrors } from '../plan/diagnostic.ts';
import { joinParts, partsOf } from '../plan/parts.ts';
import type { Plan } from '../plan/plan.ts';
import { type Check, missingLinks } from './dependencies.ts';

/** `file` accepts this offer and the rest of its file, `all` all that remain; `quit` declines them. */
export type Answer = 'yes' | 'no' | 'file' | 'all' | 'quit';

/** Changes that stand or fall together. */
export interface Offer {
  plan: Plan;
  /** Counted in the smallest parts of the whole plan, from 1. */
  position: number;
  total: number;
}

export interface Reviewer {
  ask(offer: Offer): Promise<Answer>;
  /** These changes need one that was declined, so they are not offered. */
  passOver(plan: Plan): void;
}

/** The share of a plan that the reviewer accepts. The caller checks it again as a whole. */
export async function review(plan: Plan, check: Check, reviewer: Reviewer): Promise<Plan> {
  const parts = partsOf(plan, 'edit');
  const [accepted, declined] = [new Set<Plan>(), new Set<Plan>()];
  const only = (some: Iterable<Plan>): Plan => ({ ...joinParts([...some]), diagnostics: plan.diagnostics });
  let acceptsUnasked: (path: string) => boolean = () => false;

  for (const part of parts) {
    if (accepted.has(part) || declined.has(part)) continue;
    const needed = await withNeeds(part, parts, check);
    if (needed.some((other) => declined.has(other))) {
      declined.add(part);
      reviewer.passOver(part);
      continue;
    }
    const offered = needed.filter((other) => !accepted.has(other));
    const { path } = part.changes[0]!;
    const position = accepted.size + declined.size + 1;
    const answer = acceptsUnasked(path)
      ? 'yes'
      : await reviewer.ask({ plan: joinParts(offered), position, total: parts.length });
    if (answer === 'quit') break;
    for (const other of offered) (answer === 'no' ? declined : accepted).add(other);
    if (answer === 'file') acceptsUnasked = (next) => next === path;
    if (answer === 'all') {
      // Only if the rest leans on something declined is it worth going through it part by part.
      const rest = only(parts.filter((other) => !declined.has(other)));
      if (declined.size === 0 || !hasErrors(await check(rest.changes))) return rest;
      acceptsUnasked = () => true;
    }
  }
  return only(accepted);
}

async function withNeeds(part: Plan, all: readonly Plan[], check: Check): Promise<Plan[]> {
  for (let chosen = [part]; ;) {
    const links = await missingLinks(chosen, all, check);
    if (links.length === 0) return chosen;
    chosen = [...new Set([...chosen, ...links.flat()])];
  }
}
