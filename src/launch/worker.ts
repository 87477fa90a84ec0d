import { launch } from './launch.ts';

const { program, saveBytecode } = launch('worker');
void program.runWorker(saveBytecode);
