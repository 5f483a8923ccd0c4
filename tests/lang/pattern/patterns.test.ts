import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BraceLimitError, expandBraceText } from '../../../src/lang/pattern/braces.ts';
import { compileEre, EreError } from '../../../src/lang/pattern/ere.ts';
import { compileGlob, escapeGlob } from '../../../src/lang/pattern/glob.ts';
import {
  countChars,
  fromBytes,
  isValidUtf8,
  toBytes,
  upperCase,
} from '../../../src/lang/text/utf8.ts';
import { displayWidth } from '../../../src/lang/text/width.ts';

const options = { extglob: true, ignoreCase: false, utf8: true };
const seeded = { seed: 7, numRuns: 1500 };
const joined = (unit, maxLength) => fc.array(unit, { maxLength }).map((units) => units.join(''));
const oneOf = (list) => fc.constantFrom(...list.split(' ').map(toBytes));
const texts = joined(oneOf('a a b b c - é'), 7);

/** Runs one line of bash for each case, and compares the line that it prints. */
function agreesWithBash(cases, script, ours) {
  const input = Buffer.from(`shopt -s extglob\n${cases.map(script).join('\n')}`, 'latin1');
  const env = { LC_ALL: 'C.UTF-8', PATH: process.env.PATH };
  const lines = execFileSync('bash', { input, env }).toString('latin1').split('\n');
  const differences = cases
    .map((input, i) => ({ input, bash: lines[i], ours: ours(input) }))
    .filter(({ bash, ours }) => bash !== ours);
  expect(differences).toEqual([]);
}

function trimmed([pattern, text]) {
  const glob = compileGlob(pattern, options);
  const prefix = (longest) => text.slice(Math.max(0, glob.prefixEnd(text, longest)));
  const suffix = (start) => (start < 0 ? text : text.slice(0, start));
  const ends = [false, true].map((longest) => suffix(glob.suffixStart(text, longest)));
  return [Number(!glob.matches(text)), prefix(false), prefix(true), ...ends].join(' ');
}
const trim = ([pattern, text]) =>
  `p='${pattern}' t='${text}'; [[ $t == $p ]]; echo "$? \${t#$p} \${t##$p} \${t%$p} \${t%%$p}"`;

test('globs match and trim as in bash', () => {
  const patterns = joined(oneOf('a b é * * ? [ab] [!a] [a-c] [[:alpha:]] []a] [a-] \\a'), 5);
  agreesWithBash(fc.sample(fc.tuple(patterns, texts), seeded), trim, trimmed);
});

test('extglobs match and trim as in bash', () => {
  const { pattern } = fc.letrec((tie) => ({
    pattern: joined(fc.oneof({ maxDepth: 2 }, oneOf('a b é [ab] -'), tie('group')), 3),
    group: fc
      .tuple(oneOf('? * + @ !'), fc.array(tie('pattern'), { minLength: 1, maxLength: 2 }))
      .map(([op, branches]) => `${op}(${branches.join('|')})`),
  }));
  agreesWithBash(fc.sample(fc.tuple(pattern, texts), seeded), trim, trimmed);
});

test('find reports the leftmost, longest match', () => {
  const patterns = joined(oneOf('a b * ? [ab] +(a|ab) !(b) ?(c)'), 4);
  const property = fc.property(patterns, joined(oneOf('a b c'), 7), (pattern, text) => {
    const glob = compileGlob(pattern, options);
    const spans = [];
    for (let start = 0; start <= text.length; start++) {
      for (let end = text.length; end >= start; end--) spans.push([start, end]);
    }
    const wanted = spans.find(([start, end]) => glob.matches(text.slice(start, end)));
    const start = glob.find(text, 0, []);
    expect(start < 0 ? undefined : [start, glob.foundEnd]).toEqual(wanted);
  });
  fc.assert(property, seeded);
});

test('an escaped glob matches its own text', () => {
  const property = fc.property(fc.string(), (text) => {
    expect(compileGlob(`@(${escapeGlob(text)})`, options).matches(text)).toBe(true);
  });
  fc.assert(property, seeded);
});

