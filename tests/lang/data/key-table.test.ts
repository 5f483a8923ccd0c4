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
    var table = {["filler $i"]: i for i in (0 ..< 520)}
    json read (&steps) <steps
    for step in (steps) {
      var name, value, form = step
      var key = [name, name[:1] ++ name[1:], ('.' ++ name)[1:]][form]
      json write (get(table, key), space = 0)
      if (value is null) { call table->erase(key) } else { setvar table[key] = value }
      if (form === 1) { call table->erase("filler $[len(table) % 520]") }
    }
    json write (keys(table), space = 0)`;
  const map = new Map(Array.from({ length: 520 }, (_, i) => [`filler ${i}`, i]));
  const expected = steps.map(([name, value, form]) => {
    const before = map.get(name) ?? null;
    if (value === null) map.delete(name);
    else map.set(name, value);
    if (form === 1) map.delete(`filler ${map.size % 520}`);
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

test('copies of a table go their own ways', async () => {
  const step = fc.tuple(fc.nat(2), fc.nat(580), fc.constantFrom('set', 'set', 'erase', 'copy'));
  const steps = fc.sample(step, { seed: 2, numRuns: 4000 });
  const code = `
    var first = {["key $i"]: i for i in (0 ..< 520)}
    var tables = [first, dict(first), dict(first)]
    json read (&steps) <steps
    for i, step in (steps) {
      var at, n, action = step
      var other = tables[(at + 1) % 3]
      # A search of one table comes between the search and the change of another.
      call ["key $n" in tables[at], "key $[n + 1]" in other]
      case (action) {
        set { setvar tables[at]["key $n"] = i }
        erase { call tables[at]->erase("key $n") }
        copy { setvar tables[at] = dict(other) }
      }
    }
    json write ([[[key, table[key]] for key in (table)] for table in (tables)])`;
  const maps = [0, 1, 2].map(() => new Map(Array.from({ length: 520 }, (_, i) => [`key ${i}`, i])));
  steps.forEach(([at, n, action], i) => {
    if (action === 'set') maps[at].set(`key ${n}`, i);
    else if (action === 'erase') maps[at].delete(`key ${n}`);
    else maps[at] = new Map(maps[(at + 1) % 3]);
  });
  const files = { steps: JSON.stringify(steps) };
  const { stdout } = await runShell({ shell: 'ysh', code, files });
  expect(JSON.parse(stdout)).toEqual(maps.map((map) => [...map]));
});
