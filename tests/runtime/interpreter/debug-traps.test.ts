import { bashTest } from '../../support/bash.ts';

bashTest('without errexit, the ERR trap sees into a negated command', {
  code: `
    set -E
    trap 'echo failed' ERR
    check() { false; false; }
    ! check
    ! false
    set -e
    ! check
  `,
  stdout: 'failed\nfailed\n',
});

bashTest('the DEBUG trap runs once for each stage and each background command', {
  code: `
    set -T
    trap 'echo "> $BASH_COMMAND"' DEBUG
    true | false
    : later &
    wait
  `,
  stdout: '> true\n> false\n> : later\n> wait\n',
});

bashTest('under extdebug, the DEBUG trap can veto one stage', {
  code: `
    shopt -s extdebug
    trap '[[ $BASH_COMMAND != *secret* ]]' DEBUG
    echo secret | wc -c
  `,
  stdout: '0\n',
});

bashTest('the RETURN trap of a sourced file sees the status from before return', {
  code: `
    echo 'true; return 4' >lib
    trap 'echo "trap $?"' RETURN
    . ./lib
    echo $?
  `,
  stdout: 'trap 0\n4\n',
});

bashTest('the ERR trap shows the last command of a failed function, at the line of its call', {
  code: `
    trap 'echo "$LINENO: $BASH_COMMAND"' ERR
    inner() { return 3; }
    outer() { inner; }
    outer
    eval false
  `,
  stdout: '5: return 3\n6: false\n6: eval false\n',
  status: 1,
});
