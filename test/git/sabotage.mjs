// Counts the calls with which a process changes the disk or starts git, from the moment it asks for the write lock, and
// does harm at one of them. Load it with `node --import` and SABOTAGE=<harm>:<step>, or call `sabotage` in a test.
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const CALLS = [
  ...['accessSync', 'fsync', 'mkdirSync', 'renameSync', 'rmSync', 'unlinkSync', 'writeFileSync'].map((name) => [
    fs,
    name,
  ]),
  [childProcess, 'spawn'],
];

/** Gives a function that ends the sabotage, and says whether it came to the step. */
export function sabotage(step, harm) {
  let [count, depth] = [-1, 0];
  const restorers = CALLS.map(([module, name]) => {
    const original = module[name];
    module[name] = (...args) => {
      if (depth === 0 && (count >= 0 || String(args[0]).endsWith('writers')) && ++count >= step)
        harm(name, args, count === step);
      depth++;
      try {
        return original(...args);
      } finally {
        depth--;
      }
    };
    return () => (module[name] = original);
  });
  syncBuiltinESMExports();
  return () => {
    for (const restore of restorers) restore();
    syncBuiltinESMExports();
    return count >= step;
  };
}

const [signal, step] = process.env.SABOTAGE?.split(':') ?? [];
if (signal) {
  sabotage(Number(step), (_name, _args, isFirst) => {
    if (!isFirst) return;
    fs.writeSync(2, 'sabotaged\n');
    process.kill(process.pid, signal);
  });
}
