// Only the executable can walk an automaton, so these compare it with the backtracker that runs here.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileEre } from '../../../src/lang/pattern/ere.ts';
import { runShell } from '../../support/shell.ts';
import { yshTests } from '../../support/ysh.ts';

const hot = yshTests(`
  func heated(pattern) {
    for _ in (0 ..< 40) { call ''.search(pattern) }
    return (pattern)
  }
  func times(text, count) { return (join([text for _ in (0 ..< count)])) }
  func spans(text, pattern, pos = 0) {
    var m = text.search(heated(pattern), pos = pos)
    return (m and [[m.start(i), m.end(i)] for i in (0 ..= len(m.groups()))])
  }
`);

hot.values('the match is the leftmost, and then the longest', [
  ["spans('cabc', 'a|ab')", '[[1,3]]'],
  ["spans('abcd', 'abcd|c')", '[[0,4]]'],
  ["spans('abce', 'abcd|c')", '[[2,3]]'],
  [`spans('/A1b2C3/x?" 1', '([^ ?]+)[^"]*" ([0-9A-Z]+)')`, '[[0,13],[0,9],[12,13]]'],
  [`spans('/abc?b" 12 x', '([^ ?]+)[^"]*" ([0-9]+)')`, '[[0,10],[0,4],[8,10]]'],
]);

hot.values('long texts', [
  ["spans('a' ++ times('b', 9999), '((a)|b)+')", '[[0,10000],[9999,10000],[0,1]]'],
  ["spans(times('é', 5000) ++ 'xü日', 'x(.)[^a]$')", '[[10000,10006],[10001,10003]]'],
  ["len(times('1 ', 9000).replace(heated(/ d+ /), '0123456789'))", '99000'],
  ["spans(times('a', 9000), 'a{5000}')", '[[0,5000]]'],
]);

hot.values('flags and replacements', [
  ["spans(u'ab\\nCd\\ne', / %start 'c' dot* %end ; i reg_newline /)", '[[3,5]]'],
  ["'aa12é 3'.replace(heated(/ d+ /), '$&')", '"aa$&é $&"'],
  ["'aa ab'.replace(heated(/ %word_start 'a' /), '-')", '"-a -b"'],
]);

hot.test('an expression with too many states is still matched', {
  code: `
    var seed = 1
    var letters = []
    for _ in (0 ..< 40000) {
      setvar seed = seed * 48271 % 2147483647
      call letters->append('ab'[seed % 2])
    }
    var text = join(letters) ++ 'a' ++ times('b', 16) ++ 'c'
    echo $[text.search('[ab]*a[ab]{16}c').end(0)]
  `,
  stdout: '40018\n',
});

const oneOf = (words) => fc.constantFrom(...words.split(' '));

const { choice: patterns } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    oneOf('a b c . - [ab] [^a] [[:alpha:]] \\w \xc3\xa9'),
    tie('choice').map((inner) => `(${inner})`),
  ),
  piece: fc.oneof(
    { weight: 6, arbitrary: fc.tuple(tie('atom'), oneOf('   * + ? {1,2} {2,}')) },
    { weight: 1, arbitrary: fc.tuple(oneOf("^ $ \\< \\> \\b \\B \\' \\`")) },
  ),
  choice: fc
    .array(fc.array(tie('piece'), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((branches) => branches.map((pieces) => pieces.flat().join('')).join('|')),
}));

const chars = oneOf('a b c a A - \xc3\xa9 \xe6\x97\xa5 \xff \xc3');
const texts = fc.array(fc.array(chars, { maxLength: 9 }), { minLength: 6, maxLength: 8 });
const cases = fc.sample(fc.tuple(patterns, texts), { seed: 1, numRuns: 1500 });

/** `code` reads a pattern and a text from each line, and must print what `expected` gives for them. */
async function compare(shell, code, options, expected, env = {}) {
  const rows = cases.flatMap(([pattern, all]) => all.map((text) => [pattern, text.join('')]));
  const input = Buffer.from(rows.map((row) => `${row.join(' ')}\n`).join(''), 'latin1');
  const run = { shell, code, env, files: { input }, encoding: 'latin1' } as const;
  const lines = (await runShell(run)).stdout.split('\n');
  rows.forEach(([pattern, text], i) => {
    expect(lines[i], `${pattern} in ${text}`).toBe(expected(compileEre(pattern, options), text));
  });
}

test("in YSH, the automaton's offsets are always the backtracker's", async () => {
  const code = `for line in (io.stdin) {
    var pattern, text = line.split(' ')
    for _ in (0 ..< 40) { call ''.search(pattern) }
    var found = [text.search(pattern, pos = pos) for pos in ([0, text.find('a') + 1])]
    json write ([m and [[m.start(i), m.end(i)] for i in (0 ..= len(m.groups()))] for m in (found)], space = 0)
  } <input`;
  const pairs = (slots) => slots?.flatMap((at, i) => (i % 2 === 0 ? [[at, slots[i + 1]]] : []));
  await compare('ysh', code, { ignoreCase: false, utf8: true }, (ere, text) =>
    JSON.stringify([0, text.indexOf('a') + 1].map((from) => pairs(ere.exec(text, from)))),
  );
});

test('so are its groups in the C locale, whatever the letter case', async () => {
  const code = `shopt -s nocasematch
    while read -r pattern text; do
      for _ in {1..40}; do [[ '' =~ $pattern ]]; done
      [[ $text =~ $pattern ]] && echo "found \${BASH_REMATCH[*]}" || echo none
    done <input`;
  const expected = (ere, text) => ['found', ...(ere.capture(text) ?? [])].join(' ');
  const orNone = (ere, text) => expected(ere, text).replace(/^found$/, 'none');
  await compare('osh', code, { ignoreCase: true, utf8: false }, orNone, { LC_ALL: 'C' });
});

hot.test('text that a match must hold rules out no match, in any letter case', {
  code: `
    var found = 0
    for i in (0 ..< 2000) {
      var line = "get /$i Code $[i % 5]0"
      if (line ~ / 'GET /' d+ ' code 40' ; i /) { setvar found += 1 }
      if (line.search(/ 'get /' d+ ' Code ' d ' '? '0' %end /, pos = i % 2)) { setvar found += 1 }
    }
    echo $found
  `,
  stdout: '1400\n',
});
