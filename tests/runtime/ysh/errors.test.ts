import { yshTests } from '../../support/ysh.ts';

const { test, failures } = yshTests();

test('try gives each kind of failure its code', {
  code: `
    try { true }; echo $[_error.code]
    try { sh -c 'exit 7'; echo skipped }; echo $[_error.code]
    try { var x = [][0] }; echo $[_error.code]
    try { call fromJson('{') }; echo $[_error.code]
    try { error 'mine' }; echo $[_error.code]
  `,
  stdout: `
    0
    7
    3
    4
    10
  `,
});

test('error carries its fields out through calls', {
  code: `
    func check(n) { error "bad $n" (code=42, n=n) }
    proc run { call check(5) }
    try { run }
    if failed { json write (_error, space=0) }
  `,
  stdout: '{"n":5,"code":42,"message":"bad 5"}\n',
});

test('the status of each stage and process substitution is kept', {
  code: `
    try { sh -c 'exit 2' | true }
    echo $[_error.code] @_pipeline_status
    try { cat <(true) <(exit 3) }
    echo $[_error.code] @_process_sub_status
  `,
  stdout: `
    2 2 0
    3 0 3
  `,
});

test('words can read the statuses too', {
  code: `
    try { sh -c 'exit 2' | true }
    echo $_status "\${_pipeline_status[@]}" \${#_pipeline_status[@]}
    proc attempt {
      for code in (3 ..= 4) { try { error no (code=code) }; echo "$_status" }
    }
    attempt
  `,
  stdout: '2 2 0 2\n3\n4\n',
});

test('a shell script keeps the name _status for itself', {
  shell: 'osh',
  code: 'false | true; echo "${_status-unset}" ${_pipeline_status[0]}',
  stdout: 'unset 1\n',
});

test('strict_errexit refuses a process substitution in a declaration', {
  shell: 'osh',
  code: 'shopt -s strict_errexit; export file=<(false)',
  stdout: '',
  stderr: 'would go unseen',
  status: 1,
});

test('a closed pipe is no failure', {
  code: `
    proc forever { yes }
    { forever | head -n 1 } 2>&1
  `,
  stdout: 'y\n',
});

test('try does not catch exit', {
  code: 'try { exit 6 }; echo skipped',
  stdout: '',
  status: 6,
});

test('boolstatus tells false from broken', {
  code: `
    if boolstatus grep -qs x /dev/null { echo found } else { echo absent }
    if boolstatus grep -qs x missing { echo found } else { echo absent }
  `,
  stdout: 'absent\n',
  stderr: 'neither true nor false',
  status: 2,
});

test('assert shows both sides', {
  code: 'assert [[1, 2] === [1, 1 + 2]] | grep .',
  stdout: `
    Expected: (List)  [1, 2]
    Got:      (List)  [1, 3]
  `,
  stderr: 'assertion failed',
  status: 3,
});

test('a report names the place and the calls', {
  code: `
    write 'func f(d) { return (d.port) }' 'proc p { call f({}) }' p > app.ysh
    try { $[ENV.OILS] ysh app.ysh 2>&1 }
  `,
  stdout: `
    app.ysh:1:23: error: Dict has no key 'port'
      func f(d) { return (d.port) }
                            ^~~~
      in f, called at app.ysh:2:16
      in p, called at app.ysh:3:1
  `,
});

test('a command that explains its failure is quoted once', {
  code: `
    write 'proc p { cd /missing }' p > app.ysh
    try { $[ENV.OILS] ysh app.ysh 2>&1 }
  `,
  stdout: `
    app.ysh:1:10: error: cd: /missing: No such file or directory
      proc p { cd /missing }
               ^~~~~~~~~~~
      in p, called at app.ysh:2:1
  `,
});

test('a fault in the library is shown at the call', {
  code: `
    write 'source $LIB_YSH/math.ysh' 'call max([])' > app.ysh
    try { $[ENV.OILS] ysh app.ysh 2>&1 }
  `,
  stdout: `
    app.ysh:2:9: error: max() of an empty List
      call max([])
              ^~~~
  `,
});

failures('no failure passes unnoticed', [
  ['false; echo skipped', 1, 'failed with status 1'],
  ['echo $(exit 4)', 4, 'failed with status 4'],
  ['var x = $(exit 4)', 4, 'failed with status 4'],
  ['echo $unset', 1, 'unbound variable'],
  ['proc p { true }; if p { echo }', 1, 'run it in try'],
  ['if true | true { echo }', 1, 'would go unseen'],
  ['fork { exit 3 }; wait --all', 1, 'failed with status 1'],
  ["error 'fine' (code=0)", 2, 'cannot be 0'],
]);

test('an error whose code is a multiple of 256 still fails its process', {
  code: `
    try { forkwait { error inner (code = 512) } }
    echo $[_error.code]
    error outer (code = 256)
  `,
  stdout: '1\n',
  status: 1,
});

test('comparing two words points to strcmp()', {
  code: "= 'apple' < 'pear'",
  stdout: '',
  stderr: 'hint: strcmp()',
  status: 3,
});

test('the last stage may return early, whatever the closed pipe does to the others', {
  code: `func first() { sh -c 'trap "exit 7" PIPE; while :; do echo y; done 2>/dev/null' | for line in (io.stdin) { return (line) } }
    echo $[first()]`,
  stdout: 'y\n',
});

test('an error in the EXIT trap is the status of a script that had succeeded', {
  code: "trap --add EXIT { echo once; error 'no upload' }",
  stdout: 'once\n',
  stderr: 'no upload',
  status: 10,
});

test("exit in a block of cd runs the EXIT trap in the script's directory", {
  code: 'mkdir inner; touch outer; trap --add EXIT { ls }; cd inner { exit 0 }',
  stdout: 'inner\nouter\n',
});

test('an EXIT trap that is set in a block of cd runs in that directory', {
  code: `mkdir inner; touch inner/own; trap --add INT { true }
    cd inner { trap --add EXIT { ls }; exit 0 }`,
  stdout: 'own\n',
});

test('a signal handler leaves _error alone', {
  code: 'trap --add USR1 { try { true } }; try { false }; kill -USR1 $$; echo $[_error.code]',
  stdout: '1\n',
});

test('a NUL never cuts an argument or a path short', {
  code: `mkdir keep; var name = b'\\y00rest'
    try { rmdir "keep/$name" }; echo $[_error.code]
    try { echo > "made$name" }; echo $[_error.code]; ls
    exec rmdir "keep/$name"`,
  stdout: '1\n1\nkeep\n',
  status: 1,
});
