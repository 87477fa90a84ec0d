import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';

/** A change that puts `text` in place of the first `old` in a file that holds `before`. */
export function edit(path, before, old, text, encoding = 'utf-8') {
  const start = before.indexOf(old);
  return { kind: 'edit', path, before, encoding, edits: [{ start, end: start + old.length, text, rewrites: [] }] };
}

export const create = (path, text) => ({ kind: 'create', path, text, rewrites: [] });
export const remove = (path, before) => ({ kind: 'delete', path, before, encoding: 'utf-8', rewrites: [] });
export const move = (path, to, before, encoding = 'utf-8') => ({
  kind: 'move',
  path,
  to,
  before,
  encoding,
  edits: [],
  rewrites: [],
});

/** Everything in a work tree, with modes and empty folders: equal results mean that nothing at all has changed. */
export function diskOf(root, folder = '') {
  const entries = readdirSync(join(root, folder)).flatMap((name) => {
    const path = folder + name;
    const stats = lstatSync(join(root, path));
    if (name === '.git') return [];
    if (stats.isSymbolicLink()) return [[path, `-> ${readlinkSync(join(root, path))}`]];
    if (stats.isDirectory()) return [[`${path}/`, ''], ...Object.entries(diskOf(root, `${path}/`))];
    return [[path, `${stats.mode & 0o100 ? '(x) ' : ''}${readFileSync(join(root, path), 'latin1')}`]];
  });
  return Object.fromEntries(entries);
}
