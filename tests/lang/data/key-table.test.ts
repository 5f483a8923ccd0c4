import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Entries, KeyTable, withEntry } from '../../../src/lang/data/key-table.ts';

// These lie on both sides of the longest key that is packed, and differ in one place.
const names = [0, 1, 4, 5, 8, 9, 11, 12, 64, 65].flatMap((length) =>
  ['', '\0', '\xff', '\u0100'].flatMap((odd) => [
    odd.padEnd(length, '\0'),
    odd.padStart(length, '\xff'),
  ]),
);

test('a table behaves like a Map', () => {
  const steps = fc.array(fc.tuple(fc.nat(), fc.option(fc.nat())), { size: 'large' });
  const property = fc.property(steps, (changes) => {
    const table = new KeyTable<number>();
    const map = new Map<string, number>();
    for (const [key, value] of changes) {
      const name = names[key % names.length];
      if (value === null) expect(table.delete(name)).toBe(map.delete(name));
      else for (const each of [table, map]) each.set(name, value);
      if (key % 3 === 0) expect(table.has(name)).toBe(map.has(name));
      expect(table.get(name)).toBe(map.get(name));
    }
    expect([table.size, ...table]).toEqual([map.size, ...map]);
  });
  fc.assert(property, { seed: 1 });
});

test('many keys leave the Map, whose seed is known, and keep their order', () => {
  const keys = Array.from({ length: 2000 }, (_, i) => `key ${i}`);
  let entries: Entries<string> = new Map();
  for (const key of keys) entries = withEntry(entries, key, key);
  expect(entries).toBeInstanceOf(KeyTable);
  expect([...entries.values()]).toEqual(keys);
});

test('each table hashes in a way of its own', () => {
  const hashes = () => new KeyTable<number>().fill([['a key that is hashed', 1]])['codes'];
  expect(hashes()).not.toEqual(hashes());
});
