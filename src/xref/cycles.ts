import type { Cycle } from './answer.ts';

type Edges = ReadonlyMap<string, readonly string[]>;

/** One cycle for each set of modules that all reach one another. It leads through a wanted file, or is left out. */
export function findCycles(edges: Edges, isWanted: (path: string) => boolean): Cycle[] {
  return components(edges)
    .flatMap((members) => {
      const files = members.sort();
      const start = files.find(isWanted);
      const path = start === undefined ? undefined : shortestWayRound(edges, start, new Set(files));
      return path ? { files, path } : [];
    })
    .sort((a, b) => (a.files[0]! < b.files[0]! ? -1 : 1));
}

/** Tarjan's strongly connected components, with a stack of its own: a chain of imports can be thousands long. */
function components(edges: Edges): string[][] {
  const found: string[][] = [];
  const order = new Map<string, number>();
  const open: string[] = [];
  for (const root of edges.keys()) {
    const frames: { path: string; next: number; low: number; depth: number }[] = [];
    const enter = (path: string): void => {
      frames.push({ path, next: 0, low: order.size, depth: open.length });
      order.set(path, order.size);
      open.push(path);
    };
    if (!order.has(root)) enter(root);
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      const target = edges.get(frame.path)?.[frame.next++];
      if (target !== undefined) {
        if (order.has(target)) frame.low = Math.min(frame.low, order.get(target)!);
        else enter(target);
        continue;
      }
      frames.pop();
      if (frame.low < order.get(frame.path)!) frames.at(-1)!.low = Math.min(frames.at(-1)!.low, frame.low);
      else {
        found.push(open.splice(frame.depth));
        // A finished module can lower no other's number.
        for (const member of found.at(-1)!) order.set(member, Infinity);
      }
    }
  }
  return found;
}

function shortestWayRound(edges: Edges, start: string, members: ReadonlySet<string>): string[] | undefined {
  const cameFrom = new Map<string, string | undefined>([[start, undefined]]);
  for (const path of cameFrom.keys()) {
    for (const target of edges.get(path) ?? []) {
      if (target === start) {
        const way = [start];
        for (let step: string | undefined = path; step !== undefined; step = cameFrom.get(step)) way.push(step);
        return way.reverse();
      }
      if (members.has(target) && !cameFrom.has(target)) cameFrom.set(target, path);
    }
  }
  return undefined;
}
