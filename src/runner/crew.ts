import { availableParallelism } from 'node:os';
import type { StationSetup } from './station-setup.ts';
import type { Thread } from './thread.ts';
import { Tiering } from './tiering.ts';

/** The worker threads of one pool. They can boot before it is known which files they will work on. */
export class Crew {
  readonly threads: Thread[] = [];
  readonly tiering: Tiering = new Tiering();
  readonly #setup: StationSetup;
  #jobs: number | undefined;

  constructor(setup: StationSetup, jobs: number | undefined) {
    this.#setup = setup;
    this.#jobs = jobs;
  }

  /** How many files may be worked on at once. */
  get jobs(): number {
    return (this.#jobs ??= availableParallelism());
  }

  /** Starts threads until there are so many. */
  async growTo(size: number): Promise<void> {
    const { Thread } = await import('./thread.ts');
    while (this.threads.length < size) this.threads.push(new Thread(this.#setup, this.tiering));
  }

  dismiss(): void {
    for (const thread of this.threads.splice(0)) thread.stop();
    this.tiering.beSparing(false);
  }
}
