import { bashTest } from '../../support/bash.ts';

bashTest('$_ can be a loop variable, and is never exported', {
  code: `
    for _ in one two; do echo "$_"; done
    export _
    : last
    declare -p _
    unset _
    : again
    echo "$_"
  `,
  stdout: 'one\ntwo\ndeclare -- _="last"\nagain\n',
});

bashTest('a readonly $_ keeps its value', {
  code: `
    readonly _=fixed
    : other
    echo "$_"
  `,
  stdout: 'fixed\n',
});

bashTest('BASH_SUBSHELL counts subshells, but not the stage whose words these are', {
  code: `
    echo $BASH_SUBSHELL | cat
    { echo $BASH_SUBSHELL; } | cat
    : | (echo $BASH_SUBSHELL)
    BASH_SUBSHELL=10
    (echo $BASH_SUBSHELL)
  `,
  stdout: '0\n1\n1\n11\n',
});

bashTest('a command that spans lines is on the line of its second word', {
  code: `
    where() { echo "$BASH_LINENO"; }
    where \\
      second \\
      third
    where 'two
    lines'
    ((
      line = LINENO
    ))
    echo $line
  `,
  stdout: '4\n7\n10\n',
});

bashTest('the lines of a substitution count on from its command', {
  code: `
    lines=$(
      echo $LINENO
      echo $LINENO
    )
    echo $lines
  `,
  stdout: '5 6\n',
});

bashTest('an interactive shell counts the lines of a function from its start', {
  code: `
    printf '%s\\n' : : 'f() {' 'echo $LINENO $BASH_SOURCE' '}' f | $SH --norc -i 2>/dev/null
  `,
  stdout: '2 main\n',
});

bashTest('BASH_ALIASES takes a list', {
  code: `
    BASH_ALIASES+=([ll]='ls -l')
    alias
  `,
  stdout: "alias ll='ls -l'\n",
});

bashTest('BASH_COMPAT and the compat options follow each other', {
  code: `
    shopt -s compat43
    echo "$BASH_COMPAT"
    BASH_COMPAT=4.4
    shopt -p compat43 compat44
  `,
  stdout: '43\nshopt -u compat43\nshopt -s compat44\n',
  status: 1,
});

bashTest('the environment is in the order of bash', {
  code: `
    export pear=1 apple=2 fig=3
    plum=4 env | grep -E '^(pear|apple|fig|plum)='
  `,
  stdout: 'plum=4\npear=1\napple=2\nfig=3\n',
});

bashTest('a locale that does not exist changes nothing', {
  code: `
    word=été
    LC_ALL=nowhere
    echo \${#word}
    LC_ALL=C
    echo \${#word}
  `,
  stdout: '3\n5\n',
});

bashTest('a program that replaces the shell is not a level deeper', {
  code: `
    SHLVL=3
    $SH -c 'printenv SHLVL; exec printenv SHLVL'
    true
  `,
  stdout: '4\n3\n',
});

bashTest('a shell that is not interactive drops the prompts that it inherits', {
  code: `
    PS1='$ ' $SH -c 'echo "\${PS1-unset}"'
  `,
  stdout: 'unset\n',
});

bashTest('IGNOREEOF and its option follow each other', {
  code: `
    IGNOREEOF=3
    shopt -po ignoreeof
  `,
  stdout: 'set -o ignoreeof\n',
});

bashTest('FUNCNAME is among the names only inside a function', {
  code: `
    f() { echo "in: \${!FUNCN*}"; }
    f
    echo "out: \${!FUNCN*}"
  `,
  stdout: 'in: FUNCNAME\nout: \n',
});

bashTest('a listing shows DIRSTACK as it was last read', {
  code: `
    cd /
    (: "$DIRSTACK")
    set | grep ^DIRSTACK
    : "$DIRSTACK"
    set | grep ^DIRSTACK
  `,
  stdout: 'DIRSTACK=()\nDIRSTACK=([0]="/")\n',
});
