// Generated code guesses what a name or a field means. A wrong guess must not show.
import { yshTests } from '../../support/ysh.ts';

const { test } = yshTests();

test('a global that a hot loop reads can still be hidden by a later local', {
  code: `
    var size = 1
    proc count {
      var total = 0
      var i = 0
      while (i < 3000) {
        setvar total += size + len('ab')
        if (i === 1999) { eval 'var size = 10; func len(_) { return (0) }' }
        setvar i += 1
      }
      echo $total
    }
    count
  `,
  stdout: '16000\n',
});

test('a hot func can be given another meaning while its caller runs', {
  code: `
    func first(n) { return (1) }
    func second(n) { return (100) }
    var step = first
    var total = 0
    for i in (0 ..< 2000) {
      if (i === 1990) { setvar step = second }
      setvar total += step(i)
    }
    echo $total
  `,
  stdout: '2990\n',
});

test('a field is found in records of more kinds than are remembered', {
  code: `
    var records = [{n: 1}, {a: 0, n: 2}, {b: 0, c: 0, n: 3}, {n: 4, d: 0}, {e: 0, n: 5}, {f: 0, n: 6}]
    for _ in (0 ..< 500) { for record in (records) { setvar record.n += record.n % 2 + 2 } }
    echo @[[record.n for record in (records)]]
  `,
  stdout: '1002 1002 1004 1004 1006 1006\n',
});

test('a place still refuses to change a constant', {
  code: `
    proc fill (; out) { call out->setValue(1) }
    var refused = 0
    for i in (0 ..< 1000) {
      var free = 0
      const fixed = 0
      fill (&free)
      try { fill (&fixed) }
      setvar refused += free - fixed
    }
    echo $refused
  `,
  stdout: '1000\n',
});

test('the call stack is right for a proc that is reached in many ways', {
  code: `
    var stacks = {}
    proc leaf { call stacks->inc(join(:| "\${FUNCNAME[@]}" |, ' ')) }
    proc left { leaf; leaf }
    proc right { leaf; left }
    proc down (; n) { if (n > 0) { down (n - 1) } else { right } }
    for i in (0 ..< 400) { left; right; down (i % 2); leaf }
    for stack, count in (stacks) { echo $count $stack }
  `,
  stdout: `
    800 leaf left
    400 leaf right
    800 leaf left right
    200 leaf right down
    400 leaf left right down
    400 leaf
    200 leaf right down down
    400 leaf left right down down
  `,
});

test("a script's own vm and split are plain variables, and the real vm still sees its callers", {
  code: `
    func weigh(vm, split) { return (vm.cpus * split) }
    func callersSecret() { return (dict(vm.getFrame(-2)).secret) }
    func outer(secret) { return (callersSecret()) }
    var total = 0
    for vm in ([{cpus: n} for n in (0 ..< 900)]) { setvar total += weigh(vm, 2) }
    for n in (0 ..< 900) { setvar total += outer(1) }
    echo $total
  `,
  stdout: '810000\n',
});
