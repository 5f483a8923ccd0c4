import { bashTest } from '../../support/bash.ts';
import { shellTest } from '../../support/shell.ts';

bashTest('break and continue leave several loops', {
  code: 'for i in 1 2 3; do for j in a b; do [ $i = 1 ] && continue 2; [ $i = 3 ] && break 9; echo $i$j; done; done; f() { break; }; for i in 1 2; do f 2>/dev/null; eval continue; echo no; done; echo $i',
  stdout: '2a\n2b\n2\n',
});

bashTest('a compound command has the status of its last part', {
  code: 'if false; then :; fi; echo $?; false; for i in; do :; done; echo $?; i=0; while ((i++ < 1)); do false; done; echo $?; false; case x in x) ;; esac; echo $?; ! true; echo $?',
  stdout: '0\n0\n1\n0\n1\n',
});

bashTest('case falls through and goes on', {
  code: 'case b in a) echo a;; b) echo b;& c) echo c;;& x) echo x;; *) echo any;; esac; shopt -s nocasematch; case B in b) echo folded;; esac',
  stdout: 'b\nc\nany\nfolded\n',
});

bashTest('return gives a byte', {
  code: 'f() { return $1; }; for n in 3 257 -1; do f $n; echo $?; done; g() { false; return; }; g; echo $?; return 2>/dev/null; echo $?; h() { (return 4); echo $?; }; h',
  stdout: '3\n1\n255\n1\n2\n4\n',
});

bashTest('errexit spares what is tested', {
  code: 'set -e; f() { false; echo in; }; if f; then :; fi; f || :; ! f; false && :; x=$(false; echo sub); echo $x; { false && :; }; (false); echo no',
  stdout: 'in\nin\nin\nsub\n',
  status: 1,
});

bashTest('inherit_errexit and pipefail', {
  code: 'set -e -o pipefail; shopt -s inherit_errexit; x=$(false; echo no) || echo "tested $x"; (exit 2) | (exit 3) | true || echo $?; x=$(false; echo no); echo no',
  stdout: '3\n',
  status: 1,
});

bashTest('select fails, and the line goes on, if its variable is readonly', {
  code: 'readonly x; select x in a b; do echo chosen; done <<<1; echo $?',
  stdout: '1\n',
  stderr: 'x: readonly variable',
});

bashTest('select reads a choice', {
  code: "PS3='? '; select x in a b; do echo \"$x/$REPLY\"; [ $x ] && break; done 2>&1 <<<$'9\\n\\n2'",
  stdout: '1) a\n2) b\n? /9\n? 1) a\n2) b\n? b/2\n',
});

bashTest('[[ ]] matches patterns and regular expressions', {
  code: `
    p='a*'; [[ abc == $p && abc != "$p" && ab == @(ab|c) ]] && echo glob; [[ 'x 12' =~ ^(x|y)\\ ([0-9]+)(z)?$ ]] && declare -p BASH_REMATCH
    [[ a.c =~ 'a.c' && ! abc =~ 'a.c' ]] && echo quoted; r='('; [[ a =~ $r ]] 2>/dev/null; echo $?; [[ 1+1 -eq 2 && b > a ]] && echo arith`,
  stdout: `glob
declare -a BASH_REMATCH=([0]="x 12" [1]="x" [2]="12" [3]="")
quoted
2
arith
`,
});

bashTest('test decides by the number of its arguments', {
  code: "t() { test \"$@\" 2>/dev/null; printf '%s ' $?; }; t; t -n; t ! ''; t ! = !; t '(' x ')'; t ! -z x; t a -a ''; t 1 -lt x; t a b; t x = x -o y = z -a ''; t ' 1' -eq 01; t ! '(' a = b ')'; echo",
  stdout: '1 0 0 0 0 0 1 2 2 0 0 0 \n',
});

bashTest('file tests', {
  code: `
    touch -d 2001-01-01 old; echo x >new; ln -s new link; mkfifo pipe; chmod +x new
    for t in '-e no' '-s old' '-s new' '-L link' '-p pipe' '-x new' '-d .' 'new -nt old' 'no -ot old' 'link -ef new'; do test $t; printf '%s ' $?; done; echo`,
  stdout: '1 1 0 0 0 0 0 0 0 0 \n',
});

bashTest('eval and source run in the shell', {
  code: "printf 'echo \"$# $1\"; x=1; return 3; echo no\\n' >lib; set -- a b; . ./lib; . ./lib z; echo $? $x $1; eval 'if' 2>/dev/null; echo $?; false; eval ''; echo $?",
  stdout: '2 a\n1 z\n3 1 a\n2\n0\n',
});

bashTest('aliases expand on later lines', {
  code: `
    shopt -s expand_aliases; alias say='echo ' w=word loop='for i in 1 2; do'
    say w w; loop say $i; done; alias w; unalias w
    say w`,
  stdout: "word w\n1\n2\nalias w='word'\nw\n",
});

