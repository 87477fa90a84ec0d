/**
 * A command cannot go on: wrong usage, a bad config or codemod, or a failure of git or the disk. The message names
 * the file and the cause. The command line prints it without a stack trace and exits 2.
 */
export class RegraftError extends Error {
  override readonly name: string = 'RegraftError';
  /** What to do next. */
  readonly hint: string | undefined;

  constructor(message: string, hint?: string) {
    super(message);
    this.hint = hint;
  }
}

/** The message of whatever was thrown, which need not be an Error. */
export function messageOf(thrown: unknown): string {
  if (typeof thrown !== 'object' || thrown === null) return String(thrown);
  return 'message' in thrown ? String(thrown.message) : process.getBuiltinModule('node:util').inspect(thrown);
}
