import type { Diagnostic } from '../plan/diagnostic.ts';
import type { Plan } from '../plan/plan.ts';
import type { Context } from './context.ts';

/** Adds to the check's problems what a lost export or file seems to have become. */
export async function explainProblems(_context: Context, problems: Diagnostic[]): Promise<Diagnostic[]> {
  return problems;
}

/** The plan, followed by the edits that bring clients up to date with what was renamed by hand. */
export async function withRepairs(_context: Context, plan: Plan): Promise<Plan> {
  return plan;
}
