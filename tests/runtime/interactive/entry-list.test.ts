import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EntryList } from '../../../src/runtime/interactive/history/entry-list.ts';
import { formatEntries, indexEntries } from '../../../src/runtime/interactive/history/format.ts';

const isIncomplete = (code) => code.split('"').length % 2 === 0;

function listOf(text, byStamps = false) {
  const list = new EntryList();
  list.load(indexEntries(text, isIncomplete, byStamps));
  return list;
}

test.each([
  ['\xef\xbb\xbfa\r\n\r\nb\0c', ['a@0', 'bc@0']],
  ['#1\n#2\na\nb\n#3', ['a@2', 'b@0']],
  ['#1\n"a\n\nb"\nc\n#x\n', ['"a\n\nb"@1', 'c@0', '#x@0']],
  ['#1\n"a\nb\n#2\nc"\n', ['"a@1', 'b@0', 'c"@2']],
  ['', []],
])('the file %j has the entries %j', (text, wanted) => {
  const entries = listOf(text).slice(0);
  expect(entries.map(({ text, time }) => `${text}@${time}`)).toEqual(wanted);
});

test('by stamps, an entry runs to the next stamp', () => {
  expect(listOf('#1\na\nb\n#2\nc\n', true).slice(0)).toEqual([
    { text: 'a\nb', time: 1 },
    { text: 'c', time: 2 },
  ]);
});

test('the list acts like an array of entries, however long the file is', () => {
  const text = fc.constantFrom('a', 'ab', 'ba', 'x "a\nb"', '7');
  const entry = fc.record({ text, time: fc.integer({ min: 0, max: 9 }) });
  const index = fc.nat(1100);
  const scene = fc.record({
    placed: fc.array(fc.tuple(fc.nat(999), entry)),
    pushed: fc.array(entry),
    cut: fc.tuple(index, fc.nat(300)),
    erased: fc.oneof(text, fc.constant('none')),
    part: fc.constantFrom('', 'a', 'b', 'ab', 'a\nb', 'b\nfill', '7'),
    starts: fc.array(index),
  });
  const check = ({ placed, pushed, cut, erased, part, starts }) => {
    const filed = Array.from({ length: 1000 }, () => ({ text: 'fill', time: 0 }));
    for (const [at, rare] of placed) filed[at] = rare;
    const list = listOf(formatEntries(filed, true));
    for (const added of pushed) list.push(added);
    list.remove(...cut);
    list.removeAll(erased);
    const model = [...filed, ...pushed].toSpliced(...cut).filter(({ text }) => text !== erased);
    expect(list.slice(0)).toEqual(model);
    expect(list.at(-1)).toEqual(model.at(-1));
    for (const from of [0, model.length - 1, ...starts].filter((at) => at < model.length)) {
      const texts = model.map(({ text }) => text);
      expect([
        list.findContaining(part, from, 1),
        list.findContaining(part, from, -1),
        list.findStarting(part, from),
      ]).toEqual([
        texts.findIndex((text, at) => at >= from && text.includes(part)),
        texts.findLastIndex((text, at) => at <= from && text.includes(part)),
        texts.findLastIndex((text, at) => at <= from && text.startsWith(part)),
      ]);
    }
  };
  fc.assert(fc.property(scene, check), { seed: 1, numRuns: 200 });
});
