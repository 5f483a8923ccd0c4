import { yshTests } from '../../support/ysh.ts';

const { test } = yshTests();

test('lists', {
  code: `
    var names = %(a 'b c')
    append :names d
    _ names.append('e')
    write -- @names
  `,
  stdout: `
    a
    b c
    d
    e
  `,
});

test('Dicts', {
  code: `
    var d = {k: {n: 1}}
    setvar d->other = 2
    echo $[d->k->n]
    for key in @d { echo $key }
  `,
  stdout: `
    1
    k
    other
  `,
});

test('read', {
  code: `
    printf ' a\\\\b \\nnext\\nx y\\n' | { read :first; read --line; read :x :y }
    pp test_ ([first, _line, x, y])
  `,
  stdout: '(List)   [" a\\\\b ","next","x","y"]\n',
});

test('json', {
  code: `
    echo '{"a": [1, 2]}' | json read :d
    json write --pretty=F :d
    json write --indent 1 (d.a)
  `,
  stdout: `
    {"a": [1, 2]}
    [
     1,
     2
    ]
  `,
});

test("calls in words, == and $''", {
  code: `
    var text = 'a b'
    write -- $len(text) @split(text) $[1 == 1] $['1' != 1] $'\\u3bc'
  `,
  stdout: `
    3
    a
    b
    true
    true
    μ
  `,
});

test('setref, through one proc or two', {
  code: `
    proc inner (:out) { setref out = 'set' }
    proc outer (:out) { inner :out }
    var a, b = '', ''
    inner :a
    outer :b
    echo $a $b
  `,
  stdout: 'set set\n',
});

test('<< before three quotes', {
  code: `
    var n = 1
    cat << """
      n is $n
      """
  `,
  stdout: 'n is 1\n',
});

test('OSH has none of them', {
  shell: 'osh',
  code: `
    read :x </dev/null 2>/dev/null; echo $?
    "$OILS" osh -c 'var same = 1 == 1' 2>/dev/null; echo $?
  `,
  stdout: `
    1
    2
  `,
});
