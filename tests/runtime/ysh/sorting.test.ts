// Each length and each kind of key has a way of sorting of its own. All must agree with the engine's.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runShell } from '../../support/shell.ts';

const lengths = [0, 1, 2, 16, 17, 100, 250, 251, 1500];
const kinds = {
  Ints: fc.integer({ min: -40, max: 40 }),
  Floats: fc.integer({ min: -200, max: 200 }).map((n) => n + 0.5),
  numbers: fc.integer({ min: -200, max: 200 }).map((n) => n / 2),
  'numbers of all sizes': fc
    .integer({ min: -9, max: 9 })
    .chain((power) => fc.integer({ min: -3, max: 300 }).map((n) => n * 10 ** (power * 34) + 0))
    .filter((n) => Number.isFinite(n) && (Math.abs(n) < 1e15 || Math.abs(n) > 1e21)),
  strings: fc.stringMatching(/^[ab]{0,7}$/),
};

async function resultsOf(expression, lists) {
  const code = `
    source $LIB_YSH/math.ysh
    json read (&lists) <lists
    func results(keys) {
      func keyAt(position) { return (keys[position]) }
      var positions = list(0 ..< len(keys))
      return (${expression})
    }
    json write ([results(keys) for keys in (lists)])`;
  const files = { lists: JSON.stringify(lists) };
  return JSON.parse((await runShell({ shell: 'ysh', code, files })).stdout);
}

const samples = (key) => lengths.map((numRuns) => fc.sample(key, { seed: numRuns, numRuns }));
const order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

test.each(Object.entries(kinds))('%s are sorted stably', async (_, key) => {
  const lists = samples(key);
  const results = await resultsOf(
    `[sorted(keys), sorted(positions, key=keyAt), sorted(positions, key=keyAt, reverse=true),
      min(positions, key=keyAt, default=-1), max(positions, key=keyAt, default=-1)]`,
    lists,
  );
  const expected = lists.map((keys) => {
    const [up, down] = [1, -1].map((sign) =>
      [...keys.keys()].sort((a, b) => sign * order(keys[a], keys[b])),
    );
    return [up.map((at) => keys[at]), up, down, up[0] ?? -1, down[0] ?? -1];
  });
  expect(results).toEqual(expected);
});

test('a percentile lies between its neighbours in the sorted List', async () => {
  const lists = samples(kinds.numbers).slice(1);
  const percents = [0, 25, 50, 75, 100];
  const results = await resultsOf(`[percentile(keys, p) for p in ([${percents}])]`, lists);
  const expected = lists.map((numbers) =>
    percents.map((percent) => {
      const place = (percent / 100) * (numbers.length - 1);
      const [below, above] = [...numbers].sort(order).slice(place, Math.ceil(place) + 1);
      return below + ((above ?? below) - below) * (place % 1);
    }),
  );
  expect(results).toEqual(expected);
});
