import { bashTest } from '../../support/bash.ts';

bashTest('POSIX mode lists signals on one line, and traps that are not set', {
  code: `
    set -o posix
    kill -l | cut -d ' ' -f 1-3
    trap -p INT
  `,
  stdout: 'HUP INT QUIT\ntrap -- - INT\n',
});

bashTest('POSIX mode turns inherit_errexit on for good', {
  code: `
    set -o posix
    set +o posix
    shopt -p inherit_errexit
  `,
  stdout: 'shopt -s inherit_errexit\n',
});

bashTest('in POSIX mode, a readonly loop variable ends the shell', {
  code: `
    set -o posix
    readonly name
    (for name in a; do :; done; echo skipped)
    echo $?
  `,
  stdout: '1\n',
});

bashTest('command eval survives a syntax error in POSIX mode', {
  code: `
    set -o posix
    command eval 'if'
    echo "status $?"
    eval 'if'
    echo unreached
  `,
  stdout: 'status 2\n',
  status: 2,
});

bashTest('set prints no dollar quotes in POSIX mode', {
  code: `
    set -o posix
    text=$'a\\tb'
    set | grep ^text=
  `,
  stdout: "text='a\tb'\n",
});

bashTest('a declaration is not split behind any number of `command` words', {
  code: `set -o posix; two='a b'; command command export copy=$two; echo "$copy"`,
  stdout: 'a b\n',
});

bashTest('in POSIX mode, kill takes signal names only without SIG', {
  code: `
    kill -SIGCONT $$; echo $?
    set -o posix
    kill -s SIGCONT $$; echo $?
    kill -scont $$; echo $?
  `,
  stdout: '0\n1\n0\n',
});

bashTest('a failed write, a sourced directory and a faulty trap do not end a POSIX shell', {
  code: `
    set -o posix
    times >&-; echo $?
    . /; echo $?
    trap 'if' USR1; kill -USR1 $$; echo alive
  `,
  stdout: '1\n1\nalive\n',
});

bashTest('a default for a readonly variable ends a POSIX shell', {
  code: `
    set -o posix
    readonly name
    : "\${name=x}"
    echo unreached
  `,
  stdout: '',
  status: 127,
});

bashTest('in POSIX mode, a trapped signal ends read', {
  code: `
    set -o posix
    trap 'echo trapped' USR1
    mkfifo pipe
    (sleep 0.5; kill -USR1 $$) &
    read -r line <>pipe; echo $?
  `,
  stdout: 'trapped\n138\n',
});

bashTest('POSIX mode lists a signal that was ignored at the start', {
  code: `
    trap '' USR1
    $SH --posix -c 'trap -p USR1'
  `,
  stdout: "trap -- '' USR1\n",
});

bashTest('fc records each edited command, and lists without a space in POSIX mode', {
  code: `
    printf '%s\\n' 'set -o history -o posix' ': one' ': two' 'fc -e true 1 2' 'fc -l 3' >script
    $SH script
  `,
  stdout: '3\t: one\n4\t: two\n',
});
