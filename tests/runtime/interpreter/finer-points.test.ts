// Rules of bash that the test suites of real programs depend on.
import { bashTest } from '../../support/bash.ts';
import { shellTest } from '../../support/shell.ts';

bashTest('errexit undoes redirects before the EXIT trap, but exit does not', {
  code: `
    (set -e; trap 'echo seen' EXIT; job() { false; }; job >/dev/null)
    (trap 'echo hidden' EXIT; job() { exit 0; }; job >/dev/null)
  `,
  stdout: 'seen\n',
});

bashTest('under errexit, the EXIT trap sees the function in which an expansion failed', {
  code: `(set -eu; trap 'echo $FUNCNAME $mine' EXIT; step() { local mine=7; : $none; }; step); :`,
  stdout: 'step 7\n',
});

bashTest('under errexit, assigning a readonly variable is fatal even in a condition', {
  code: 'readonly fixed; (set -e; read fixed <<<1 || :; echo late); echo $?',
  stdout: '1\n',
});

bashTest('a key is expanded once by unset, by [[ -eq ]] and within quoted arithmetic', {
  code: `
    declare -A m=(['$HOME']=1 [plain]=5); k='$HOME'
    (( "m[$k] *= 3" )); [[ m[$k] -eq 3 ]] && echo $(( m['$HOME'] ))
    unset m["$k"]; echo "\${!m[@]}"
  `,
  stdout: '3\nplain\n',
});

bashTest('a name with two subscripts is refused, and the line goes on', {
  code: `t=(1); printf -v 't[0][0]' 2; echo $?; unset -v 't[0][0]'; echo $? $t`,
  stdout: '2\n1 1\n',
});

bashTest('in POSIX mode only some errors end the script', {
  code: `
    for fault in 'c=2 true' 'unset c' ': \${t[1+]}' 'c=2' 'c=2 :' ': $((1+))'; do
      printf '%s\\n' 'readonly c; t=(1)' "$fault" 'echo -n on' >s; $SH -o posix s || echo -n off; echo -n ' '
    done
  `,
  stdout: 'on on on off off off ',
});

bashTest('a faulty subscript drops the line that called eval', {
  code: `printf '%s\\n' 'eval ": \\\${t[1/0]}"; echo same' 'echo next' >s; $SH s`,
  stdout: 'next\n',
});

bashTest('an operator in an array literal fails only its line', {
  code: `printf '%s\\n' 't=(1 | 2)' 'echo $?' >s; $SH s`,
  stdout: '1\n',
});

bashTest('what printf, let and cd assign outlasts a binding, and what read assigns does not', {
  code: 'a=0 printf -v a 1; b=0 let b=2; c=0 read c <<<3; OLDPWD=/ cd - >/dev/null; echo "$a $b [$c] $PWD"',
  stdout: '1 2 [] /\n',
});

bashTest('a binding before local gives the local its value', {
  code: 'f() { v=inner local v; echo $v; }; v=outer; f; echo $v',
  stdout: 'inner\nouter\n',
});

bashTest('POSIXLY_CORRECT for one command leaves the options as they were', {
  code: 'shopt -s expand_aliases; POSIXLY_CORRECT=1 other=2 true; shopt -q expand_aliases; echo $?',
  stdout: '0\n',
});

bashTest('the aliases in a substitution are those of the time when it runs', {
  code: `
    shopt -s expand_aliases; ask() { echo "$(word)" \`word\`; }
    alias word='echo one'; ask; alias word='echo two'; ask
  `,
  stdout: 'one one\ntwo two\n',
});

bashTest('a line may be continued inside an operator', {
  code: 'case 1 in 1) cat <\\\n(echo a) ;\\\n& 2) echo b ;\\\n; esac',
  stdout: 'a\nb\n',
});

bashTest('the arrays that the shell maintains stay live after declare', {
  code: 'declare -a PIPESTATUS=([0]=9); (exit 3) | (exit 4); echo ${PIPESTATUS[*]}',
  stdout: '3 4\n',
});

bashTest('closing a descriptor of a coprocess shows in its array', {
  code: 'coproc C { cat; sleep 1; }; exec {C[1]}>&-; echo ${C[1]}; kill $C_PID',
  stdout: '-1\n',
});

bashTest('brackets around a slash, and a group that is never closed, are text', {
  code: `shopt -s nullglob extglob; touch ab; p='@(a|[)*'; echo [a/b]; shopt -u nullglob; echo $p`,
  stdout: '[a/b]\n@(a|[)*\n',
});

