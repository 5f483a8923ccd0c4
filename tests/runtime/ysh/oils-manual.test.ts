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
