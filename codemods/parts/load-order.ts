import type { Project } from 'regraft';

const known = new WeakMap<Project, Map<string, string[]>>();

/** Every file that is loaded along with one, directly or not. In a cycle, the file itself is among them. */
export function loadedWith(project: Project, path: string): Set<string> {
  if (!known.has(project)) known.set(project, new Map());
  const servers = known.get(project)!;
  const serversOf = (client: string): string[] => {
    if (!servers.has(client)) servers.set(client, project.servers(client, { eager: true }));
    return servers.get(client)!;
  };
  const reached = new Set(serversOf(path));
  for (const client of reached) for (const server of serversOf(client)) reached.add(server);
  return reached;
}

/** In a cycle, another module can run, and use this one's exports, before this one has. */
export function isInCycle(project: Project, path: string): boolean {
  return loadedWith(project, path).has(path);
}
