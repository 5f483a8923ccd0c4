// Only the executable can search a KeyTable, so these drive one through a large Dict.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runShell } from '../../support/shell.ts';
import { yshTests } from '../../support/ysh.ts';

// These lie on both sides of a word, and of the longest key that is packed, and differ in one place.
const names = [0, 1, 7, 8, 9, 16, 17, 64, 65, 300].flatMap((length) =>
  ['', '\0', 'x', '\xe9'].flatMap((odd) => [odd.padEnd(length, '\0'), odd.padStart(length, 'y')]),
);

test('a table behaves like a Map, however its keys lie in memory', async () => {
  const step = fc.tuple(fc.constantFrom(...names), fc.option(fc.nat(), { freq: 2 }), fc.nat(2));
  const steps = fc.sample(step, { seed: 1, numRuns: 5000 });
  const code = `
    var table = {["filler $i"]: i for i in (0 ..< 65)}
    json read (&steps) <steps
    for step in (steps) {
      var name, value, form = step
      var key = [name, name[:1] ++ name[1:], ('.' ++ name)[1:]][form]
      json write (get(table, key), space = 0)
      if (value is null) { call table->erase(key) } else { setvar table[key] = value }
      if (form === 1) { call table->erase("filler $[len(table) % 65]") }
    }
    json write (keys(table), space = 0)`;
  const map = new Map(Array.from({ length: 65 }, (_, i) => [`filler ${i}`, i]));
  const expected = steps.map(([name, value, form]) => {
    const before = map.get(name) ?? null;
    if (value === null) map.delete(name);
    else map.set(name, value);
    if (form === 1) map.delete(`filler ${map.size % 65}`);
    return before;
  });
  const files = { steps: JSON.stringify(steps) };
  const lines = (await runShell({ shell: 'ysh', code, files })).stdout.trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toEqual([...expected, [...map.keys()]]);
});

yshTests().test('a table grows, and shrinks to nothing', {
  code: `
    var table = {["key $i"]: i for i in (0 ..< 5000)}
    echo $[len(table)] $[table['key 4321']] $['key 5000' in table]
    for key in (keys(table)) { call table->erase(key) }
    setvar table.again = 1
    json write (table, space = 0)
  `,
  stdout: '5000 4321 false\n{"again":1}\n',
});