function captured([pattern, text]) {
  try {
    const ere = compileEre(pattern, options);
    const cold = ere.capture(text);
    for (let i = 0; i < 20; i++) expect(ere.capture(text)).toEqual(cold);
    return cold ? `0 ${cold.join(' ')}` : '1 ';
  } catch (error) {
    if (error instanceof EreError) return '2 ';
    throw error;
  }
}
const capture = ([pattern, text]) =>
  `p='${pattern}'; [[ a =~ b ]]; [[ '${text}' =~ $p ]]; echo "$? \${BASH_REMATCH[*]}"`;

test('regular expressions capture as in bash', () => {
  const { branch } = fc.letrec((tie) => ({
    atom: fc.oneof({ maxDepth: 2 }, oneOf('a b c é . [ab] [^a] \\w'), tie('group')),
    branch: fc
      .tuple(joined(tie('piece'), 2), tie('atom'), oneOf('  + {2} {1,2}'))
      .map((parts) => parts.join('')),
    piece: fc.tuple(tie('atom'), oneOf('  * + ?')).map((parts) => parts.join('')),
    group: fc.array(tie('branch'), { minLength: 1, maxLength: 2 }).map((b) => `(${b.join('|')})`),
  }));
  const patterns = fc.tuple(oneOf('  ^'), branch, oneOf('  $')).map((parts) => parts.join(''));
  agreesWithBash(fc.sample(fc.tuple(patterns, texts), seeded), capture, captured);
});

test('odd regular expressions mean what they do in bash', () => {
  const patterns = String.raw`a|ab|abb *a a** ( ) () a{ a{,2} a{2,1} a{x} {1} ^* [b-a] [[:x:]] [\] \
    (a|b)\1 \1 \<b b\> \Bb a| (|a)b (a*)* (a*)+b (a|ab)(c|bcd)? ((a)|b)+ \W [[.-.]] [[=a=]]b a\{`;
  const cases = patterns.split(/\s+/).flatMap((p) => ['abb) b-a{', 'b'].map((text) => [p, text]));
  agreesWithBash(cases, capture, captured);
});

test('matching never takes exponential time', () => {
  const text = 'a'.repeat(20_000);
  for (const pattern of ['*a*a*a*a*a*b', '+(a|aa)b', '*(*(a))b', '!(!(a*)a)b']) {
    expect(compileGlob(pattern, options).find(text, 0, [])).toBe(-1);
  }
  for (const pattern of ['(a+)+b', '(a|aa)*b', '(.*a){20}b']) {
    expect(compileEre(pattern, options).exec(text, 0)).toBeNull();
  }
});

test('braces expand as in bash', () => {
  const units = oneOf('{ { } } , .. a c 1 03 -2 {1..3} {a,b} {-02..2..2} {e..a..2}');
  agreesWithBash(
    fc.sample(joined(units, 7), seeded),
    (word) => `echo ${word}`,
    (word) => (expandBraceText(word) ?? [word]).filter(Boolean).join(' '),
  );
});

test('brace expansion has a limit', () => {
  expect(() => expandBraceText('{1..9999}{1..9999}')).toThrow(BraceLimitError);
});

test('UTF-8 agrees with the platform', () => {
  const property = fc.property(fc.string({ unit: 'binary' }), (text) => {
    const bytes = toBytes(text);
    expect(bytes).toBe(Buffer.from(text).toString('latin1'));
    expect([fromBytes(bytes), countChars(bytes)]).toEqual([text, [...text].length]);
  });
  fc.assert(property, seeded);
  expect(['\xc0\x80', '\xed\xa0\x80', '\xe2\x82'].some(isValidUtf8)).toBe(false);
  expect(upperCase(`${toBytes('éßa')}\xe9`, true)).toBe(`${toBytes('ÉßA')}\xe9`);
  expect(displayWidth(toBytes('a日e\u0301😀'))).toBe(6);
});

test('searches that share their dead ends read a text only once', () => {
  const text = 'a'.repeat(100_000);
  const glob = compileGlob('@(a|a*b)', options);
  const deadEnds = [];
  let matches = 0;
  for (let at = 0; glob.find(text, at, deadEnds) >= 0; at = glob.foundEnd) matches++;
  expect(matches).toBe(text.length);
});
