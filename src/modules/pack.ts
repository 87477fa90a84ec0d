import manifest from '../../package.json' with { type: 'json' };
import type { ModuleRequest, ModuleSummary, Usage, Use } from './summary.ts';

/** No release reads another's cache. Between releases, raise the last number when summaries or rules change. */
export const SUMMARY_VERSION: string = `${manifest.version}-6`;

const USAGES: readonly Usage[] = ['import', 'take', 'unpack', 'export', 'value', 'write', 'type', 'typeof', 'any'];

/** Uses are most of a summary, so each is written as a number, its names, and any `unpacked` negated. */
type PackedRequest = Omit<ModuleRequest, 'uses'> & { uses: (number | string)[] };

/** One line of text. It is the form in which a summary is cached, and the cheapest in which to leave a thread. */
export function packSummary(summary: ModuleSummary): string {
  const requests = summary.requests.map((request): PackedRequest => {
    const uses: PackedRequest['uses'] = [];
    for (const { names, bound, unpacked, usage, typeOnly } of request.uses) {
      uses.push(bound * 32 + (typeOnly ? 16 : 0) + USAGES.indexOf(usage), ...names);
      if (unpacked) uses.push(-unpacked);
    }
    return { ...request, uses };
  });
  return JSON.stringify({ ...summary, requests });
}

export function unpackSummary(packed: string): ModuleSummary {
  const summary = JSON.parse(packed) as { requests: { uses: PackedRequest['uses'] | Use[] }[] };
  for (const request of summary.requests) {
    const uses: Use[] = [];
    let names: string[] = [];
    for (const item of request.uses as PackedRequest['uses']) {
      if (typeof item === 'string') names.push(item);
      else if (item < 0) uses.at(-1)!.unpacked = -item;
      else {
        const use: Use = { names: (names = []), bound: item >> 5, usage: USAGES[item & 15]! };
        if (item & 16) use.typeOnly = true;
        uses.push(use);
      }
    }
    request.uses = uses;
  }
  return summary as unknown as ModuleSummary;
}
