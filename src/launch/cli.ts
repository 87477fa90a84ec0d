#!/usr/bin/env node
import { launch } from './launch.ts';

/** Loading bytecode has its cost too, so the commands that are run most keep only their own. */
const FREQUENT = ['hook', 'check', 'run'];

const purpose = FREQUENT.find((name) => name === process.argv[2]) ?? 'other';
const { program, cache } = launch(purpose);
void program.runCommandLine().then(() => {
  // The code that explains a stopped commit would have to be loaded for every good one.
  if (cache.isWorthSaving && !(purpose === 'hook' && process.exitCode)) cache.save();
});
