// The entry of the bundle. A module is not evaluated until something imports it.

export async function runCommandLine(): Promise<void> {
  await (await import('../cli/main.ts')).main();
}

export async function runWorker(saveBytecode: (() => void) | undefined): Promise<void> {
  (await import('../runner/worker.ts')).serve(saveBytecode);
}
