import { launch } from './launch.ts';

// A large job changes one of V8's flags before it starts its workers, and bytecode holds only under the same flags.
const { program, saveBytecode } = launch(`worker-${process.getBuiltinModule('node:v8').cachedDataVersionTag()}`);
void program.runWorker(saveBytecode);
