// Generated code makes its own calls and runs some builtins inline, which must not show.
import { yshTests } from '../../support/ysh.ts';

const { test } = yshTests(`
  proc run (; ; ; body) { call io->eval(body) }
`);

test('a func with a frame keeps its closures apart, and its status, errors and deferred work', {
  code: `
    source $LIB_YSH/control.ysh
    func counter(start) {
      var n = start
      func next() { setvar n += 1; return (n) }
      if (start < 0) { error 'negative' (code = 4, start = start) }
      return (next)
    }
    func lastStatus() {
      if ! false { var seen = 1 }
      return ("$?")
    }
    var order = []
    proc guarded (; n) {
      defer { call order->append("end $n") }
      if (n === 1) { error 'one' }
      call order->append("body $n")
    }
    var a, b = counter(0), counter(10)
    echo $[a()] $[b()] $[a()] $[lastStatus()]
    try { call counter(-2) }
    json write (_error, space = 0)
    for n in (0 ..< 2) { try { guarded (n) } }
    echo $[join(order, ',')] $[_error.message]
  `,
  stdout: '1 11 2 0\n{"start":-2,"code":4,"message":"negative"}\nbody 0,end 0,end 1 one\n',
});

test('one block takes vars of several shapes, and may need a frame', {
  code: `
    proc each (; items; ; body) {
      for vars in (items) { call io->eval(body, vars = vars) }
    }
    var x, y = 'outer', 'outer'
    each ([{x: 1}, {x: 2}, {y: 3}, {y: 4, x: 5}, {}, null]) { echo $x $y }
    each ([{x: 1}, {x: 2}]) {
      setvar x += 1
      run { echo $x }
    }
    echo $x
  `,
  stdout: '1 outer\n2 outer\nouter 3\n5 4\nouter outer\nouter outer\n2\n3\nouter\n',
});

test('assert evaluates its claim once, and yields to a later definition', {
  code: `
    var calls = 0
    func counted(n) { setglobal calls += 1; return (n) }
    proc claim (; n) { assert [1 === counted(n)]; assert [n > 0]; assert (n) }
    claim (1)
    try { claim (2) }
    echo $calls $[_error.code]
    proc assert (; given) { echo $[type(given)] }
    claim (3)
  `,
  stdout: '\n\nExpected: (Int)   1\nGot:      (Int)   2\n2 3\nExpr\nExpr\nInt\n',
});

test('printf -v assigns only what the builtin would', {
  code: `
    const fixed = 'f'
    var cell = []
    for text in 7 x {
      try { printf -v cell '%3d|%.1f' $text 0.26 }
      var status = _error.code
      try { printf -v fixed '%s' $text }
      echo "$cell \${status %02d} $fixed $[_error.code]"
    }
  `,
  stderr: 'x: invalid number',
  stdout: '  7|0.3 00 f 1\n  0|0.3 01 f 1\n',
});

test('a list of tested commands stops where its statuses say', {
  code: `
    proc sort-out (word) {
      if test -z $word || test $word = skip && true { echo none; return 0 }
      test $word != last && echo more || echo last
      false && echo never
      echo $?
    }
    for word in '' skip a last { sort-out $word }
  `,
  stdout: 'none\nnone\nmore\n1\nlast\n1\n',
});

test('a field is found in records of every size and shape', {
  code: `
    var total = 0
    for size in (0 ..< 30) {
      var record = {["k$i"]: i for i in (0 ..< size)}
      setvar record.n = size
      var copy = dict(record)
      setvar record.n += 100
      for item in ([record, copy, Obj.new(copy, null), fromJson(toJson(record))]) {
        setvar total += item.n
      }
      assert [len(values(copy)) === size + 1]
    }
    json write ({a: total, b: 2, c: 3, d: 4, e: 5, f: 6, g: 7} ++ {h: 8, g: 9}, space = 0)
  `,
  stdout: '{"a":7740,"b":2,"c":3,"d":4,"e":5,"f":6,"g":9,"h":8}\n',
});

test('an eggex follows the variables that it splices', {
  code: `
    for part in a a b b {
      for text in a b { write --end '' -- $[text ~ / <capture @part> / and _group(1)] ' ' }
    }
  `,
  stdout: 'a\n false\n a\n false\n false\n b\n false\n b\n ',
});

test('a call finds a field, or a method that has the name of a builtin one, as things change', {
  code: `
    func double(n) { return (n * 2) }
    func find(self, n) { return (-n) }
    var thing = Obj.new({}, Obj.new({find}, null))
    var subjects = [{find: double}, thing, Obj.new({find: double}, null), {other: 1, find: str}]
    var total = 0
    for i in (0 ..< 2000) {
      setvar total += subjects[i // 500].find(1) + thing.find(1)
      if (i === 1499) { setvar thing.find = double }
    }
    echo $total $[Obj.new({n: 1}).n]
  `,
  stdout: '1500 1\n',
});

test('one piece of a split is the same as in the whole List', {
  code: `
    func second(rows) { return (rows[0].split('::')[1]) }
    func split(self, at) { return (['own', at]) }
    for text in (['a::b::c', 'a::', ':::', Obj.new({}, Obj.new({split}, null)), 'a', '']) {
      try { echo "<$[second([text])]>" }
      if failed { echo none }
    }
    var long = join(list(0 ..< 100), ',')
    echo $[len(long.split(','))] $[long.split(',', count = 97)[-1]]
  `,
  stdout: '<b>\n<>\n<:>\n<::>\nnone\nnone\n100 97,98,99\n',
});

