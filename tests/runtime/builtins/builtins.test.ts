import { bashTest } from '../../support/bash.ts';
import { shellTest } from '../../support/shell.ts';

bashTest('echo takes only its own flags', {
  code: "echo -n a; echo -e 'b\\tc\\x41\\0101\\c' no; echo -E '\\n' -n; echo -- -x; echo -ne; shopt -s xpg_echo; echo 'a\\tb'",
  stdout: 'ab\tcAA\\n -n\n-- -x\na\tb\n',
});

bashTest('printf formats integers', {
  code: "printf '[%5d][%-5d][%05d][%+d][% d][%.3d][%x][%#X][%#o][%u][%i]\\n' 1 2 -3 4 5 6 255 255 8 -1 0x10; printf '%d %d %d\\n' \"'A\" '' 010; printf '%d\\n' 12x 2>/dev/null; echo $?",
  stdout: `[    1][2    ][-0003][+4][ 5][006][ff][0XFF][010][18446744073709551615][16]
65 0 8
12
1
`,
});

bashTest('printf formats text and floats', {
  code: "printf '[%5s][%-*s][%.2s][%c][%b][%5.1f][%e][%g]%%\\n' a 3 b xyz hello 'a\\nb' 2.25 1234.5 0.0001; printf '%s-%s\\n' 1 2 3; printf -v 'a[1]' %s x; echo ${a[1]}; TZ=UTC printf '%(%F %T)T\\n' 86400",
  stdout: `[    a][b  ][xy][h][a
b][  2.2][1.234500e+03][0.0001]%
1-2
3-
x
1970-01-02 00:00:00
`,
});

bashTest('printf %q quotes for the shell', {
  code: "printf '%q ' '' 'a b' \"it's\" $'\\n' é '~x' 'a,b' '#' 'a=b'; printf '%.2Q\\n' 'a bc'",
  stdout: "'' a\\ b it\\'s $'\\n' é \\~x a\\,b \\# a=b a\\ \n",
});

bashTest('read splits into the names that it is given', {
  code: "t() { IFS=$1 read a b <<<\"$2\"; echo \"[$a][$b]\"; }; t ' ' ' 1  2  3 '; t : 1:2:; t : 1:2::; t : :; t ': ' '1 : 2 : '; t ' ' 'x\\ y z\\ '; read <<<'  r\\x '; echo \"[$REPLY]\"; read -ra w <<<'a\\ b'; echo ${#w[@]}",
  stdout: '[1][2  3]\n[1][2]\n[1][2::]\n[][]\n[1][2]\n[x y][z ]\n[  rx ]\n2\n',
});

bashTest('read takes counts, delimiters and time-outs', {
  code: "read -n 2 x <<<été; echo $x; read -N 3 x <<<$'a\\nb'; echo \"$x\"; read -d , x <<<1,2; echo $x; printf 'a\\0b' | { read -d '' x; read y; echo $? $x $y; }; sleep 0.3 | { read -t 0.05; echo $?; }; read -t 0 <<<x; echo $?",
  stdout: 'ét\na\nb\n1\n1 a b\n142\n0\n',
});

bashTest('mapfile fills an array', {
  code: "mapfile a <<<$'1\\n2'; mapfile -t -s 1 -n 2 b < <(seq 9); mapfile -td , -O 5 b < <(printf x,y); declare -p a b; mapfile -t -C echo -c 2 c < <(seq 4)",
  stdout: `declare -a a=([0]=$'1\\n' [1]=$'2\\n')
declare -a b=([0]="2" [1]="3" [5]="x" [6]="y")
1 2
3 4
`,
});

bashTest('getopts walks through flags', {
  code: 't() { local OPTIND o; while getopts "$spec" o; do printf \'%s=%s \' $o "${OPTARG-}"; done 2>/dev/null; echo $OPTIND; }; spec=ab:; t -ab1 -b 2 -x -- -a; t -b; spec=:ab:; t -x -b',
  stdout: 'a= b=1 b=2 ?= 6\n?= 2\n?=x :=b 3\n',
});

bashTest('cd keeps the logical path', {
  code: 'mkdir -p r/s; ln -s r/s l; top=$PWD; p() { echo "${1#$top}"; }; cd l; p $PWD; p $(pwd -P); cd ..; p $PWD/; p $(cd -); cd -P l; p $PWD; cd $top; p $(CDPATH=$top/r cd s); cd no 2>/dev/null; echo $?',
  stdout: '/l\n/r/s\n/\n/l\n/r/s\n/r/s\n1\n',
});

bashTest('the directory stack rotates', {
  code: 'HOME=$PWD; mkdir a b; pushd a; pushd ../b; pushd +2; dirs -v; echo ~1 | grep -c /b; popd; popd +1; dirs -c; popd 2>/dev/null; echo $?',
  stdout: '~/a ~\n~/b ~/a ~\n~ ~/b ~/a\n 0  ~\n 1  ~/b\n 2  ~/a\n1\n~/b ~/a\n~/b\n1\n',
});

