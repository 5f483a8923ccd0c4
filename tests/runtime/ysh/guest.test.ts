import { yshTests } from '../../support/ysh.ts';

const { test } = yshTests();

test('bash code sees ENV, and its exports and unsets reach it', {
  code: `
    setglobal ENV.A, ENV.B = 'a', 'b'
    var A = [1]
    eval --osh 'export C=$A$B\${BASH_VERSINFO[0]}; unset B; plain=1; cd /'
    echo $[ENV.C] $[get(ENV, 'B')] $[getVar('C')] $plain @A $[getVar('BASH_VERSION')] $PWD`,
  stdout: 'ab5 null null 1 1 null /\n',
});

test('a function stays OSH, and a proc that it calls stays YSH', {
  code: `
    proc show (text) { write -- $text $[ENV.SEEN] }
    eval --osh 'f() { false; local w="a b"; export SEEN=yes; printf "<%s>" $w; show "$w"; }'
    f
    try { false; echo unreachable }`,
  stdout: '<a><b>a b\nyes\n',
});

test('an export outlasts a temporary binding', {
  code: `eval --osh 'f() { export KEPT=$T; }'; T=1 f; echo $[ENV.KEPT] $[get(ENV, 'T')]`,
  stdout: '1 null\n',
});

test("YSH's options come back after an error", {
  code: `try { eval --osh 'echo \${x?}' }; var w = 'a b'; write -- $w`,
  stdout: 'a b\n',
});

test('a prompt that bash code sets is expanded as bash', {
  code: `echo true | $[ENV.OILS] ysh --rcfile rc -i`,
  files: { rc: `eval --osh 'PS0="<\\$((1 + 1))>"; PROMPT_COMMAND="[[ a ]] && echo hook"'` },
  stdout: 'hook\nhook\n^D\n',
  stderr: '<2>',
});

test("bash code's noglob and noclobber end with it", {
  code: `touch a.log; eval --osh 'set -fC'; echo *.log > a.log; cat a.log`,
  stdout: 'a.log\n',
});
