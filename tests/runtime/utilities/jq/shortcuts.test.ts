import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filterTest, runJq } from '../../../support/jq.ts';

const pick = fc.constantFrom<string>;
const place = pick(
  '.',
  '.a',
  '.a.b',
  '.a.b.c',
  '.l',
  '.l[1]',
  '.l[1][0]',
  '.l[1:3]',
  '.m',
  '.m.k3',
  '.["k\\($i)"]',
);
const value = fc.oneof(
  place,
  place.map((each) => `[${each}]`),
  place.map((each) => `{b: ${each}}`),
  place.map((each) => `(${each} | length)`),
  pick('$i', '[$i]', '{c: $i}', '{a: {b: {d: $i}}}'),
);
const edit = fc.oneof(
  fc.tuple(place, pick('=', '=', '+=', '*=', '//='), value).map((parts) => parts.join(' ')),
  place.map((each) => `${each} |= [., .]`),
  place.map((each) => `del(${each})`),
  fc.tuple(pick('+', '*'), value).map(([operator, each]) => `. ${operator} ${each}`),
  value.map((each) => `setpath(["a", "b"]; ${each})`),
  value.map((each) => `put(${each})`),
  place.map((each) => `${each} as $old | .l[0] = $i | .a.b.c = $i | .m.k3 = $i | .kept = $old`),
);

test('a fold that edits its state in place gives what one that copies would', () => {
  const prefix = `def put($v): .a.b.e = $v; ([range(30) | {"k\\(.)": .}] | add) as $wide
    | ($wide + {a: ($wide + {b: $wide}), l: [0, [range(12)], range(10)], m: $wide}) as $start`;
  const steps = fc.tuple(fc.array(edit, { minLength: 1, maxLength: 3 }), place);
  const checks = fc.sample(steps, { numRuns: 400, seed: 7 }).map(([edits, shown]) => {
    const update = edits.map((each) => `(${each})`).join(' | ');
    // An update that might have a second result is never done in place.
    const [edited, copied] = [update, `(${update}), empty`].map(
      (each) => `(try [foreach range(3) as $i ($start; ${each}; ${shown})] catch "error")`,
    );
    return `(select(${edited} != ${copied}) | ${JSON.stringify(update)})`;
  });
  expect(runJq(['-nr', '-f', '-'], `${prefix} | ${checks.join(',\n')}`)).toEqual({
    stdout: '',
    stderr: '',
    status: 0,
  });
});

// In quadratic time, these would outlast the test.
filterTest('a large state is not copied at each step', [
  ['reduce range(1e5) as $i ({}; .["k\\($i)"] = $i | del(.["k\\($i - 5e4)"])) | length', '50000'],
  [
    'def put($i): . * {all: {"k\\($i)": 1}}; reduce range(1e5) as $i ({}; put($i)) | .all | length',
    '100000',
  ],
  ['{items: []} | until(.items | length == 3e5; .items += [0]) | .items | length', '300000'],
  ['[range(3e5)] | .[] |= . + 1 | last', '300000'],
]);

filterTest('a function that calls itself last needs no stack', [
  ['def down($n): if $n == 0 then "end" else down($n - 1) end; down(3e6)', '"end"'],
  ['last(limit(3e6; 0 | recurse(. + 1)))', '2999999'],
  [
    'def swap($a; $b): if length > 2 then . else reduce 0 as $_ (. + [$a]; swap($b; $a)) end; [] | swap(1; 2)',
    '[1,2,1]',
  ],
]);

const rows = Array.from(
  { length: 30_000 },
  (_, n) => `{"n": ${n}, "s": "a\\u00e9", "x": [1e1, -0.5]}`,
);
const long = (last: string) =>
  `{"before": [0], "rows": [${rows.join(',\n')}, ${last}], "after": 1}`;

test('a long array gives the same results, whether or not it is built', () => {
  for (const filter of [
    '.rows | map(.n?) | add',
    '[.rows[].x?] | last',
    'reduce .rows[] as $row (0; . + 1)',
    '.before[]',
  ]) {
    const streamed = runJq(['-c', filter], long('7'));
    expect(streamed).toEqual(runJq(['-c', `. as $all | ${filter}`], long('7')));
    expect(streamed.stdout).toMatch(/^(449985000|\[1E\+1,-0.5\]|30001|0)\n$/);
  }
});

test('a fault at the end of a long array comes before any result', () => {
  for (const last of ['{"n": 1,}', '["\\x"]', '[1 2]', '[truth]']) {
    expect(runJq(['.rows[].n'], long(last))).toMatchObject({
      stdout: '',
      stderr: expect.stringContaining('<stdin>:30000:'),
      status: 5,
    });
  }
});
