// Behaviour that Oils' manual promises, and that is easy to get slightly wrong.
import { yshTests } from '../../support/ysh.ts';

const { test, values, failures } = yshTests();

test('a start-up file may call procs, but not within a condition', {
  code: `$[ENV.OILS] ysh --rcfile rc -i -c true`,
  files: { rc: 'proc p { echo $(echo ran) }\np\nif p { echo tested }\n' },
  stdout: 'ran\n',
  stderr: 'OILS-ERR-301',
});

test('an unset name that is in the environment points to ENV', {
  code: 'echo $PATH',
  stdout: '',
  stderr: 'ENV.PATH',
  status: 1,
});

test('a failed json read names the script and the status of each stage', {
  code: `sh -c 'exit 9' | json read (&x)`,
  stdout: '',
  stderr: /:1:1: error: command failed[^]*the stages gave 9, 1/,
  status: 1,
});

test('Hay cannot assign to the variables around it', {
  code: 'var n = 1; hay eval (&tree) { setvar n += 1; echo $n }; echo $n',
  stdout: '2\n1\n',
});

test('hot code follows a change of simple_word_eval', {
  code: `
    proc p (words) { write --sep , -- $words }
    for i in (0 ..< 300) { p 'a b' } > /dev/null
    shopt --unset simple_word_eval { p 'a b' }`,
  stdout: 'a,b\n',
});

test('getVar() under another name sees the locals of hot code', {
  code: `
    var peek = getVar
    func f(x) { return (peek('x')) }
    for i in (0 ..< 300) { assert [i === f(i)] }`,
  stdout: '',
});

values('edges of expressions', [
  [`['_' ~ / ['^'-'a'] /, 'a' ~ / ['^'-'_'] /, ']' ~ / ['Z'-']'] /]`, '[true,false,true]'],
  [`'a' ~ / 'a' ; dotall ; pcre /`, 'true'],
  ['[1.5 is 1.5, 1.5 is 2.5, 1.0 is 1]', '[true,false,false]'],
  [`io.captureAll(^(false)).stderr`, '""'],
]);

test('the prompt comes from ENV, a changed variable or __defaults__', {
  code: `
    for rc in a b c { echo true | $[ENV.OILS] ysh --rcfile $rc -i 2>&1 | grep -o 'from-[a-z]*' | uniq }`,
  files: {
    a: "assert [__defaults__.PS1 === PS1]; setglobal __defaults__.PS1 = 'from-defaults '",
    b: "setglobal PS1 = 'from-variable '",
    c: "setglobal PS1 = 'from-variable '; setglobal ENV.PS1 = 'from-env '",
  },
  stdout: 'from-defaults\nfrom-variable\nfrom-env\n',
});

test('a name added to __builtins__ is seen in a module', {
  code: 'setglobal __builtins__.limit = 7; use m.ysh; echo $[m.twice()]',
  files: { 'm.ysh': 'const __provide__ = :| twice |; func twice() { return (limit * 2) }' },
  stdout: '14\n',
});

test('a program takes no typed arguments, even if a builtin stands in for it', {
  code: "cat ('notes')",
  stdout: '',
  stderr: 'OILS-ERR-200',
  status: 1,
});

test('pure code that names a program has an error code of its own', {
  code: 'call eval(^(uname))',
  stdout: '',
  stderr: 'OILS-ERR-102',
  status: 5,
});

test('an error quotes a file name with a space, and marks where a closer belongs', {
  code: "source 'my lib.ysh'",
  files: { 'my lib.ysh': 'if true { echo\n' },
  stdout: '',
  stderr: '"my lib.ysh":1:15: error',
  status: 2,
});

test('the trace shows the writer of a long here-document, even one that is not read', {
  code: `
    var text = $(seq 30000)
    redir 2>log { set -x; wc -l <<< $text; env true <<< $text; set +x }
    grep -c 'here doc' log; grep -c '; process' log`,
  stdout: '30000\n2\n4\n',
});

test('a traced child keeps its status, however soon it ends', {
  code: 'set -x; fork { true }; wait; for _ in (0 ..< 30) { cat <(true) } 2>/dev/null; echo done',
  stdout: 'done\n',
  stderr: 'fork',
});

values('a count or a position may be any Int', [
  [`'aaa'.replace('a', 'b', count=9223372036854775807)`, '"bbb"'],
  [`'a,b'.split(',', count=1 << 60)`, '["a","b"]'],
  [`'banana'.findLast('a', start=-(1 << 60), end=1 << 60)`, '5'],
]);

failures('a wide Int is still no Str, and no group', [
  [`call 'a'.find(1 << 60)`, 3, 'should be a Str'],
  [`call 'a'.search(/ w /).group(1 << 60)`, 3, 'there is no group 1152921504606846976'],
]);

test('a shell function that is held in a variable runs as a command', {
  shell: 'osh',
  code: `greet() { echo "hello $1"; }; var held = getShFunction('greet'); held you`,
  stdout: 'hello you\n',
});

