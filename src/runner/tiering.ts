// V8 sends every warm function to its optimizing compiler, on spare cores. A large job leaves no core spare and has
// thousands of warm functions, each in every thread, so a third of its time would go to compiling.

/** By V8's major version: the flag that says how hot a function must be, and its default. Others are left as they are. */
const THRESHOLDS: Readonly<Record<string, [flag: string, usual: number]>> = {
  '11.3': ['--interrupt-budget', 67_584],
};
const PATIENCE = 25;

/** Has only the hottest functions optimized, in all threads. Gives a function that puts the usual threshold back. */
export function optimizeSparingly(): () => void {
  const [flag, usual] = THRESHOLDS[process.versions.v8.split('.', 2).join('.')] ?? [];
  if (!flag || !usual) return () => {};
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString(`${flag}=${usual * PATIENCE}`);
  return () => setFlagsFromString(`${flag}=${usual}`);
}
