import { yshTests } from '../../support/ysh.ts';

const { test, values, failures } = yshTests();

values('encoding', [
  [
    "toJson({b: [1, 2.0, null], a: u'\"\\n\\u{1}μ'})",
    '"{\\"b\\":[1,2.0,null],\\"a\\":\\"\\\\\\"\\\\n\\\\u0001μ\\"}"',
  ],
  ['toJson([1], space=1)', '"[\\n 1\\n]"'],
  [
    "[toJson(b'\\yff'), toJson8(b'\\yff'), toJson([NAN, len], type_errors=false)]",
    '["\\"�\\"","b\'\\\\yff\'","[null,null]"]',
  ],
]);

values('decoding keeps the order of keys, and 64 bits', [
  [
    'fromJson(\'{"2": 9007199254740993, "1": [1e2, -0.5]}\')',
    '{"2":9007199254740993,"1":[100.0,-0.5]}',
  ],
  ['fromJson(r\'"\\ud83d\\ude00 \\u00e9"\')', '"😀 é"'],
  ["fromJson8(r#'{key: [b'\\yff', u'\\u{41}',], }  # comment'#)", '{"key":[b\'\\yff\',"A"]}'],
]);

values('J8 Lines', [
  [
    "[toJ8Line('a b'), toJ8Line(' a'), toJ8Line(u'a\\nb'), toJ8Line('')]",
    '["a b","\\" a\\"","\\"a\\\\nb\\"","\\"\\""]',
  ],
  ["[fromJ8Line(' a b '), fromJ8Line(r'\"a\\tb\"')]", '["a b","a\\tb"]'],
]);

test('json read and write', {
  code: `
    echo '{"n": [1]}' | json read
    json write (_reply)
    printf '\\357\\273\\277[true,\\r\\n"BOM"]' | json read (&list)
    json write (list, space=0)
  `,
  stdout: `
    {
      "n": [
        1
      ]
    }
    [true,"BOM"]
  `,
});

test('every byte survives json8', {
  code: `
    var all = encodeBytes(list(0 ..< 256))
    json8 write (all) | json8 read (&back)
    echo $[back === all]
  `,
  stdout: 'true\n',
});

test('an error in decoding says where', {
  code: `
    try { call fromJson('[1, oops]') }
    echo $[_error.code] $[_error.start_pos] $[_error.end_pos]
  `,
  stdout: '4 4 8\n',
});

test("bash's arrays are written as JSON's", {
  shell: 'osh',
  code: `
    list=(a [5]=b)
    declare -A map=([k]=v)
    json write ([list, map], space=0)
    echo 7 | json read (&n)
    echo "$n"
  `,
  stdout: `
    [["a","b"],{"k":"v"}]
    7
  `,
});

failures('bad data', [
  [
    "printf '[1,\\n 2,]' | json read",
    1,
    ":2:4: error: expected a value, got ']'; remove the trailing comma",
  ],
  ["echo '1 2' | json read", 1, 'expected the end of the input'],
  ["echo '{a: 1}' | json read", 1, 'a key in double quotes'],
  ['echo 18446744073709551616 | json read', 1, 'more than 64 bits'],
  ['printf \'"\\377"\' | json read', 1, 'invalid UTF-8'],
  ['json write (len)', 1, "Can't serialize"],
  ['var d = {}; setvar d.self = d; call toJson(d)', 4, 'cycle'],
]);

test('json write prints nothing of a long value that fails, then or later', {
  code: `
    var items = ["item $i" for i in (0 ..< 20000)] ++ [len]
    try { json write (items, space = 0) 2>/dev/null }
    json write ({code: _error.code}, space = 0)
    json write ([1, len], space = 0, type_errors = false)
  `,
  stdout: '{"code":1}\n[1,null]\n',
});
