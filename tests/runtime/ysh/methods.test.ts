import { yshTests } from '../../support/ysh.ts';

const { test, values, failures } = yshTests();

values('searching a Str', [
  [
    "['banana'.find('an'), 'banana'.find('an', start=2), 'banana'.findLast('a', end=-1)]",
    '[1,3,3]',
  ],
  ["['abc'.contains('bc'), 'abc'.startsWith('b'), 'v12'.endsWith(/ d+ /)]", '[true,false,true]'],
]);

values('trimming, case and splitting', [
  ["[u' \\t a \\u{a0}'.trim(), 'xxaxx'.trimStart('x'), '12a34'.trim(/ d+ /)]", '["a","xaxx","a"]'],
  ["['été'.upper(), 'ÉTÉ'.lower()]", '["ÉTÉ","été"]'],
  [
    "['a,,b'.split(','), 'a,b,c'.split(',', count=1), ''.split(',')]",
    '[["a","","b"],["a","b,c"],[]]',
  ],
  [
    "['a  b'.split(/ space+ /), shSplit(' a  b '), u'a\\nb\\n'.lines()]",
    '[["a","b"],["a","b"],["a","b"]]',
  ],
]);

values('replacing', [
  ["['a-b-c'.replace('-', '+'), 'a-b-c'.replace('-', '', count=1)]", '["a+b+c","ab-c"]'],
  ["'3x4'.replace(/ <capture d> 'x' <capture d> /, ^\"$2 by $1, was $0\")", '"4 by 3, was 3x4"'],
  ['\'v9\'.replace(/ <capture d as n: int> /, ^"$[n + 1]")', '"v10"'],
]);

values('bytes and characters', [
  [
    "[len('μ'), bytes('μ'), runes('aμ'), runes('aμb', start=1, end=3)]",
    '[2,[206,188],[97,956],[956]]',
  ],
  ["[encodeRunes([0x1f600]), encodeBytes([255]), strcmp('a', 'b')]", '["😀",b\'\\yff\',-1]'],
  ["sha256('')", '"e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"'],
]);

values('reading Lists and Dicts', [
  ["[[1, [2], 1].indexOf([2]), [1, 2, 1].lastIndexOf(1), [1].includes('1')]", '[1,2,false]'],
  [
    "[keys({b: 1, a: 2}), values({b: 1, a: 2}), get({}, 'k', 0), get({k: null}, 'k', 0)]",
    '[["b","a"],[1,2],0,null]',
  ],
  ["[join([1, 'a', true], '-'), maybe(''), maybe('a')]", '["1-a-true",[],["a"]]'],
  ['{b: 1, a: 2} => keys() => sorted() => join()', '"ab"'],
]);

values('findAll lists the matches that do not overlap', [
  [
    "[m.group('k') for m in ('a=1, bc=22'.findAll(/ <capture [a-z]+ as k> '=' d+ /))]",
    '["a","bc"]',
  ],
  [
    "[[m.start(0) for m in ('aaaaa'.findAll('aa'))], ''.findAll('a'), 'b'.findAll('a')]",
    '[[0,2],[],[]]',
  ],
]);

values('pop takes a position', [
  ['[[1, 2, 3]->pop(0), [1, 2, 3]->pop(1), [1, 2, 3]->pop(-3), [1, 2, 3]->pop()]', '[1,2,1,3]'],
]);

values('sha256 takes any bytes, in any number of blocks', [
  [
    "sha256(join(['a' for _ in (0 ..< 1000)]) ++ b'\\y00\\yff')",
    '"b344ac69caf375e667b75be114c6f2a9f99f7d70c43bb813b7e7031e57eb4169"',
  ],
]);

values('sorting is stable, in reverse too', [
  ["sorted([10, 9.5, null, 'a', -1])", '[null,-1,9.5,10,"a"]'],
  ["sorted(['bb', 'a', 'cc'], key=len, reverse=true)", '["bb","cc","a"]'],
  ["sorted([[2, 'a'], [1, 'z'], [1]])", '[[1],[1,"z"],[2,"a"]]'],
]);

values('floats', [
  ['[isnan(NAN), isnan(1), isinf(-INFINITY), floatsEqual(0.5, 1 / 2)]', '[true,false,true,true]'],
]);

test('a List changes in place', {
  code: `
    var list = [1]
    call list->extend([2, 3, 2])
    call list->insert(0, 0)
    call list->remove(2)
    call list->reverse()
    echo $[list->pop()] left @list
  `,
  stdout: '0 left 2 3 1\n',
});

test('a Dict changes in place', {
  code: `
    var d = {gone: 0}
    call d->erase('gone')
    call d->erase('absent')
    call d->inc('hits', 2)
    call d->append('names', 'ada')
    call d->update({ok: true})
    json write (d, space=0)
  `,
  stdout: '{"hits":2,"names":["ada"],"ok":true}\n',
});

test('time is formatted in the zone of ENV.TZ', {
  code: `
    setglobal ENV.TZ = 'EET-2'
    echo $[io.strftime('%F %H:%M', 90)] $[io.time() > 1e9]
  `,
  stdout: '1970-01-01 02:01 true\n',
});

failures('misuse', [
  ["= 'a'.split('')", 3, 'cannot be empty'],
  ["= 'a'.split(/ space* /)", 3, 'matches the empty string'],
  ["= 'a'.uper()", 3, "did you mean 'upper'?"],
  ["= 'a'.find(1)", 3, 'should be a Str, got Int'],
  ["= 'a'.find('a', from=1)", 3, "no named argument 'from'"],
  ['call [].append(1)', 3, 'call it with ->append()'],
  ['call []->pop()', 3, 'empty List'],
  ['call [1, 2]->pop(2)', 3, 'cannot pop item 2 from a List of 2'],
  ["= 'ab'.findAll(/ d* /)", 3, 'matches the empty string'],
  ['= sorted([1], key=^[1])', 3, 'key should be a func'],
  ['call Obj.new({}, Obj.new({size: len}))->size()', 3, 'call it with .size()'],
  ["= runes(b'\\yff')", 3, 'invalid UTF-8 at byte 0'],
  ['= encodeRunes([0xd800])', 3, 'surrogate'],
]);

test("findAll does not hide a script's own func", {
  code: `
    func findAll(text, part) { return (len(text.split(part)) - 1) }
    echo $['banana' => findAll('a')] $[len('banana'.findAll('n'))]
  `,
  stdout: '3 2\n',
});

test('NAN comes after every other number', {
  code: `echo @[sorted([5, 3, NAN, 1.5, 4])] / @[sorted([2.0, NAN, 1.0])]
    var many = sorted([NAN if i === 9 else 1000.5 - i for i in (0 ..< 400)]); echo $[many[0]] $[many[-1]]`,
  stdout: '1.5 3 4 5 nan / 1.0 2.0 nan\n601.5 nan\n',
});
