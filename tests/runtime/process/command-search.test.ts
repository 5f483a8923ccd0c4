import { bashTest } from '../../support/bash.ts';

bashTest('enable -n lets a program stand in for a builtin', {
  code: `
    type -t test
    enable -n test
    type -t test
    enable -n
    enable test
    type -t test
  `,
  stdout: 'builtin\nfile\nenable -n test\nbuiltin\n',
});

bashTest('command and builtin pass over functions', {
  code: `
    echo() { printf 'function\\n'; }
    echo
    command echo first
    builtin echo second
    builtin ls || command -v echo
  `,
  stdout: 'function\nfirst\nsecond\necho\n',
});

bashTest('command_not_found_handle runs in a subshell, and gives the status', {
  code: `
    command_not_found_handle() { echo "no $1 for $2"; seen=yes; return 9; }
    frobnicate this
    echo "$? \${seen-no}"
  `,
  stdout: 'no frobnicate for this\n9 no\n',
});

bashTest('hash remembers a program until it is told to forget', {
  code: `
    mkdir first second
    printf '#!/bin/sh\\necho \${0#$HOME/}\\n' >second/tool
    chmod +x second/tool
    PATH=~/first:~/second:$PATH
    tool
    cp second/tool first/
    tool
    hash -d tool
    tool
  `,
  stdout: 'second/tool\nsecond/tool\nfirst/tool\n',
});

bashTest('a restricted shell refuses paths, directories and output files', {
  code: `
    set -r
    cd / || echo cd
    /bin/true || echo slash
    echo text >file || echo redirect
  `,
  stdout: 'cd\nslash\nredirect\n',
});

bashTest('EXECIGNORE hides programs from the search and from type', {
  code: `
    EXECIGNORE='*/basename'
    basename x || type -a basename || echo hidden
  `,
  stdout: 'hidden\n',
});

bashTest('a script with no #! line inherits globskipdots, and no other option', {
  code: `
    echo 'shopt -p globskipdots nullglob' >script; chmod +x script
    shopt -u globskipdots; shopt -s nullglob
    ./script; :
  `,
  stdout: 'shopt -u globskipdots\nshopt -u nullglob\n',
});
