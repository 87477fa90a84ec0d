import { launch } from './launch.ts';

const { program, cache } = launch('worker');
void program.runWorker(cache);
