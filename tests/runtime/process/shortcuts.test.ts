// No script can tell that a subshell has not forked, or that the shell reads ahead.
import { expect, test } from 'vitest';
import { bashTest } from '../../support/bash.ts';
import { runShell, shellTest } from '../../support/shell.ts';

bashTest('a program in a subshell has that subshell as its parent', {
  code: `outer=$(inner=$(sh -c 'echo $PPID'); [ "$inner" = "$BASHPID" ] && echo own); echo $outer`,
  stdout: 'own\n',
});

bashTest('a subshell that its child kills stops there, and the shell goes on', {
  code: `v=$(sh -c 'kill -USR2 $PPID'; echo late); echo "$? [$v]"`,
  stdout: '140 []\n',
});

bashTest('paths that name the process lead to the subshell', {
  code: `([ /proc/self -ef /proc/$$ ] || echo other); v=$(echo through >/dev/stdout); echo "[$v]"`,
  stdout: 'other\n[through]\n',
});

bashTest('a symbolic link to /dev/stdout leads into a substitution', {
  code: 'ln -s /dev/stdout app.log; v=$(echo logged >>app.log); echo "[$v]"',
  stdout: '[logged]\n',
});

bashTest('a limit on file size ends only the subshell', {
  code: '(ulimit -f 2; v=$(printf %9999s . >large); echo $?) 2>/dev/null',
  stdout: '153\n',
});

bashTest('options, getopts and remembered programs stay in a subshell', {
  code: `
    shopt -s shift_verbose; hash -p /bin/true kept; getopts xy o -xy
    v=$(set -o posix; set +o posix; getopts xy o -xy; PATH=/nowhere; command -v kept)
    getopts xy o -xy; shopt -q shift_verbose && echo "$o [$v] $(command -v kept)"
  `,
  stdout: 'y [] /bin/true\n',
});

bashTest('endless work in the background or in a first stage leaves the shell free', {
  code: `
    spin() { for i in {1..9999}; do for j in {1..9999}; do [ -e stop ] && return; done; done; }
    spin & touch stop; wait; rm stop
    spin | touch stop; echo free
  `,
  stdout: 'free\n',
});

bashTest("the shell holds none of a program's redirects", {
  code: `sh -c 'ls -l /proc/$PPID/fd | grep -c -e held -e null >&2' 2>&1 8>held </dev/null; :`,
  stdout: '0\n',
});

bashTest("the words of a program's redirects are expanded in its own process", {
  code: 'n=0; /bin/true >file$((n += 1)); echo $n file*',
  stdout: '0 file1\n',
});

bashTest('a program can write to a file that its redirect made unwritable', {
  code: 'umask 222; /bin/echo kept >sealed; cat sealed',
  stdout: 'kept\n',
});

bashTest('the redirects of a subshell last through its EXIT trap', {
  code: `(trap 'echo last' EXIT; echo first) >log; echo "$(<log)"`,
  stdout: 'first\nlast\n',
});

bashTest('reads and writes on one descriptor take turns', {
  code: `printf '%s\\n' 11 22 33 44 >f; exec 7<>f; read -u 7; echo ab >&7; read -u 7 v; echo $v $(<f)`,
  stdout: '33 11 ab 33 44\n',
});

bashTest('a shared offset that another process moves is followed', {
  code: `
    seq 9 >f; mkfifo go done; exec 7<f 8<>go 9<>done
    { read -u 8; read -u 7; echo >&9; } &
    read -u 7 first; echo >&8; read -u 9; read -u 7 next; echo $first $next
  `,
  stdout: '1 3\n',
});

bashTest('an ERR trap is inherited by a substitution only under errtrace', {
  code: `trap 'echo -n caught' ERR; echo "[$(false; :)]"; set -E; echo "[$(false; :)]"`,
  stdout: '[]\n[caught]\n',
});

bashTest('a hot loop follows a builtin that is hidden and an option that is set on the way', {
  code: `
    for ((i = 0; i < 1400; i++)); do
      ((i == 1250)) && true() { return 4; }
      ((i == 1300)) && unset -f true
      true; ((failures += $? != 0))
    done; echo $failures
  `,
  stdout: '50\n',
});

bashTest('a negated command that breaks has the same status hot as cold', {
  code: 'word=break; for i in {1..1250}; do while :; do ! $word; done; ((sum += $?)); done; echo $sum',
  stdout: '1250\n',
});

shellTest('strict_errexit refuses a compound condition, hot or cold', {
  code: `
    set -e
    for i in {1..1250}; do
      if ((i == 1200)); then shopt -s strict_errexit; fi
      if { :; :; }; then last=$i; fi; echo $last >count
    done
  `,
  stdout: '',
  stderr: /strict_errexit/,
  status: 1,
});

shellTest('a proc hides a builtin in hot code', {
  code: `
    shopt -s parse_proc parse_brace
    tally() { for i in {1..1250}; do true; done; }
    tally; calls=0
    proc true { setglobal calls = int(calls) + 1 }
    tally; echo $calls
  `,
  stdout: '1250\n',
});

bashTest('a fatal message goes where the failing command had sent its errors', {
  code: `need() { : "\${absent:?wanted}"; }; (need 2>why; echo late) 2>/dev/null; grep -c wanted why`,
  stdout: '1\n',
});

bashTest('a trap runs while the shell waits to open a named pipe', {
  code: `
    mkfifo idle; trap 'echo woken; exit 0' USR1
    (while kill -USR1 $$; do sleep 0.2; done) >/dev/null 2>&1 &
    : <idle
  `,
  stdout: 'woken\n',
});

bashTest('a variable that code refers to survives among many unset names', {
  code: `
    keep() { late=$1; }; show() { echo "$late"; }; keep 1; unset late
    for ((i = 0; i < 20000; i++)); do printf -v "n$i" x; unset "n$i"; done
    keep 2; eval 'echo $late'; echo \${!lat*}; unset late; eval late=3; show
  `,
  stdout: '2\nlate\n3\n',
});

test('the usual subshells do not fork, even with traps and strict options', async () => {
  // The kernel adds the page faults of each child that has ended to its parent's count.
  const code = `
    set -eE; trap 'echo failed' ERR; trap : EXIT; shopt -s strict_errexit
    children() { read -r -a stat </proc/$$/stat; faults=\${stat[10]}; }
    children; before=$faults
    v=$(cd /; echo "$PWD" 2>/dev/null); (getopts a o -a); echo a | { read -r v; }
    children; echo $((faults - before))
  `;
  expect((await runShell({ code })).stdout).toBe('0\n');
});

shellTest('the checking mode copes with a List that contains itself', {
  code: 'var ring = []; call ring->append(ring); echo "$(echo inside)"',
  stdout: 'inside\n',
});
