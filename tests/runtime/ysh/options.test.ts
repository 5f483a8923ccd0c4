import { yshTests } from '../../support/ysh.ts';

const { test } = yshTests();

test("ysh:upgrade turns on YSH's syntax, ENV and lastpipe", {
  shell: 'osh',
  code: `
    export GREETING=hi
    shopt --set ysh:upgrade
    var words = ['a b']
    echo last | read line
    write -- @words $[ENV.GREETING] $line
    shopt -p lastpipe
  `,
  stdout: `
    a b
    hi
    last
    shopt -s lastpipe
  `,
});

test('an older name is the inverse of an option', {
  shell: 'osh',
  code: `
    touch -- -flag file
    shopt -u dashglob
    echo *
    shopt -p no_dash_glob
    shopt -s xtrace_details parse_dollar
    shopt -p no_xtrace_osh no_parse_dollar || true
  `,
  stdout: `
    file
    shopt -s no_dash_glob
    shopt -u no_xtrace_osh
    shopt -u no_parse_dollar
  `,
});

test('each strict option makes a doubtful script fail', {
  shell: 'osh',
  code: `
    check() {
      "$OILS" osh -c "$2" >/dev/null 2>&1; before=$?
      "$OILS" osh -O "$1" -c "$2" >/dev/null 2>&1
      echo "$1 $before $?"
    }
    check strict_argv '$nothing'
    check strict_array 'a=(1 2); echo $a'
    check strict_control_flow 'f() { return $empty; }; f'
    check strict_nameref 'declare -n r; echo $r'
    check strict_nameref 'declare -n r; r=x'
    check strict_tilde 'echo ~no-such-user'
    check strict_glob 'echo [a'
  `,
  stdout: `
    strict_argv 0 1
    strict_array 0 1
    strict_control_flow 0 1
    strict_nameref 0 1
    strict_nameref 0 1
    strict_tilde 0 1
    strict_glob 0 1
  `,
});

test('syntax can be switched off', {
  shell: 'osh',
  code: `
    check() { "$OILS" osh +O "$1" -c "$2" >/dev/null 2>&1; echo "$1 $?"; }
    check parse_backticks 'echo \`true\`'
    check old_syntax '( true )'
    check old_builtins 'pushd /'
    check _allow_command_sub 'echo $(true)'
    check _allow_process_sub 'cat <(true)'
  `,
  stdout: `
    parse_backticks 2
    old_syntax 2
    old_builtins 2
    _allow_command_sub 1
    _allow_process_sub 1
  `,
});

test("YSH starts without bash's variables", {
  code: 'echo ${SHELLOPTS:-none} ${BASH_VERSION:-none}',
  stdout: 'none none\n',
});

test('redefine_const', {
  code: `
    shopt --set redefine_const
    const n = 1
    const n = 2
    echo $n
  `,
  stdout: '2\n',
});

test('--eval runs a file first, and --eval-pure restrains it', {
  code: `
    write 'var n = 1' > pure.ysh
    write 'touch escaped' > impure.ysh
    $[ENV.OILS] ysh --eval pure.ysh --eval-pure impure.ysh -c 'echo $? $n *' 2>/dev/null
  `,
  stdout: '5 1 impure.ysh pure.ysh\n',
});

test('--location-str and --location-start-line say where code came from', {
  code: `
    write true nosuch > task.ysh
    $[ENV.OILS] ysh --location-str build.hay --location-start-line 40 task.ysh
  `,
  stdout: '',
  stderr: 'build.hay:41:',
  status: 127,
});

test('--debug-file can take the trace', {
  code: `
    $[ENV.OILS] ysh --debug-file log --xtrace-to-debug-file -x -c 'true' 2>&1
    grep -c 'argv .*--debug-file' log
    tail -n 1 log
  `,
  stdout: `
    1
    . builtin 'true'
  `,
});

test('OILS_TRACE_DIR gets a count of the programs that ran', {
  code: `
    OILS_TRACE_DIR=. $[ENV.OILS] osh -c 'env true; env true; uname >/dev/null'
    cat *.argv0.json | json read (&report)
    json write (report.programs, space=0)
  `,
  stdout: '{"env":2,"uname":1}\n',
});

test('the trace shows procs, processes and traps', {
  code: `
    var code = '''
      trap --add EXIT { true }
      proc p { env true }
      p 'a b'
      '''
    $[ENV.OILS] ysh -x -c $code 2>&1 | sed -E 's/[0-9]+:/PID:/'
  `,
  stdout: `
    . builtin trap --add EXIT
    > proc p 'a b'
      | command PID: env 'true'
      ; process PID: status 0
    < proc p
    > trap EXIT
      . builtin 'true'
    < trap EXIT
  `,
});

test('ENV takes exported variables, unless no_exported is set along with it', {
  code: `for group in upgrade all {
    $[ENV.OILS] osh -c "export ADDED=yes
      shopt --set ysh:$group
      echo \\$[get(ENV, 'ADDED', 'no')]"
  }`,
  stdout: 'yes\nno\n',
});
