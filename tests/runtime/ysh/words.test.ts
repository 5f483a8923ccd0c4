import { yshTests } from '../../support/ysh.ts';

const { test, values, failures } = yshTests();

test('a substitution is one argument, and is never globbed', {
  code: `
    touch a.txt
    var pattern, empty = '* .txt', ''
    write -- $pattern $empty $(echo 'x  y') *.txt *.none
  `,
  stdout: `
    * .txt

    x  y
    a.txt
  `,
});

test('globs skip names that look like flags', {
  code: `
    touch -- -rf kept
    echo *
  `,
  stdout: 'kept\n',
});

test('splicing', {
  code: `
    var items = ['a b', 2, null]
    write -- @items @[items[:1]] @[[]] @(write ' c ' '' '"d\\te"')
  `,
  stdout: 'a b\n2\nnull\na b\nc\nd\te\n',
});

values('escapes', [
  [
    "[r'\\n', u'\\t\\u{3bc}', b'\\yff\\y41', \"\\$\\\"\\\\\"]",
    '["\\\\n","\\tμ",b\'\\yffA\',"$\\"\\\\"]',
  ],
  ['\\n ++ \\\\ ++ \\u{e9}', '"\\n\\\\é"'],
  ["r##'it's r#'nested'# \\n'##", "\"it's r#'nested'# \\\\n\""],
]);

test('three quotes drop the indentation of the closing ones', {
  code: `
    var n = 2
    write -n -- """
        top $[n + 1]
          inner
        """
    cat <<< '''
      $n stays
      '''
  `,
  stdout: `
    top 3
      inner
    $n stays
  `,
});

test('... continues a command over lines and comments', {
  code: `
    ... write one
        # between the words
        two  # after one
      | sort -r
      ;
  `,
  stdout: `
    two
    one
  `,
});

failures('what is ambiguous is refused', [
  ["= '\\n'", 2, 'backslash in this string is ambiguous'],
  ['echo "\\d"', 2, 'escapes nothing'],
  ["echo $'\\d'", 2, 'escapes nothing'],
  ["echo u'\\yff'", 2, 'cannot hold a byte escape'],
  ["echo u'\\u{d800}'", 2, 'surrogate'],
  ["echo a'b'", 2, 'must be a whole word'],
  ['var list = [1]; echo $list', 3, 'splice it with @'],
  ['list=(a b); proc p { echo $list }; p', 1, 'needs a subscript'],
  ["var list = [1]; unset 'list[0]'", 1, 'not an array'],
  ["var text = 'a'; echo @text", 3, 'should be a List'],
]);

test('a plain fixed-point format gives what the C library gives', {
  // A flag that changes nothing else sends the second of each pair to the library.
  code: `
    var seed, checked = 7, 0
    for _ in (0 ..< 3000) {
      setvar seed = seed * 48271 % 2147483647
      var x = (seed % 200001 - 100000) / [8, 1000, 3, 70000000, 0.0000001][seed % 5]
      assert ["\${x %.0f} \${x %.2f} \${x %.9f}" === "\${x %-.0f} \${x %-.2f} \${x %-.9f}"]
      setvar checked += 1
    }
    echo $checked
    for x in ([2.5, -0.004, -0.0, 0.999, 12.0, INFINITY]) { echo "\${x %.0f} \${x %.2f}|\${x %6.1f}" }
  `,
  stdout:
    '3000\n2 2.50|   2.5\n-0 -0.00|  -0.0\n-0 -0.00|  -0.0\n1 1.00|   1.0\n12 12.00|  12.0\ninf inf|   inf\n',
});

test('a format rounds a Float by its exact value, and a string by its digits', {
  code: `
    for x in ([18.05, 49.65, 0.1, '18.05']) { echo \${x %.1f} \${x %.18f} \${x %.2e} \${x %6s} }
  `,
  stdout: `
    18.1 18.050000000000000711 1.81e+01  18.05
    49.6 49.649999999999998579 4.96e+01  49.65
    0.1 0.100000000000000006 1.00e-01    0.1
    18.0 18.049999999999999999 1.80e+01  18.05
  `,
});

test('a format takes a field of a Dict', {
  code: `var row = {name: '<a', cost: {net: 0.15}}
    func line(r) { return ("\${r.name %-3s}|\${r.cost.net %.1f}") }
    echo $[line(row)] \${row.cost.net %6.3f} $["\${row.name %3s}"html]
    echo \${row.cost.nett %d}`,
  stdout: '<a |0.1  0.150  &lt;a\n',
  stderr: "did you mean 'net'",
  status: 3,
});

test('a failed format is one error, which try silences', {
  code: "var text = 'x'; try { echo ${text %d} }; echo $[_error.message]",
  stdout: "'x' cannot be formatted as %d\n",
  stderr: '',
});
