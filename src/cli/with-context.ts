import { progressBar } from '../report/progress.ts';
import { type Context, type ContextRequest, openContext } from '../runner/context.ts';
import type { CommonFlags } from './flags.ts';

/** Opens the repository of the current folder for one command, and closes it afterwards. */
export async function withContext<T>(
  { jobs, cache }: Omit<CommonFlags, 'format'>,
  request: Partial<ContextRequest>,
  work: (context: Context) => Promise<T>,
): Promise<T> {
  const context = await openContext({
    cwd: process.cwd(),
    jobs,
    cache,
    progress: progressBar(),
    library: () => import('../index.ts'),
    ...request,
  });
  try {
    return await work(context);
  } finally {
    await context.close();
  }
}