bashTest('an alias expands after a compound command', {
  code: `
    shopt -s expand_aliases; alias attempt='(' rescue=') ||' loud='| tr a-z A-Z' quiet='>/dev/null' so=then
    attempt { false; } rescue { echo rescued; }
    for x in a; do echo $x; done loud
    (echo hidden) quiet
    if [[ a ]] so echo yes; fi`,
  stdout: 'rescued\nA\nyes\n',
});

bashTest('an alias may open the body of a function, a loop or a coprocess', {
  code: `
    shopt -s expand_aliases; alias begin='{' end='}' each=do
    f() begin echo f; end; function g
    begin echo g; end
    for name in f g; each $name; done
    coproc begin echo c >out; end; wait; cat out`,
  stdout: 'f\ng\nc\n',
});

bashTest('a missing command calls the handler', {
  code: 'command_not_found_handle() { echo "no $1 ($#)"; return 9; }; nothing a b; echo $?',
  stdout: 'no nothing (3)\n9\n',
});

bashTest('a file without a #! line is a script, with fresh state', {
  code: 'echo \'echo "$0 $1 [$hidden] $shown"; f\' >s; chmod +x s; hidden=1; export shown=2; f() { echo no; }; ./s a 2>/dev/null; echo $?; chmod -x s; ./s 2>/dev/null; echo $?; ./ 2>/dev/null; echo $?',
  stdout: './s a [] 2\n127\n126\n126\n',
});

bashTest('functions print as they read', {
  code: 'f() { if a; then b >&2; elif c; then d & else for i in 1; do e | g; done; fi; case $1 in a|b) ;; esac; }; declare -f f; declare -F',
  stdout:
    'f () \n{ \n    if a; then\n        b 1>&2;\n    else\n        if c; then\n            d &\n        else\n            for i in 1;\n            do\n                e | g;\n            done;\n        fi;\n    fi;\n    case $1 in \n        a | b)\n\n        ;;\n    esac\n}\ndeclare -f f\n',
});

bashTest('xtrace shows expanded words', {
  code: "exec 2>&1; PS4='+$LINENO '; set -x; x='a b'; echo \"$x\" $(echo s) >/dev/null; a=(1 $x); for i in 1; do [[ $i == 1 ]]; ((i + 1)); done; v=1 true; case $x in *) esac",
  stdout: `+1 x='a b'
++1 echo s
+1 echo 'a b' s
+1 a=(1 $x)
+1 for i in 1
+1 [[ 1 == 1 ]]
+1 (( i + 1 ))
+1 v=1
+1 true
+1 case $x in
`,
});

bashTest('BASH_XTRACEFD moves the trace', {
  code: 'exec 5>log; BASH_XTRACEFD=5; set -x; : one; set +x; cat log',
  stdout: '+ : one\n+ set +x\n',
});

bashTest('set -k and set -n', {
  code: 'set -k; printenv a a=1; set +k; set -n; echo no',
  stdout: '1\n',
});

bashTest('the time keyword follows TIMEFORMAT', {
  code: "TIMEFORMAT='took %0R%%'; { time true | true; } 2>&1; { time -p false; } 2>&1 | cut -d' ' -f1",
  stdout: 'took 0%\nreal\nuser\nsys\n',
});

bashTest('a failed special builtin ends a POSIX shell', {
  code: 'set -o posix; x=1 :; echo $x; (. ./none; echo no) 2>/dev/null; (command . ./none; echo spared) 2>/dev/null; (: >/no/f; echo no) 2>/dev/null; (export 1x; echo no) 2>/dev/null; echo end',
  stdout: '1\nspared\nno\nend\n',
});

bashTest('a restricted shell stays put', {
  code: "set -r; for c in 'cd /' 'PATH=x' '/bin/true' 'echo >f' 'exec true' 'set +r'; do (eval \"$c\") 2>/dev/null; printf '%s ' $?; done; echo",
  stdout: '1 1 1 1 1 1 \n',
});

shellTest('strict_control_flow refuses a computed break', {
  code: `
    shopt -s strict_control_flow
    leave=break
    for i in 1 2; do echo $i; $leave; done
  `,
  stdout: '1\n',
  status: 1,
});

bashTest('a loop with a bad variable name fails, and the script goes on', {
  code: `
    for 1st in a; do :; done; echo $?
    select 2nd in a; do :; done; echo $?
  `,
  stdout: '1\n1\n',
});

bashTest('under errexit, a loop over a readonly variable ends the shell', {
  code: 'readonly u; (set -e; for u in a; do :; done || echo tested; echo after) 2>/dev/null; echo $?',
  stdout: '1\n',
});

bashTest('falling through an empty arm keeps the status, and ending on one clears it', {
  code: `
    case a in a) (exit 3) ;& b) ;& c) echo $? ;; esac
    case a in a) (exit 3) ;& b) ;; esac; echo $?
  `,
  stdout: '3\n0\n',
});
