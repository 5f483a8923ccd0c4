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