test('_group() follows whichever of ~ and =~ came last', {
  shell: 'osh',
  code: `
    call 'a1' ~ / <capture d: int> /; = _group(1)
    [[ b2 =~ ([0-9]) ]]; = _group(1)
    call 'c3' ~ / <capture d: int> /; = _group(1)
    [[ d =~ [0-9] ]]; = _group(0)`,
  stdout: "(Int)   1\n(Str)   '2'\n(Int)   3\n",
  stderr: 'the last =~ failed',
  status: 3,
});

test('every form of read takes -u and -r, before or after its own flag', {
  code: `
    printf 'line\\nabc\\0rest' > data
    redir 3< data {
      read -r -u 3 --raw-line; echo $_reply
      read --num-bytes 1 -u3; echo $_reply
      read -ru 3 -0 (&field); echo $field
      read --all -u 3; echo $_reply
    }
    read -r -p --all word <<< plain; echo $word`,
  stdout: 'line\na\nbc\nrest\nplain\n',
});

failures('a bad argument of a form that YSH adds is a usage error', [
  ['read --num-bytes many < /dev/null', 2, 'invalid number'],
  ['read --num-bytes -1 < /dev/null', 2, 'invalid number'],
  ['trap --add SOON { true }', 2, 'no such signal'],
  ['wait --all -n', 2, '--all takes neither'],
]);

test('wait --verbose goes with -n and with jobs', {
  code: `
    fork { exit 3 }; try { wait -n --verbose } 2>> log; echo $[_error.code]
    fork { exit 4 }; try { wait --verbose $! } 2>> log; echo $[_error.code]
    grep -o 'ended with status .' log`,
  stdout: '3\n4\nended with status 3\nended with status 4\n',
});

test('the name of a directory ends at a NUL', {
  code: `cd b'/usr\\y00/lib'; = PWD`,
  stdout: "(Str)   '/usr'\n",
});

test('env_obj alone, on the command line, makes ENV', {
  shell: 'osh',
  code: `COLOUR=red "$OILS" osh -O env_obj -c '= ENV.COLOUR'`,
  stdout: "(Str)   'red'\n",
});

test('test -v stays false for what is no name, even under strict_word_eval', {
  code: 'if test -v / { echo set } else { echo unset }',
  stdout: 'unset\n',
});

test('parse_word_join is the inverse of no_parse_word_join', {
  code: `
    shopt --set parse_word_join
    echo 'a'"b"`,
  stdout: 'ab\n',
});

test('a comma starts the group that @ cannot', {
  code: `
    shopt --set extglob
    for name in a.c a.hh a.o {
      case (name) {
        *.,(c|h,(h|pp)) { echo $name }
      }
    }`,
  stdout: 'a.c\na.hh\n',
});

test('text-abbrev names the default format of a tree', {
  code: `diff <($[ENV.OILS] ysh -n -c true) <($[ENV.OILS] ysh --ast-format text-abbrev -n -c true)`,
  stdout: '',
});

test('attributes keep the order of the text, whatever an earlier run of the block skipped', {
  code: `
    hay define Site/Page
    for secure in ([false, true]) {
      Site home {
        Page index { port = 0 }
        if (secure) { key = 'pem' }
        port = 80
      }
    }
    = keys(_hay().children[1].attrs)`,
  stdout: "(List)  ['key', 'port']\n",
});

values('to_dict orders procs and places among the variables', [
  [
    `keys(io->eval(^(proc a { true }; json read (&b) <<< 1; var c; for _ in 1 { true }), to_dict=true))`,
    '["a","b","c"]',
  ],
]);

test('a value returned from a block passes through the procs that run it', {
  code: `proc each (; items; ; body) { for item in (items) { call io->eval(body, vars={item}) }; echo end }
    proc again (; items; ; body) { each (items; ; body); echo end }
    func firstOver(n) { again ([1, 5, 9]) { if (item > n) { return (item) } }; return ('none') }
    var leave = ^(return); func bare() { each ([1]; ; leave); return ('after') }
    func nothing() { each ([1]) { return (null) }; return ('after') }
    echo $[firstOver(1)] $[bare()] $[nothing()]; echo $[firstOver(9)]`,
  stdout: '5 after null\nend\nend\nnone\n',
});

test('a value returned where no func is running is an error', {
  code: 'func make() { return (^(return (5))) }; call io->eval(make()); echo after',
  stdout: '',
  stderr: 'no func is running',
  status: 1,
});

test("a condition tests the status of a builtin's block", {
  code: 'cd / { false } || echo failed; shvar x=1 { true } && echo passed',
  stdout: 'failed\npassed\n',
});

test("shvar reaches a module's procs", {
  code: 'use m.ysh; shvar z=1 { m show }; proc p { shvar z=2 { m show } }; p; m show',
  files: { 'm.ysh': `const __provide__ = :| show |\nproc show { echo $[shvarGet('z')] }\n` },
  stdout: '1\n2\nnull\n',
});

test('a bracket in a set opens no class, and an empty set is an error', {
  code: `for c in '[' : 1 x { echo $[c ~ /['[:' digit]/] }; var none = ''; = /[@none] 'x' ['b']/`,
  stdout: 'true\ntrue\ntrue\nfalse\n',
  stderr: 'this set has no members',
  status: 1,
});
