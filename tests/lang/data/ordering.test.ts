import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Float } from '../../../src/lang/data/data.ts';
import { FEW_KEYS, orderOfPlainKeys } from '../../../src/lang/data/ordering.ts';

type Key = [string, number, string];

const text = fc
  .tuple(
    fc.constantFrom('', 'ab', 'long '.repeat(15)),
    fc.string({ unit: fc.constantFrom('\0', 'a', '\xff'), maxLength: 5 }),
  )
  .map((parts) => parts.join(''));
const numbers = [fc.nat(2), fc.integer(), fc.constantFrom(0.5, -Infinity, 2 ** 40, -0, 0)];

function compare(left: Key, right: Key): number {
  const at = left.findIndex((part, i) => part !== right[i]);
  return at < 0 ? 0 : left[at] < right[at] ? -1 : 1;
}

test('keys come out as a stable sort by comparison would leave them', () => {
  const lists = fc.oneof(
    ...numbers.map((number) =>
      fc.array(fc.tuple(text, number, text), {
        minLength: FEW_KEYS + 1,
        maxLength: 600,
        size: 'max',
      }),
    ),
  );
  const property = fc.property(lists, fc.constantFrom(1, -1), (keys, sign) => {
    const expected = [...keys.keys()].sort((a, b) => sign * compare(keys[a], keys[b]));
    const boxed = keys.map(([a, n, b]) => [a, Number.isInteger(n) ? n : new Float(n), b]);
    expect([...(orderOfPlainKeys(boxed, sign) ?? [])]).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});
