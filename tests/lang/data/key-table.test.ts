import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Entries, KeyTable, withEntry } from '../../../src/lang/data/key-table.ts';

test('a table behaves like a Map', () => {
  const steps = fc.array(fc.tuple(fc.nat(40), fc.option(fc.nat())), { size: 'large' });
  const property = fc.property(steps, (changes) => {
    const table = new KeyTable<number>();
    const map = new Map<string, number>();
    for (const [key, value] of changes) {
      if (value === null) expect(table.delete(`k${key}`)).toBe(map.delete(`k${key}`));
      else for (const each of [table, map]) each.set(`k${key}`, value);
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
  const hashes = () => new KeyTable<number>().fill([['key', 1]])['hashes'];
  expect(hashes()).not.toEqual(hashes());
});
