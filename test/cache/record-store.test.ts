import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { RecordStore } from '../../src/cache/record-store.ts';

let folder;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'regraft-records-'))));
afterEach(() => rmSync(folder, { recursive: true, force: true }));

const open = (at = folder) => new RecordStore(at, { digits: 1, shardBytes: 2000 });

function save(records, store = open()) {
  for (const [key, value] of Object.entries(records)) store.put(key, value);
  store.flush();
}

test('two writers that both started from nothing keep each other’s records', () => {
  const [first, second] = [open(), open()];
  first.put('a1', 'één');
  second.put('a2', 'two');
  first.flush();
  second.flush();
  expect(['a1', 'a2', 'a3'].map((key) => open().get(key))).toEqual(['één', 'two', undefined]);
});

test('a record that was cut short does not harm the next', () => {
  appendFileSync(join(folder, 'a'), '12345678a1\thal');
  save({ a2: 'whole' });
  expect([open().get('a1'), open().get('a2')]).toEqual([undefined, 'whole']);
});

test('whatever the damage, a record is right or absent, and can be put again', () => {
  const records = { a1: 'first', a2: 'second', a3: 'third' };
  save(records);
  const sound = readFileSync(join(folder, 'a'));
  const damage = fc.tuple(fc.nat(sound.length), fc.nat(6), fc.uint8Array({ maxLength: 6 }));
  const property = fc.property(damage, ([at, removed, bytes]) => {
    writeFileSync(join(folder, 'a'), Buffer.concat([sound.subarray(0, at), bytes, sound.subarray(at + removed)]));
    for (const [key, value] of Object.entries(records)) expect([value, undefined]).toContain(open().get(key));
    save(records);
    expect(open().get('a2')).toBe('second');
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a file stays within its limit, and keeps what is in use', () => {
  save({ a0: 'wanted' });
  for (let n = 1; n < 200; n++) {
    const store = open();
    expect(store.get('a0')).toBe('wanted');
    save({ [`a${n}`]: 'x'.repeat(100) }, store);
    expect(statSync(join(folder, 'a')).size).toBeLessThanOrEqual(2000);
  }
  expect([open().get('a1'), open().get('a199')?.length]).toEqual([undefined, 100]);
});

test('a folder that cannot be written is no error', () => {
  writeFileSync(join(folder, 'file'), '');
  save({ a1: 'lost' }, open(join(folder, 'file', 'below')));
  expect(open(join(folder, 'file', 'below')).get('a1')).toBeUndefined();
});
