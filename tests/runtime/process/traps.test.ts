import { bashTest } from '../../support/bash.ts';

bashTest('the EXIT trap sees the status and the locals', {
  code: "trap 'echo \"bye $? $v\"' EXIT; f() { local v=in; exit 3; }; (echo sub); x=$(trap 'echo inner' EXIT); echo $x; f",
  stdout: 'sub\ninner\nbye 3 in\n',
  status: 3,
});

bashTest('the EXIT trap runs when a signal ends the shell', {
  code: '"$SH" -c \'trap "echo cleanup" EXIT; kill -TERM $$; sleep 1; echo no\'; echo $?',
  stdout: 'cleanup\n143\n',
});

bashTest('a trap runs between commands and keeps the status', {
  code: "trap 'echo got; false' USR1; kill -USR1 $$; echo $?; trap - USR1; trap '' INT; trap 'echo a'\"'\"'b'\"'\" HUP; trap; (trap)",
  stdout: `got
0
trap -- 'echo a'\\''b'\\''' SIGHUP
trap -- '' SIGINT
trap -- 'echo a'\\''b'\\''' SIGHUP
trap -- '' SIGINT
`,
});

bashTest('a signal interrupts wait', {
  code: "trap 'echo got' USR1; sleep 5 & p=$!; (sleep 0.1; kill -USR1 $$) & wait $p; echo $?; kill $p",
  stdout: 'got\n138\n',
});

bashTest('a trap can end a busy loop', {
  code: 'trap \'done=1\' ALRM; (sleep 0.1; kill -ALRM $$) & until [ "$done" ]; do :; done; echo out',
  stdout: 'out\n',
});

bashTest('a trap waits for a foreground subshell', {
  code: "trap 'echo trap' USR1; (kill -USR1 $$; echo sub); echo after",
  stdout: 'sub\ntrap\nafter\n',
});

bashTest('ERR follows the rules of errexit', {
  code: 'trap \'echo "err $? $BASH_COMMAND"\' ERR; false; false || true; f() { false; true; }; f; set -E; f; (exit 2); [[ a == b ]]; false | false',
  stdout: `err 1 false
err 1 false
err 2 ( exit 2 )
err 1 [[ a == b ]]
err 1 false
`,
  status: 1,
});

bashTest('DEBUG runs before each command', {
  code: 'trap \'echo "> $BASH_COMMAND"\' DEBUG; x=1; for i in 1; do :; done; f() { :; }; f; ((x)); case a in a) esac; for ((i = 0; i < 1; i++)); do :; done',
  stdout:
    '> x=1\n> for i in 1\n> :\n> f\n> ((x))\n> case a in \n> ((i = 0))\n> ((i < 1))\n> :\n> ((i++))\n> ((i < 1))\n',
});

bashTest('with extdebug, DEBUG can skip a command', {
  code: "shopt -s extdebug; trap '[[ $BASH_COMMAND != *secret* ]]' DEBUG; echo secret; echo open",
  stdout: 'open\n',
});

bashTest('RETURN runs after a function or a sourced file', {
  code: "f() { trap 'echo ret $FUNCNAME' RETURN; return 2; }; f; echo $?; g() { :; }; g; echo : >s; . ./s",
  stdout: 'ret f\n2\nret\n',
});

bashTest('a signal ignored on entry stays ignored', {
  code: 'trap \'\' USR1; "$SH" -c \'trap "echo no" USR1; kill -USR1 $$; echo alive\'',
  stdout: 'alive\n',
});

bashTest('kill converts names and numbers', {
  code: 'kill -l 9 137 TERM SIGHUP; kill -l | head -n 1; kill -s 0 $$; echo $?; kill -BAD $$ 2>/dev/null; echo $?',
  stdout: 'KILL\nKILL\n15\n1\n 1) SIGHUP\t 2) SIGINT\t 3) SIGQUIT\t 4) SIGILL\t 5) SIGTRAP\n0\n1\n',
});

bashTest('CHLD runs for each child', {
  code: "n=0; trap 'n=$((n + 1))' CHLD; set -m; sleep 0 & sleep 0 & wait; /bin/true; echo $n",
  stdout: '3\n',
});

bashTest('errexit leaves every function before the EXIT trap runs', {
  code: `
    set -e
    scope=global
    trap 'echo $scope' EXIT
    f() { local scope=local; false; }
    f
  `,
  stdout: 'global\n',
  status: 1,
});

bashTest('a bare exit looks back only in the EXIT trap', {
  code: `
    (trap 'false; exit' EXIT; exit 5); echo $?
    (trap 'true; exit' ERR; false); echo $?
  `,
  stdout: '5\n0\n',
});

bashTest('a bare return in a signal trap gives the status from before it', {
  code: `
    f() {
      trap 'false; return' USR1
      kill -USR1 $$
    }
    f
    echo $?
  `,
  stdout: '0\n',
});

bashTest('a background command lists the traps of its parent', {
  code: `
    trap 'echo bye' USR2
    trap -p USR2 &
    wait
  `,
  stdout: "trap -- 'echo bye' SIGUSR2\n",
});

bashTest('the CHLD trap counts subshells', {
  code: `
    trap 'count=$((count + 1))' CHLD
    (:)
    : | :
    echo $count
  `,
  stdout: '3\n',
});

bashTest('a substitution that dies of SIGINT ends the shell', {
  code: `
    $SH -c 'text=$(sh -c "kill -INT \\$\\$"); echo survived'
    echo $?
  `,
  stdout: '130\n',
});

bashTest('a signal that comes during its own trap runs it again', {
  code: `
    trap '((count++ < 2)) && kill -USR1 $$' USR1
    kill -USR1 $$
    echo "$count"
  `,
  stdout: '3\n',
});

bashTest('a background group lists SIGINT as ignored', {
  code: `
    { trap -p; } &
    wait
  `,
  stdout: "trap -- '' SIGINT\n",
});

bashTest('a program that is alone in parentheses sets off ERR only outside them', {
  code: `
    set -E
    trap 'echo "failed at level $BASH_SUBSHELL"' ERR
    (sh -c 'exit 1')
    (sh -c 'exit 1') &
    wait
  `,
  stdout: 'failed at level 0\n',
});

bashTest("a trap's commands set $_", {
  code: `
    trap ': from-err' ERR
    false word; echo "$_"
    trap ': from-signal' USR1
    kill -USR1 $$; echo "$_"
    trap ': from-debug' DEBUG
    : word; echo "$_"
  `,
  stdout: 'from-err\nfrom-signal\nfrom-debug\n',
});
