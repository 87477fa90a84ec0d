import type { AnyCodemod } from '../codemod/codemod.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Session, SessionOptions } from './session.ts';
import type { TransformOptions, TransformResult } from './transform-text.ts';

// Every codemod imports the library, so what only these two need is loaded when they are called.

/**
 * Applies a codemod to one text, in memory. The codemod is an object, a built-in's name or a path.
 *
 * @example
 * const { text } = await transformSource('pay(1);', { name: 'charge', rules: [{ match: 'pay($X)', replace: 'charge($X)' }] });
 * // charge(1);
 */
export async function transformSource(
  text: string,
  codemod: AnyCodemod | string,
  options: TransformOptions = {},
): Promise<TransformResult> {
  if (typeof text !== 'string') throw new RegraftError(`\`transformSource\` takes a string, but got ${typeof text}.`);
  return (await import('./transform-text.ts')).transformText(text, codemod, options);
}

/**
 * Opens a repository's work tree for codemods and refactorings that build on each other in memory.
 *
 * @example
 * const session = await openSession({ cwd: 'shop' });
 * await session.apply('node-protocol');
 * await session.refactor({ rename: 'src/money.ts#fee', to: 'toll' });
 * const { written, diagnostics } = await session.write();
 */
export async function openSession(options: SessionOptions = {}): Promise<Session> {
  if (typeof options !== 'object') throw new RegraftError("`openSession` takes options, as in `{ cwd: 'shop' }`.");
  return (await import('./session.ts')).startSession(options);
}
