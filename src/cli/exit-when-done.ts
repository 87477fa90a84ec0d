const GRACE_MS = 200;

/** A timer or a socket that a codemod or a config leaves open would hold the process, and with it a commit, for ever. */
export function exitWhenDone(): void {
  const flushed = (stream: NodeJS.WriteStream) => new Promise((resolve) => stream.write('', resolve));
  setTimeout(
    () => Promise.all([process.stdout, process.stderr].map(flushed)).then(() => process.exit()),
    GRACE_MS,
  ).unref();
}
