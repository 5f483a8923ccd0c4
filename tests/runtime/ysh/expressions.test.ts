import { yshTests } from '../../support/ysh.ts';

const { test, values, failures } = yshTests();

values('literals', [
  ['[null, true, 1_000, 0xff, 0o17, 0b101]', '[null,true,1000,255,15,5]'],
  ['[1.5, 1e3, 1e16, 1e-5, -0.0]', '[1.5,1000.0,1e+16,1e-05,-0.0]'],
  ['[2K, 2 Ki, 1.5M, 1Ti, 250ms, 3 us]', '[2000,2048,1500000.0,1099511627776,0.25,3e-06]'],
  [":| a 'b c' {x,y}z |", '["a","b c","xz","yz"]'],
  ["{a: 1, 'b c': 2, ['x' ++ 'y']: 3, len}.xy", '3'],
  ["(1, 'two')", '[1,"two"]'],
]);

values('comprehensions', [
  ['[n * 2 for n in ([1, 2, 3])]', '[2,4,6]'],
  ['[i for i, word in (:| a bb c |) if len(word) === 1]', '[0,2]'],
  ['[[i * j for j in (1 ..= i)] for i in (1 ..= 2)]', '[[1],[2,4]]'],
  ["{[v]: k for k, v in ({a: 'x', b: 'y'})}", '{"x":"a","y":"b"}'],
  ['[n for n in ([]) if 1 / 0]', '[]'],
  ['{a: 1\n for: 2}', '{"a":1,"for":2}'],
]);

test('a comprehension sees locals, and keeps its names to itself', {
  code: `
    func scaled(items, factor) {
      var n = 'outer'
      var result = [n * factor for n in (items)]
      return (result ++ [n])
    }
    for i in (0 ..< 150) { var last = scaled([1, i], 2) }
    json write (scaled([1, 2], 3), space=0)`,
  stdout: '[3,6,"outer"]\n',
});

test('a comprehension wants its iterable in parentheses, as a loop does', {
  code: '= [n for n in items]',
  stdout: '',
  status: 2,
  stderr: 'for item in (list)',
});

values('arithmetic', [
  ['1 + 2 * 3 ** 2', '19'],
  ['-2 ** 2', '-4'],
  ['[7 / 2, 6 / 2]', '[3.5,3.0]'],
  ['[7 // 2, -7 // 2, -7 % 3]', '[3,-3,-1]'],
  ["['3' + 4, '1.5' * 2, -'8']", '[7,3.0,-8]'],
  ['[6 & 3, 6 | 3, 6 ^ 3, ~6]', '[2,7,5,-7]'],
]);

values('integers have 64 bits', [
  ['2 ** 53 + 1', '9007199254740993'],
  ['2 ** 62 * 2 - 1', '9223372036854775807'],
  ['[1 << 62, 1 << 64, 5 >> 64, -5 >> 64]', '[4611686018427387904,0,0,-1]'],
]);

values('comparisons', [
  ["[1 < 2 <= 2, 3 > 2 > 2, '10' > '9', 1 < 1.5]", '[true,false,true,true]'],
  ["[[1, {a: 2}] === [1, {a: 2}], '1' === 1, 1.5 !== null]", '[true,false,true]'],
  ["[' 7 ' ~== 7, 'TRUE' ~== true, 'a' ~== 'b']", '[true,true,false]'],
  ["[[] is [], null is null, 'a' in {a: 0}, 'b' not in {}]", '[false,true,true,true]'],
  ["['a.py' ~~ '*.py', 'a.py' !~~ 'a*']", '[true,false]'],
]);

values('and, or and if evaluate only what they give', [
  ["[0 or 'x', 1 and [], null and 1 / 0]", '["x",[],null]'],
  ["[not '', not {}, not 0.5]", '[true,true,false]'],
  ["'yes' if [0] else 1 / 0", '"yes"'],
]);

values('joining, indexing and slicing', [
  ["['a' ++ 'b', [1] ++ [2], {a: 1, b: 1} ++ {b: 2}]", '["ab",[1,2],{"a":1,"b":2}]'],
  ["[[1, 2, 3][-1], 'abc'[1], [4, 5]['1']]", '[3,"b",5]'],
  ["[[1, 2, 3][1:], 'hello'[1:-1], [1][5:], 'ab'[-9:]]", '[[2,3],"ell",[],"ab"]'],
  ['[list(1 ..< 3), list(1 ..= 3), list(3 ..< 1)]', '[[1,2],[1,2,3],[]]'],
]);

values('conversions', [
  ["[int('-12'), int(2.9), int(-2.9), int(true)]", '[-12,2,-2,1]'],
  ["[float('1e2'), float(3), str(2.0), str(null)]", '[100.0,3.0,"2.0","null"]'],
  ["[bool(''), bool('0'), bool([]), bool(0.0)]", '[false,true,false,false]'],
  [
    '[type(1), type(1.0), type(len), type(1 ..< 2), Null.name]',
    '["Int","Float","BuiltinFunc","Range","Null"]',
  ],
]);

test('setvar changes names, items and fields', {
  code: `
    var a, b = 1, 2
    setvar a, b = b, a
    var d = {list: [10]}
    setvar d.list[0] += a
    setvar d['new'] = b
    setvar a **= 5
    echo $a $[toJson(d)]
  `,
  stdout: '32 {"list":[12],"new":1}\n',
});

test('a List is shared, and list() copies it', {
  code: `
    var first = [1]
    var same, copy = first, list(first)
    call first->append(2)
    echo $[len(same)] $[len(copy)]
  `,
  stdout: '2 1\n',
});

test('a carriage return is white space', {
  shell: 'osh',
  code: 'printf \'var x = 1 +\\r2\\r\\necho $x\\n\' | "$OILS" osh',
  stdout: '3\n',
});

failures('errors in evaluation', [
  ['= 1 / 0', 3, 'Divide by zero'],
  ['= 1 % -2', 3, 'a divisor cannot be negative'],
  ["= 'a' + 1", 3, "'a' is not a number"],
  ["= 'a' ++ 1", 3, 'got Str and Int'],
  ['= 0.5 === 0.5', 3, 'floatsEqual'],
  ['= [1][1]', 3, 'index 1 is out of range'],
  ['= {host: 1}.hots', 3, "did you mean 'host'?"],
  ['= 1 in [1]', 3, 'use list.includes(item)'],
  ["= int('1.5')", 3, 'is not an integer'],
  ['var a, b = [1]', 3, '2 names, but 1 values'],
  ['var total = 1; = totl', 1, "did you mean 'total'?"],
  ['const c = 1; setvar c = 2', 1, "'c' is a constant"],
]);

failures('errors in syntax', [
  ['= 9223372036854775808', 2, 'integer too big'],
  ['= 1 .. 3', 2, 'a ..< b'],
  ['= true && false', 2, "write 'and'"],
  ['var x = 1; = $x', 2, 'needs no $'],
]);
