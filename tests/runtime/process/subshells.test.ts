import { bashTest } from '../../support/bash.ts';

bashTest("a subshell's changes stay inside it", {
  code: `
    x=1; a=(1); declare -A m=([k]=1); set -- p; f() { echo old; }; here=$PWD; umask 022
    : "$(x=2; a+=(2); m[k]=2; unset f; y=1; shift; cd /; umask 077; set -f; export x; readonly a; f() { :; }; alias z=y; IFS=:)"
    (x=3; a[0]=3; declare -n r=x; r=4; local_=1; set -- q r; shopt -s nullglob; exec >/dev/null); a+=(3)
    echo $x \${a[@]} \${m[k]} \${y-none} $1 $- $(umask) none*; f; [ "$PWD" = "$here" ] && printenv x`,
  stdout: '1 1 3 1 none p hBc 0022 none*\nold\n',
  status: 1,
});

bashTest('locals of a running function survive a subshell', {
  code: 'f() { local v=1 w; (v=2; local u=3; unset w); echo "$(v=4; echo $v) $v ${u-no}"; }; f',
  stdout: '4 1 no\n',
});

bashTest('output is in order when a substitution goes on to run programs', {
  code: 'x=$(echo a; /bin/echo b; echo c; echo d | cat); echo $x; echo $(echo 1; (echo 2; env echo 3)) $(echo e >&2 2>/dev/null; echo f >/dev/stdout) $({ echo g >&2; } 2>&1)',
  stdout: 'a b c d\n1 2 3 f g\n',
});

bashTest('a substitution is not a terminal, and is a pipe', {
  code: 'echo $([ -t 1 ] || echo no-tty) $([ -p /dev/stdout ] && echo pipe)',
  stdout: 'no-tty pipe\n',
});

bashTest('exit and errors end only the subshell', {
  code: '(exit 3); echo $?; x=$(echo a; exit 4; echo b); echo $? $x; (: ${u?}) 2>/dev/null; echo $?; (echo $((1 / 0)); echo no) 2>/dev/null; echo $?',
  stdout: '3\n4 a\n1\n1\n',
});

bashTest('stages run at the same time', {
  code: 'yes | head -n 1; while :; do echo y; done | head -n 1; echo ${PIPESTATUS[@]}; printf \'%0200000d\' 0 | wc -c; f() { read l; echo "<$l>"; }; echo a | f | f',
  stdout: 'y\ny\n141 0\n200000\n<<a>>\n',
});

bashTest('a closed pipe ends only the subshell that writes to it', {
  code: '{ (while :; do echo y; done); echo "status $?" >&2; } 2>log | head -n 1; cat log',
  stdout: 'y\nstatus 141\n',
});

bashTest('lastpipe keeps the last stage in the shell', {
  code: 'echo a | read x; echo "[$x]"; shopt -s lastpipe; echo b | read x; echo "[$x]"; false | true; echo ${PIPESTATUS[@]}',
  stdout: '[]\n[b]\n1 0\n',
});

bashTest('a changed PATH in a subshell finds other programs', {
  code: "mkdir b; printf '#!/bin/sh\\necho fake\\n' >b/basename; chmod +x b/basename; basename x; (PATH=$PWD/b; basename x); echo $(PATH=$PWD/b basename x); basename x",
  stdout: 'x\nfake\nfake\nx\n',
});

bashTest('wait gives the status of a background job', {
  code: '(exit 3) & p=$!; sleep 0.05; wait $p; echo $?; sleep 5 & kill $!; wait $!; echo $?; false | (exit 2) & wait %%; echo $?; wait 99999 2>/dev/null; echo $?',
  stdout: '3\n143\n2\n127\n',
});

bashTest('wait -n takes the first to end', {
  code: 'sleep 5 & slow=$!; (exit 7) & quick=$!; wait -n -p who; echo $? $((who == quick)); kill $slow; wait; wait -n; echo $?',
  stdout: '7 1\n127\n',
});

bashTest("a background job does not read the shell's input", {
  code: 'echo data | "$SH" -c \'cat & wait; echo end\'; echo piped | { cat & wait; }',
  stdout: 'end\npiped\n',
});

bashTest('a coprocess talks both ways', {
  code: 'coproc UP { read -r l; echo "${l^^}"; read; }; echo hi >&${UP[1]}; read -r r <&${UP[0]}; echo $r; echo >&${UP[1]}; wait; echo ${UP-unset} ${UP_PID-unset}',
  stdout: 'HI\nunset unset\n',
});

bashTest("the last command of -c takes the shell's place", {
  code: '"$SH" -c \'echo $$ >a; /bin/sh -c "echo \\$\\$ >b"\'; cmp a b && echo same',
  stdout: 'same\n',
});

bashTest('a directory that a subshell removes is no obstacle', {
  code: 'mkdir d; here=$PWD; (cd d && rmdir ../d); [ "$(/bin/pwd)" = "$here" ] && echo back',
  stdout: 'back\n',
});
