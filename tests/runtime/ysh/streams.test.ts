import { yshTests } from '../../support/ysh.ts';

const { test, failures } = yshTests('source $LIB_YSH/stream.ysh\n');

test('each-line gives lines just as they are, the last one too', {
  code: 'printf \' a\\\\b \\n\\nlast\' | each-line { echo "<$_line>" }',
  stdout: `
    < a\\b >
    <>
    <last>
  `,
});

test('a template prints, and --j8 decodes', {
  code: `
    write '"a\\tb"' '' c | each-line --j8 (^"$[len(_line)]")
    echo ' a  b' | each-word (^"[$_word]")
  `,
  stdout: `
    3
    1
    [a]
    [b]
  `,
});

test('a block can change variables, skip and stop', {
  code: `
    var total = 0
    yes 2 | each-line {
      setvar total += _line
      if (total < 6) { continue }
      break
    }
    echo $total
  `,
  stdout: '6\n',
});

test('split-by splits at blanks, a string or an eggex', {
  code: `
    echo ' a  b' | split-by { echo $2 }
    echo 'a::c' | split-by (':') { json write (_fields, space=0) }
    echo 'a12b' | split-by (/ d+ /, ^"$2$1")
  `,
  stdout: `
    b
    ["a","","c"]
    ba
  `,
});

test('if-match sets the groups, and skips other lines', {
  code: `
    write a=1 none b=22 | if-match (/ <capture w> '=' <capture d+ as n: int> /) {
      echo $1 $[n + 1] $[_end(2)]
    }
  `,
  stdout: `
    a 2 3
    b 23 4
  `,
});

test('must-match names the line that does not match', {
  code: 'write 1 x 3 | must-match (/ d /) { echo $_line }',
  stdout: '1\n',
  stderr: 'line 2 does not match',
  status: 1,
});

test('slurp-by takes lines in batches', {
  code: 'seq 5 | slurp-by (2) { echo @_lines }',
  stdout: `
    1 2
    3 4
    5
  `,
});

test('a command in the block cannot eat the input', {
  code: `
    seq 30000 | each-line { if (_line === '1') { wc -c } elif (_line === '30000') { echo last } }
  `,
  stdout: `
    0
    last
  `,
});

test('a failure in the block ends the loop', {
  code: 'seq 3 | each-line { echo $_line; test $_line -lt 2 } 2>/dev/null',
  stdout: `
    1
    2
  `,
  status: 1,
});

test('--max-jobs runs turns at once, and prints in the order of the input', {
  code: `
    mkfifo baton
    write wait pass | each-line --max-jobs 2 {
      if (_line === 'wait') { cat baton } else { echo passed > baton }
      echo $_line
    }
  `,
  stdout: `
    passed
    wait
    pass
  `,
});

test('--max-jobs starts no turn after a failure', {
  code: `
    seq 50 | each-line --max-jobs 1 { echo $_line; if (_line === '2') { exit 7 } }
  `,
  stdout: `
    1
    2
  `,
  stderr: 'failed with status 7',
  status: 7,
});

test('the names hide no program until the file is sourced', {
  code: "$[ENV.OILS] ysh -c 'type -t each-line where || echo absent'",
  stdout: 'absent\n',
});

failures('misuse', [
  ['each-line --max-jobs 0 { : }', 2, 'at least 1'],
  ['slurp-by (0) { : }', 2, 'at least 1'],
  ['each-line echo', 2, 'unexpected argument'],
  ["echo '\"open' | each-line --j8 { : }", 4, 'no closing quote'],
]);

test('a returned value leaves the func around a loop, and a plain return only the loop', {
  code: `seq 3 > numbers
    proc upTo (x) { each-line < numbers { if (_line === x) { return 0 } }; echo done }
    func first() { if-match (/ '2' /) < numbers { return (_line) }; return ('none') }
    upTo 2; echo $[first()]
    each-line < numbers { echo $_line; return }; echo after`,
  stdout: 'done\n2\n1\nafter\n',
});

test('after break, the next command gets the rest of a file', {
  code: 'seq 3 > numbers; { each-line { break }; cat } < numbers',
  stdout: '2\n3\n',
});

test('parallel turns may open /dev/stdout, and write more than a pipe holds', {
  code: `seq 2 | each-line --max-jobs 2 { echo a; echo b > /dev/stdout }
    seq 3 | each-line --max-jobs 3 { seq 50000 } | wc -l`,
  stdout: 'a\nb\na\nb\n150000\n',
});

test('parallel turns take continue and break', {
  code: `seq 9 | each-line --max-jobs 1 {
      if (_line === '2') { continue }; if (_line === '4') { break }; echo $_line
    }`,
  stdout: '1\n3\n',
});

test('a parallel turn is printed while the input pauses', {
  code: `{ echo 1; while ! test -s out { sleep 0.01 }; echo 2 } | each-line --max-jobs 2 { echo $_line } > out
    cat out`,
  stdout: '1\n2\n',
});

test('a job that outlives its parallel turn may go on writing', {
  code: `echo 1 | each-line --max-jobs 2 { sh -c 'until test -e go; do sleep 0.01; done; echo late; touch made' & }
    touch go; for _ in (0 ..< 500) { if test -e made { break }; sleep 0.01 }; ls made`,
  stdout: 'made\n',
});

test('a parallel turn that prints a little takes one descriptor', {
  code: 'ulimit -n 64; seq 40 | each-line --max-jobs 40 { echo $_line; sleep 0.3 } | wc -l',
  stdout: '40\n',
});
