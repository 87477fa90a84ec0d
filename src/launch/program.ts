// The entry of the bundle. A module is not evaluated until something imports it.
import type { Bytecode } from '../runner/worker.ts';

export async function runCommandLine(): Promise<void> {
  await (await import('../cli/main.ts')).main();
}

export async function runWorker(bytecode: Bytecode): Promise<void> {
  (await import('../runner/worker.ts')).serve(bytecode);
}
