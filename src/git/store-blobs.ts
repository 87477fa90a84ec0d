import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import type { Repository } from './repository.ts';
import { git } from './spawn.ts';

/** Git too keeps this many objects in a pack rather than in a file each. */
const MANY = 100;
/** Git compresses each object anew. With the usual window, each call would clear a quarter of a megabyte. */
const UNCOMPRESSED = { level: 0, windowBits: 9, memLevel: 4 };
const [PACK_VERSION, BLOB] = [2, 3];

/** Puts blobs into the object store as they are, without any filter, in one process. */
export async function storeBlobs(repository: Repository, blobs: readonly Buffer[]): Promise<void> {
  if (blobs.length >= MANY) {
    const input = Buffer.concat(blobs.flatMap((bytes) => [Buffer.from(`blob\ndata ${bytes.length}\n`), bytes]));
    await git(repository, ['fast-import', '--quiet', '--depth=0'], { input });
  } else if (blobs.length > 0)
    await git(repository, ['unpack-objects', '-q'], { input: packOf(repository, blobs), isQuiet: true });
}

function packOf({ objectFormat }: Repository, blobs: readonly Buffer[]): Buffer {
  const header = Buffer.from('PACK'.padEnd(12));
  header.writeUInt32BE(PACK_VERSION, 4);
  header.writeUInt32BE(blobs.length, 8);
  const entries = blobs.flatMap((bytes) => [entryHeader(bytes.length), deflateSync(bytes, UNCOMPRESSED)]);
  const body = Buffer.concat([header, ...entries]);
  return Buffer.concat([body, createHash(objectFormat).update(body).digest()]);
}

/** The type and the lowest four bits of the size, then seven bits a byte. A set top bit says that more follows. */
function entryHeader(size: number): Buffer {
  const bytes = [(BLOB << 4) | (size & 15)];
  for (let rest = size >>> 4; rest > 0; rest >>>= 7) {
    bytes[bytes.length - 1]! |= 128;
    bytes.push(rest & 127);
  }
  return Buffer.from(bytes);
}