bashTest('type and command -v tell what a name means', {
  code: 'shopt -s expand_aliases; alias l=ls; f() { :; }; type -t l f if cd cat; type l if cd f; command -v l f cat nothing; echo $?; type nothing 2>/dev/null; echo $?; command -V cd',
  stdout:
    "alias\nfunction\nkeyword\nbuiltin\nfile\nl is aliased to `ls'\nif is a shell keyword\ncd is a shell builtin\nf is a function\nf () \n{ \n    :\n}\nalias l='ls'\nf\n/usr/bin/cat\n0\n1\ncd is a shell builtin\n",
});

bashTest('command and builtin pass functions by', {
  code: 'echo() { builtin echo wrapped "$@"; }; echo a; command echo b; unset -f echo; enable -n echo; type -t echo; enable -n; enable echo; type -t echo',
  stdout: 'wrapped a\nb\nfile\nenable -n echo\nbuiltin\n',
});

bashTest('hash remembers programs', {
  code: 'hash; cat </dev/null; hash; hash -p /bin/echo say; say hi; hash -t say; PATH=$PATH; hash',
  stdout:
    'hash: hash table empty\nhits\tcommand\n   1\t/usr/bin/cat\nhi\n/bin/echo\nhash: hash table empty\n',
});

bashTest('set and shopt list their options', {
  code: 'set -euo pipefail; echo $- $SHELLOPTS; set +o | grep pipefail; shopt -p extglob || :; shopt -s extglob; shopt extglob; shopt -qo errexit && echo on; set -- a b; set - c; echo $@; shift 2 || echo few',
  stdout:
    'ehuBc braceexpand:errexit:hashall:interactive-comments:nounset:pipefail\nset -o pipefail\nshopt -u extglob\nextglob        \ton\non\nc\nfew\n',
});

bashTest('umask and ulimit', {
  code: "umask 027; umask; umask -S; umask g+w,o=r; umask -p; ulimit -n 100; ulimit -Sn 50; ulimit -Hn; \"$SH\" -c 'ulimit -n'; ulimit -v 4000000; /bin/sh -c 'ulimit -v'; ulimit -a | grep open",
  stdout: `0027
u=rwx,g=rx,o=
umask 0003
100
50
4000000
open files                          (-n) 50
`,
});

bashTest('exec replaces the shell', {
  code: "(exec -a name /bin/sh -c 'echo $0'); (exec -c env); (exec nothing; echo no) 2>/dev/null; echo $?",
  stdout: 'name\n127\n',
});

bashTest("BASH_ENV runs first in a script's shell", {
  code: "echo 'echo env' >e; BASH_ENV=$PWD/e \"$SH\" -c 'echo main' </dev/null",
  stdout: 'env\nmain\n',
});

bashTest('the command line takes flags, a script and arguments', {
  code: 'echo \'echo $0 $# $-\' >s; "$SH" -eu s a b; "$SH" -s x <s | cut -d\' \' -f2-; "$SH" -O extglob -c \'shopt -q extglob && echo $0 $1\' n 1; "$SH" none 2>/dev/null; echo $?; "$SH" -Z 2>/dev/null; echo $?',
  stdout: 's 2 ehuB\n1 hBs\nn 1\n127\n2\n',
});

bashTest('the last of the flags that exclude each other wins', {
  code: `
    type -tp sh
    type -pt sh
    command -Vv cd
  `,
  stdout: '/usr/bin/sh\nfile\ncd\n',
});

bashTest('read trims escaped blanks from the rest of a line', {
  code: `
    read first rest <<<'a b c\\ '
    echo "[$rest]"
  `,
  stdout: '[b c]\n',
});

shellTest('shopt shows the options of Oils once one is used', {
  code: `
    shopt | grep -c strict_argv
    shopt -s strict_tilde
    shopt | grep -c strict_argv
  `,
  stdout: '0\n1\n',
});

bashTest('getopts cannot set a read-only variable', {
  code: 'readonly flag; getopts a flag -a; echo $?',
  stdout: '2\n',
});

bashTest('printf rounds decimal text as the C library does', {
  code: `printf '%.2f ' 0 -0.001 1.005 2.675 0.125 9.999 1.0051 5. 007.5 .5 1e2 123456789012345.678
    printf '%f|%.0f|%-6.1f|%6.1f' 1.5 2.51 -1.26 99.96`,
  stdout:
    '0.00 -0.00 1.00 2.67 0.12 10.00 1.01 5.00 7.50 0.50 100.00 123456789012345.68 1.500000|3|-1.3  | 100.0',
});

bashTest('read keeps a last delimiter only in the rest of a longer line', {
  code: `
    for line in a a: a:: :a a:b a:b: a:b:: a:b:c ' a : b :'; do
      IFS=: read -r x y <<<"$line"; IFS=: read -ra all <<<"$line"; echo "[$x][$y] \${#all[@]}"
    done`,
  stdout:
    '[a][] 1\n[a][] 1\n[a][] 2\n[][a] 2\n[a][b] 2\n[a][b] 2\n[a][b::] 3\n[a][b:c] 3\n[ a ][ b ] 2\n',
});
