import { yshTests } from '../../support/ysh.ts';

const { test } = yshTests();

test('a value follows its type', {
  code: `
    = null
    = 1e100
    = 'plain'
    = u'tab\\t'
    = {key: [1.0], 'odd key': true}
    = 1 ..< 3
    = Obj.new({a: 1}, Obj.new({b: 2}))
  `,
  stdout: `
    (Null)  null
    (Float) 1e+100
    (Str)   'plain'
    (Str)   b'tab\\t'
    (Dict)  {key: [1.0], 'odd key': true}
    (Range 1 ..< 3)
    (Obj)   (a: 1) --> (b: 2)
  `,
});

test('a long List is set in columns', {
  code: '= list(1000 ..< 1020)',
  stdout: `
    (List)
    [
        1000, 1001, 1002, 1003, 1004, 1005, 1006, 1007, 1008, 1009, 1010, 1011,
        1012, 1013, 1014, 1015, 1016, 1017, 1018, 1019
    ]
  `,
});

test('only what does not fit is broken', {
  code: `
    var words = :| alpha bravo charlie delta echo foxtrot |
    = {short: [1, 2], first: words, second: {words}}
  `,
  stdout: `
    (Dict)
    {
        short: [1, 2],
        first: ['alpha', 'bravo', 'charlie', 'delta', 'echo', 'foxtrot'],
        second: {words: ['alpha', 'bravo', 'charlie', 'delta', 'echo', 'foxtrot']}
    }
  `,
});

test('a cycle is cut short', {
  code: `
    var list = [1]
    call list->append({list})
    = list
    pp test_ (list)
  `,
  stdout: `
    (List)  [1, {list: [...]}]
    (List)   [1,{"list":[...]}]
  `,
});

test('pp quotes the code', {
  code: "pp (1 + 1) | tail -n +2 | sed 's/^ *//'",
  stdout: `
    pp (1 + 1) | tail -n +2 | sed 's/^ *//'
    ^
    [ -c flag ]:1: (Int)   2
  `,
});
