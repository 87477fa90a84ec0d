// V8 sends every warm function to its optimizing compiler, on spare cores. A large job leaves no core spare and has
// thousands of warm functions, each in every thread, so a third of its time would go to compiling.

/** By V8's major version: the flag that says how hot a function must be, and its default. Others are left as they are. */
const THRESHOLDS: Readonly<Record<string, [flag: string, usual: number]>> = {
  '11.3': ['--interrupt-budget', 67_584],
};
const PATIENCE = 25;

/** The places in the state that all threads share, as they share V8's flags. */
const [WANTED, HOLDS, RAISED] = [0, 1, 2] as const;

/** Has only the hottest functions optimized, in all threads. */
export class Tiering {
  readonly state: Int32Array;

  constructor(state: Int32Array = new Int32Array(new SharedArrayBuffer(12))) {
    this.state = state;
  }

  beSparing(isWanted: boolean): void {
    if (Atomics.exchange(this.state, WANTED, Number(isWanted)) !== Number(isWanted)) this.#apply();
  }

  /** Cached bytecode, Node's own too, is good only under the usual flags. A thread holds them while it loads or saves any. */
  hold(): void {
    Atomics.add(this.state, HOLDS, 1);
    this.#apply();
  }

  release(): void {
    Atomics.sub(this.state, HOLDS, 1);
    this.#apply();
  }

  #apply(): void {
    const [flag, usual] = THRESHOLDS[process.versions.v8.split('.', 2).join('.')] ?? [];
    const isRaised = Atomics.load(this.state, WANTED) === 1 && Atomics.load(this.state, HOLDS) === 0;
    if (!flag || !usual) return;
    // It is loaded at the first call, while Node's own bytecode is still good.
    const { setFlagsFromString } = process.getBuiltinModule('node:v8');
    if (Atomics.exchange(this.state, RAISED, Number(isRaised)) === Number(isRaised)) return;
    setFlagsFromString(`${flag}=${isRaised ? usual * PATIENCE : usual}`);
  }
}
