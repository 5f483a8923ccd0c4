import { yshTests } from '../../support/ysh.ts';

const { test } = yshTests();

test('a subshell leaves no trace in Lists, Dicts and Objs, of any size', {
  code: `var few, many = [1, [2]], list(0 ..< 5000)
    var record, table = {a: 1, lists: {x: [1]}}, {["k$i"]: i for i in (0 ..< 900)}
    var object = Obj.new({n: 1}, null)
    proc change {
      call few[1]->append(3); call few->pop(0); append word (few)
      setglobal record.a += 1; call record.lists->append('x', 2); call record.lists->append('y', 3)
      call table->erase('k1'); call table->inc('new'); setglobal object.n = 2
      setglobal ENV.ADDED = 'yes'
      write -- $[toJson([few, record, len(table), 'k1' in table, object.n])]
    }
    echo $(change) $(call many->clear(); echo $[len(many)])
    echo $[toJson([few, record, len(table), table.k1, 'new' in table, object.n, len(many), 'ADDED' in first(ENV)])]`,
  stdout: `
    [[[2,3],"word"],{"a":2,"lists":{"x":[1,2],"y":[3]}},900,false,2] 0
    [[1,[2]],{"a":1,"lists":{"x":[1]}},900,1,false,1,5000,false]
  `,
});

test("a subshell's variables, constants and match end with it", {
  code: `var outer = 'global'; const fixed = 1
    proc p {
      var own = 1
      if ('ab' ~ / <capture 'a'> /) { true }
      echo $(eval 'var outer = 2'; setvar own = 3; call (&own)->setValue(4); echo $outer $own $['z' ~ / <capture 'z'> /])
      echo $outer $own $[_group(1)]
    }
    p
    echo $(shopt -s redefine_const; const fixed = 2; func f() { return (5) }; echo $[f()]) $fixed $[getVar('f')]
    try { setvar fixed = 3 }; echo $[_error.code]`,
  stdout: '2 4 true\nglobal 1 a\n5 1 null\n1\n',
});

test('hot code in a subshell changes nothing outside, however long it runs', {
  code: `var counts = {calls: 0}; var total = 0
    func bump() { setglobal counts.calls += 1; setglobal total += 1; return (total) }
    proc repeated (; times) { for _ in (0 ..< times) { call bump() }; echo $total }
    repeated (1000)
    for times in ([3, 20000, 3]) { echo $(repeated (times)) $(write -- $[len([bump() for _ in (0 ..< times)])]) }
    echo $[counts.calls] $total`,
  stdout: '1000\n1003 3\n21000 20000\n1003 3\n1000 1000\n',
});

test('a subshell that forks halfway keeps what it had changed, and the shell does not', {
  code: `var items = []
    proc inner { call items->append('inner'); /bin/true; echo @items }
    proc outer { call items->append('outer'); echo $(inner) / @items }
    echo $(outer) / $[len(items)]`,
  stdout: 'outer inner / outer / 0\n',
});

test("a subshell's options do not stay with the code that it ran first", {
  code: `proc last { for i in a b { true }; echo \${i:-unset} }
    echo $(shopt -u for_loop_frames; last); last`,
  stdout: 'b\nunset\n',
});

test('the rich trace may start in a subshell within another', {
  code: 'echo $(set -x; echo 1) | cat',
  stdout: '1\n',
  stderr: 'builtin echo 1',
});

test("an error that a subshell catches is not the shell's", {
  code: `source $LIB_YSH/control.ysh; proc run (; ; ; body) { try { call io->eval(body) }; echo $[_error.code] }
    try { error first (code=5) }
    echo $(run { error second }) $(run { true }) $[_error.code]; rethrow`,
  stdout: '10 0 5\n',
  stderr: ':2:11: error: first',
  status: 5,
});
