import { yshTests } from '../../support/ysh.ts';

const { test, failures } = yshTests();

test('if takes expressions and commands', {
  code: `
    for n in (1 ..= 3) {
      if (n === 1) { echo first } elif test $n -eq 2 { echo second } else { echo last }
    }
  `,
  stdout: `
    first
    second
    last
  `,
});

test('for counts, and steps through words, Dicts and input', {
  code: `
    for i, word in a {b,c} { echo "$i $word" }
    for i, key, value in ({x: 'y'}) { echo "$i $key $value" }
    printf 'one\\nno end' | for line in (io.stdin) { echo "<$line>" }
  `,
  stdout: `
    0 a
    1 b
    2 c
    0 x y
    <one>
    <no end>
  `,
});

test('a loop over a file leaves the rest for the next reader', {
  code: `
    seq 3 > numbers
    redir < numbers {
      for line in (io.stdin) { break }
      cat
    }
  `,
  stdout: `
    2
    3
  `,
});

test('each turn has its own variables', {
  code: `
    var readers = []
    for n in (1 ..= 2) { call readers->append(^[n]) }
    echo $[evalExpr(readers[0])] $[evalExpr(readers[1])] $[getVar('n')]
  `,
  stdout: '1 2 null\n',
});

test('break and continue pass through the blocks of builtins', {
  code: `
    var n = 0
    while (true) {
      setvar n += 1
      try { if (n === 1) { continue } }
      cd / { if (n === 3) { break } }
      echo $n
    }
  `,
  stdout: '2\n',
});

test('case matches values, globs and eggexes', {
  code: `
    for item in ([2, [1], 'x.h', 'id7', 'other']) {
      case (item) {
        (1) | (2) { echo number }
        ([1]) { echo list }
        *.c | *.h { echo C }
        / 'id' <capture d> / { echo "id $[_group(1)]" }
        (else) { echo unknown }
      }
    }
  `,
  stdout: `
    number
    list
    C
    id 7
    unknown
  `,
});

test('the last stage of a pipeline runs in the shell', {
  code: `
    echo text | read --raw-line (&line)
    shopt -q lastpipe
    echo $line
  `,
  stdout: 'text\n',
});

failures('misuse', [
  ['for x in (5) { echo }', 3, 'should be a List, Dict or Range'],
  ['for a, b, c in ([1]) { echo }', 2, 'at most two names'],
  ['for x in items { echo }', 2, 'write (name)'],
  ['break', 1, 'only meaningful'],
]);

test('a block that io->eval() runs can leave the loop or the proc that runs it', {
  code: `
    proc each (; items; ; block) {
      for item in (items) {
        call io->eval(block, vars={item})
        echo "after $item"
      }
      echo end
    }
    each ([1, 2, 3]) {
      if (item === 1) { continue }
      if (item === 3) { break }
    }
    try { each ([1, 2]) { return 4 } }
    echo $[_error.code]`,
  stdout: 'after 2\nend\n4\n',
});

test('a loop sees a large Dict as it was at the start, whatever has left it', {
  code: `
    var d = {["k$i"]: i for i in (0 ..< 200)}
    for round in (0 ..< 500) {
      for oldest in (d) { call d->erase(oldest); break }
      setvar d["new$round"] = round
    }
    call d->erase('new301')
    var before, seen = keys(d), []
    for key in (d) {
      for other in (keys(d)) { call d->erase(other) }
      setvar d["$key again"] = 1
      call seen->append(key)
    }
    echo $[seen === before] $[len(seen)] @[seen[:2]] @[keys(d)]`,
  stdout: 'true 199 new300 new302 new499 again\n',
});
