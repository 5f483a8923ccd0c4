import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Matcher } from '../../../src/lang/pattern/ere-matcher.ts';
import { translate } from '../../../src/lang/pattern/ere-native.ts';

const options = { ignoreCase: false, utf8: true };

function compare(pattern: string, text: string): 'same' | 'declined' {
  const matcher = new Matcher(pattern, options);
  const quick = translate(matcher.root, options)?.exec(text, 0);
  if (quick === undefined) return 'declined';
  const slots = matcher.exec(text, 0);
  const groups = Array.from({ length: matcher.groups + 1 }, (_, i) =>
    slots === null || slots[2 * i] < 0 ? undefined : text.slice(slots[2 * i], slots[2 * i + 1]),
  );
  expect(quick && [quick.index, ...quick], `${pattern} in ${text}`).toEqual(
    slots && [slots[0], ...groups],
  );
  return 'same';
}

test('a first match is taken unless there is a longer one', () => {
  expect(compare('(PUT|POST) (.*) ([0-9]+)', 'POST /a b 12 ms')).toBe('same');
  expect(compare('a|ab', 'ac')).toBe('same');
  expect(compare('a|ab', 'abc')).toBe('declined');
});

test('a long text is taken only where the time stays linear', () => {
  const text = `12 ${'a'.repeat(5000)}\xc3\xa9`;
  for (const pattern of ['^([0-9]+|[^0-9]x)', 'a+', ' a*'])
    expect(compare(pattern, text)).toBe('same');
  for (const pattern of ['a+b', 'a+$', '^.*', '[^a]b'])
    expect(compare(pattern, text)).toBe('declined');
});

test('bytes that are not ASCII matter only within the match', () => {
  expect(compare('a[^b]+b', '\xc3\xa9 a-b')).toBe('same');
  expect(compare('a[^b]+b', '\xc3\xa9 a')).toBe('same');
  expect(compare('a[^b]+b', 'a\xffb a-b')).toBe('declined');
});

test('a line of a log is taken if the engine needs at most quadratic time', () => {
  const line = `GET /items ${'x '.repeat(200)}time=12`;
  expect(compare('/([a-z]+).* time=([0-9]+)$', line)).toBe('same');
  expect(compare('^(GET.*/([a-z]+).* time=)', line)).toBe('same');
  expect(compare('/([a-z]+).*x ([^=]+)=', line)).toBe('declined');
});

test("the engine's match is always the matcher's", () => {
  const pieces =
    'a b c . a* b+ .* [ab]+ ([bc]*) (a|ab) (b|bc|c) (ab)? (a|b)* c? (.+) a{1,2} (b.c)? [^a]* [^b]? [^ab]+ (b*) (a+) (c*a|b) [[:alpha:]]+ \\< \\> \\b [a-]+ - ^ $ |';
  const pattern = fc.array(fc.constantFrom(...pieces.split(' ')), { minLength: 1, maxLength: 6 });
  const text = fc.string({
    unit: fc.constantFrom('a', 'b', 'c', 'a', '-', '\xc3\xa9', '\xff'),
    maxLength: 9,
  });
  const property = fc.property(pattern, fc.array(text, { minLength: 5 }), (parts, texts) => {
    for (const each of texts) {
      compare(parts.join(''), each);
      compare(`^(${parts.join('')})`, each);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 4000 });
});