bashTest("a script's history joins the lines of a command, and is expanded", {
  code: `
    printf '%s\\n' 'set -o history -H' 'for w in a' 'do' 'echo $w' 'done # end' 'echo !for:1' history >s
    HISTFILE= $SH s 2>/dev/null
  `,
  stdout: 'a\nw\n    1  for w in a; do echo $w; done # end\n    2  echo w\n    3  history\n',
});

bashTest('a job spec is a command under job control', {
  code: 'set -m; (sleep 0.3; exit 5) & %1; echo $?',
  stdout: '( sleep 0.3; exit 5 )\n5\n',
});

bashTest('in POSIX mode a script survives a wrong flag that it tests, and waits only once', {
  code: 'set -o posix; set -o unknown || echo tried; (exit 6) & wait $!; echo $?; wait $!; echo $?',
  stdout: 'tried\n6\n127\n',
});

bashTest('a locale that a subshell sets does not stay behind', {
  code: 'LC_ALL=xx_YY.none; (LC_ALL=C); word=é; echo ${#word}',
  stdout: '1\n',
});

bashTest('an unquoted $@ as a default is parted only by a space in IFS', {
  code: `set -- 1 2; printf '<%s>' \${none-$@}; IFS=,; printf '<%s>' \${none-$@} \${none-"$@"}`,
  stdout: '<1><2><1 2><1><2>',
});

bashTest('quoting starts afresh inside a substitution, for history expansion too', {
  code: `set -H; history -s x; history -p "\\"\\$(echo '!x')\\""`,
  stdout: `"$(echo '!x')"\n`,
});

shellTest('a string is an array already while the items assigned to it expand', {
  code: 'x=hello y=hello; x=("${x[@]::1}"); z=("${y[@]::1}"); echo $x $z',
  stdout: 'hello h\n',
});

bashTest('>&FILE takes both outputs, and {name}>& makes a new descriptor', {
  code: '{ echo a; echo b >&2; } >&both; exec {copy}>&1; cat both >&$copy; echo $((copy >= 10))',
  stdout: 'a\nb\n1\n',
});

bashTest('a program that cannot start has status 126, and the shell goes on', {
  code: 'mkdir folder; ./folder; echo $?',
  stdout: '126\n',
});

bashTest('a substitution that dies of an interrupt takes the shell with it', {
  code: `$SH -c 'v=$(kill -INT $BASHPID); echo late'; echo $?`,
  stdout: '130\n',
});

bashTest('namerefs that lead back to an element of the first make it an array', {
  code: `declare -n one=two two='one[1]'; one=v; declare -p one`,
  stdout: 'declare -a one=([1]="v")\n',
});

bashTest('a stray byte in IFS splits only where it is not part of a character', {
  code: `IFS=$'\\xbc'; text=$'m\\xc3\\xbcde\\xbcx'; set -- $text; echo $# $1`,
  stdout: '2 müde\n',
});

bashTest("the time of a subshell goes to that subshell's redirect", {
  code: 'TIMEFORMAT=timed; time (exit 3) 2>report; echo $? $(<report)',
  stdout: '3 timed\n',
});

bashTest('under errexit, the EXIT trap of a fatal expansion runs inside the sourced file', {
  files: { library: ': ${missing?}\n' },
  code: `set -e; trap 'echo "\${BASH_SOURCE[0]}"' EXIT; load() { . ./library; }; load`,
  stdout: './library\n',
  status: 1,
});

bashTest('under errexit, binding a readonly variable for a command ends the shell', {
  code: 'readonly a; a=1 echo ran; set -e; if a=1 echo never; then :; fi; echo after',
  stdout: 'ran\n',
  status: 1,
});

bashTest('BASH is found on the PATH that the shell started with', {
  code: `mkdir bin; ln -s "$SH" bin/bash; PATH=$PWD/bin bash -c 'PATH=/none; echo "\${BASH#"$PWD"}"'`,
  stdout: '/bin/bash\n',
});

bashTest('a substitution that starts like arithmetic is printed as it was written', {
  code: 'f() { cat <((a)|b) $((a;c)  |b) $( (a)|b); }; declare -f f | sed -n 3p',
  stdout: '    cat <((a)|b) $((a;c)  |b) $( ( a ) | b)\n',
});

bashTest('a local that is declared again as an array starts empty, unlike a global', {
  code: `
    f() { local a= b=1 c=1 d=1; local -a a; local -A b; local c+=(2); d+=(2); a+=(2); declare -p a b c d; }
    f; g=1; declare -a g; echo "\${g[@]}"`,
  stdout:
    'declare -a a=([0]="2")\ndeclare -A b=()\ndeclare -a c=([0]="2")\ndeclare -a d=([0]="1" [1]="2")\n1\n',
});