test('inline output heeds flags, and arguments may be spread or gathered', {
  code: `
    source $LIB_YSH/math.ysh
    proc show (first; ; ...named) {
      write $first @[keys(named)]
      write $first $[len(ARGV)]
      printf '%s|' $first
    }
    func least(...items) { return (min(...items)) }
    show -n (a = 1, b = 2)
    show x
    echo $[least(3, 1, 2)] $[max([1.5, 2.5])] $[max(1, 2.5, null)] $[min(['b', 'a'])] $[floor(-0.5)]
  `,
  stdout: 'a\nb0-n|x\nx\n0\nx|1 2.5 2.5 a -1\n',
});

test('an inner func shares its variables with the call that made it, in a loop too', {
  code: `
    func makers(limit) {
      var made, n = [], 0
      while (n < limit) {
        var twice = n * 2
        func get() { return ("$twice/$n") }
        call made->append(get)
        setvar n += 1
      }
      return (made)
    }
    echo @[[f() for f in (makers(2) ++ makers(1))]]
  `,
  stdout: '2/2 2/2 0/1\n',
});

test('a split by an eggex is the same once the engine has taken it over', {
  code: `
    var seen = {}
    for i in (0 ..< 40) {
      for text in (['a  b ', ' a', 'a', u'\\u{e9} b']) {
        setvar seen[toJson([text.split(/ s+ /), text.split(/ <capture ' '> /)])] = true
      }
    }
    echo $[len(seen)]
  `,
  stdout: '4\n',
});

test('an Expr sees its vars first, then the variables around it', {
  code: `
    func scaler(by) { return (^[x * by]) }
    var x = 1
    var exprs = [scaler(2), scaler(3)]
    for vars in ([{x: 5}, {x: 6}, {by: 7}, {}]) {
      echo @[[io->evalExpr(it, vars = vars) for it in (exprs)]]
    }
    echo $['a1 b2'.replace(/ <capture [a-z] as x> <capture d> /, ^"$2$x$0")]
  `,
  stdout: '10 15\n12 18\n7 7\n2 3\n1aa1 2bb2\n',
});

test('case matches stars, and quoted ones only as themselves', {
  code: `
    func kind(text) {
      case (text) {
        '' | \\* { return ('lone') }
        a*a { return ('ends') }
        \\[*\\] | *.py { return ('either') }
        *=* { return ('within') }
        * { return ('other') }
      }
    }
    echo @[[kind(it) for it in (['', '*', 'a', 'aa', '[]', '.py', '=', 'a=b', 'x'])]]
  `,
  stdout: 'lone lone other ends either either within within other\n',
});

test('spliced words reach a proc, however many there are', {
  code: `
    proc exact (a, b='default') { echo "$a $b" }
    proc more (a, ...others; n) { call others->append('mine'); echo $n $a @others }
    proc open { call ARGV->append('mine'); echo @ARGV }
    proc calls (; words) {
      try { exact @words }
      echo "$[_error.code]"
      try { more @words (len(words)) }
      open @words
      echo "last: $_"
      open first @words @words last
    }
    for words in ([[], [1], ['x', 'y'], ['x', 'y', 'z']]) { calls (words); echo $[len(words)] }
  `,
  stdout: `3\nmine\nlast: open\nfirst last mine\n0
1 default\n0\n1 1 mine\n1 mine\nlast: 1\nfirst 1 1 last mine\n1
x y\n0\n2 x y mine\nx y mine\nlast: y\nfirst x y x y last mine\n2
3\n3 x y z mine\nx y z mine\nlast: z\nfirst x y z x y z last mine\n3\n`,
});

test('a field comes from the object, or else from its nearest prototype that has it', {
  code: `
    func sizeOf(box) { return (box.size) }
    var far = Obj.new({size: 'far'})
    var near = Obj.new({size: null}, far)
    var many = Obj.new({["k$i"]: i for i in (0 ..< 40)}, far)
    var boxes = [Obj.new({a: 1}, near), Obj.new({a: 1}, Obj.new({}, far)), Obj.new({size: 3}, near), many]
    json write ([sizeOf(box) for box in (boxes)], space=0)
    setvar boxes[0].size, many.size, far.size = 'own', 'mine', 'changed'
    json write ([sizeOf(box) for box in (boxes)], space=0)
    try { call sizeOf(Obj.new({a: 1})) }
    echo $[_error.message]
  `,
  stdout: `[null,"far",3,"far"]\n["own","changed",3,"mine"]\nObj has no attribute 'size'\n`,
});

test('rethrow in a hot proc keeps the fields and the first place, and passes over success', {
  code: `
    source $LIB_YSH/control.ysh
    proc fail (; n) { if (n > 0) { error 'first' (code = 7, n = n) } }
    proc passes (; n) { try { fail (n) }; rethrow; echo fine }
    proc revives (; err) { rethrow (err) }
    for n in (0 ..< 2) { try { passes (n) }; json write (_error, space = 0) }
    for err in ([{code: 5}, {message: 'm', why: 1, code: 6}, 'text']) {
      try { revives (err) }
      echo $[_error.code] @[keys(_error)]
    }
    passes (1)
  `,
  stdout: `fine\n{"code":0}\n{"n":1,"code":7,"message":"first"}
5 code message\n6 why code message\n3 code message\n`,
  stderr: /error 'first'/,
  status: 7,
});
