import { yshTests } from '../../support/ysh.ts';

const { test, failures } = yshTests();

test('write', {
  code: `
    write -- -a b
    write --sep , --end u'.\\n' a b
    write --json u'a\\n'
    write --j8 b'\\yff'
    write --json=false plain
  `,
  stdout: `
    -a
    b
    a,b.
    "a\\n"
    b'\\yff'
    plain
  `,
});

test('read takes lines, bytes or everything, just as they are', {
  code: `
    printf ' a\\\\b \\n12345\\0rest\\n' | {
      read --raw-line (&line)
      read --num-bytes 2
      read -r -0 field
      read --all (&all)
    }
    pp test_ ([line, _reply, field, all])
  `,
  stdout: '(List)   [" a\\\\b ","12","345","rest\\n"]\n',
});

test('cd, shopt, shvar and redir undo their change', {
  code: `
    cd / { echo $PWD }
    shopt --unset errexit { false; echo $? }
    shvar IFS=: { write @[shSplit('a:b')] }
    redir > out { echo saved }
    test --file out && shopt -q errexit && echo $[shSplit('a:b')[0]]
  `,
  stdout: `
    /
    1
    a
    b
    a:b
  `,
});

test('forkwait and fork run in another process', {
  code: `
    var n = 1
    forkwait { setvar n = 2 }
    fork { setvar n = 3; echo forked }
    wait --all
    echo $n
  `,
  stdout: `
    forked
    1
  `,
});

test('ctx shares a Dict with the commands of a block', {
  code: `
    proc port (n) { ctx emit ports (int(n)) }
    var site = {}
    ctx push (site) { ctx set (name='www'); port 80 }
    ctx push (site, ^(port 443))
    json write (site, space=0)
  `,
  stdout: '{"name":"www","ports":[80,443]}\n',
});

test('push-registers protects _error and the last match', {
  code: `
    try { false }
    call 'a1' ~ / d /
    push-registers { try { true }; call 'b' ~ / w / }
    echo $[_error.code] $[_group(0)]
  `,
  stdout: '1 1\n',
});

test('traps take blocks', {
  code: `
    trap --add USR1 EXIT { echo caught }
    kill -USR1 $$
    trap --ignore USR1
    kill -USR1 $$
    echo end
  `,
  stdout: `
    caught
    end
    caught
  `,
});

test('ENV is the environment of programs', {
  code: `
    setglobal ENV.COLOUR = 'red'
    var SHAPE = 'round'
    proc show { sh -c 'echo "$COLOUR \${SHAPE-none}"' }
    show
    COLOUR=blue show
    show
  `,
  stdout: `
    red none
    blue none
    red none
  `,
});

test('ENV.PWD follows cd', {
  code: `
    setglobal ENV.PWD = PWD
    cd /
    printenv PWD
  `,
  stdout: '/\n',
});

test('__defaults__ stands in for what ENV lacks', {
  code: `
    call first(ENV)->erase('PATH')
    basename /a/found
    setglobal __defaults__.PATH = '/missing'
    try { basename /a/lost 2>/dev/null }
    echo $[_error.code]
  `,
  stdout: `
    found
    127
  `,
});

failures('misuse', [
  ['write --json=maybe x', 2, 'expected true or false'],
  ['read --raw-line < /dev/null', 1, 'failed with status 1'],
  ["append a ('text')", 3, 'should be a List'],
  ['cd /missing { echo skipped }', 1, 'No such file'],
  ['ctx set (a=1)', 3, 'there is no context'],
  ['trap --add { true }', 2, 'expected a signal'],
  ['export A=1', 1, 'setglobal ENV.NAME'],
]);
