#!/usr/bin/env node
import { launch } from './launch.ts';

/** Loading bytecode has its cost too, so the commands that are run most keep only their own. */
const FREQUENT = ['hook', 'check', 'run', 'rename'];

const { program, cache } = launch(FREQUENT.find((name) => name === process.argv[2]) ?? 'other');
void program.runCommandLine().then(() => cache.isWorthSaving && cache.save());
