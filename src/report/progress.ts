import type { Progress } from '../runner/progress.ts';

/** Work that ends sooner than this needs no bar. */
const QUIET_MS = 400;
const REDRAW_MS = 80;
const WIDTH = 24;

/** A bar on standard error, if that is a terminal. It takes itself away when its stage is complete. */
export function progressBar(): Progress | undefined {
  const { stderr } = process;
  if (!stderr.isTTY || process.env['TERM'] === 'dumb') return undefined;
  let due = performance.now() + QUIET_MS;
  let shown = false;
  return (stage, done, total) => {
    if (done >= total) {
      if (shown) stderr.write('\r\u001b[K');
      shown = false;
    } else if (performance.now() >= due) {
      const bar = '█'.repeat(Math.floor((done / total) * WIDTH)).padEnd(WIDTH, '░');
      stderr.write(`\r\u001b[K${`${bar} ${stage} ${done}/${total}`.slice(0, (stderr.columns || 80) - 1)}`);
      [shown, due] = [true, performance.now() + REDRAW_MS];
    }
  };
}
