// Behaviour that Oils' manual promises, and that is easy to get slightly wrong.
import { yshTests } from '../../support/ysh.ts';

const { test, values } = yshTests();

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
