// What generated code remembers or skips must not show.
import { yshTests } from '../../support/ysh.ts';

const { test } = yshTests(`
  proc run (; ; ; body) { call io->eval(body) }
`);

test('a method is looked up anew when the object or its prototype changes', {
  code: `
    func one(self) { return (1) }
    func two(self) { return (2) }
    func three() { return (3) }
    var methods = {which: one}
    var thing = Obj.new({}, Obj.new(methods, null))
    var total = 0
    for i in (0 ..< 600) {
      if (i === 200) { setvar methods.which = two }
      if (i === 400) { setvar thing.which = three }
      setvar total += thing.which()
    }
    echo $total
  `,
  stdout: '1200\n',
});

test('one call passes named arguments to different funcs, each with its own defaults', {
  code: `
    func stepper(size) {
      func step(n, by = size; times = 1) { return (n + by * times) }
      return (step)
    }
    func other(n; unused = 0, times = 0) { return (n - times) }
    var total = 0
    for i in (0 ..< 300) {
      for f in ([stepper(1), stepper(10), other]) { setvar total = f(total, times = 2) }
    }
    echo $total
  `,
  stdout: '6000\n',
});

test('the names of a comprehension are its own', {
  code: `
    func squares(x) {
      var table = {[str(i)]: [x * i for x in (0 ..< i) if x !== 1] for i, _ in (['a', 'b', 'c'])}
      return ([table, x])
    }
    for i in (0 ..< 200) { call squares(i) }
    json write (squares(7), space = 0)
  `,
  stdout: '[{"0":[],"1":[0],"2":[0]},7]\n',
});

test('a hot block assigns to what exists outside, and keeps the rest to itself', {
  code: `
    var count = 0
    for i in (0 ..< 300) {
      run { var own = i; setvar count += own }
      run { setvar fresh = i }
    }
    echo $count $[getVar('own')] $[getVar('fresh')]
  `,
  stdout: '44850 null null\n',
});

test('an error passes through hot procs and blocks, and leaves the call stack as it was', {
  code: `
    proc check (; n) { if (n % 100 === 99) { error "bad $n" } }
    proc outer (; n) { run { check (n) }; setglobal passed += 1 }
    var passed = 0
    for i in (0 ..< 300) {
      try { outer (i) }
      if failed { echo $[_error.message] }
    }
    proc depth { echo \${#FUNCNAME[@]} }
    depth
    echo $passed
    outer (99)
  `,
  stdout: 'bad 99\nbad 199\nbad 299\n1\n297\n',
  stderr: /bad 99[^]*check[^]*outer/,
  status: 10,
});

test('return in a hot block leaves the func around it', {
  code: `
    func pick(n) {
      var body = ^(if (n % 2 === 0) { return (n) })
      call io->eval(body)
      return (0)
    }
    var total = 0
    for i in (0 ..< 300) { setvar total += pick(i) }
    echo $total
  `,
  stdout: '22350\n',
});

test('toJson() is whole again after it has failed', {
  code: `
    var long = ["item $i" for i in (0 ..< 999)]
    try { call toJson([long, len]) }
    echo $[_error.code] $[toJson([1])] $[toJson([len], type_errors = false)]
  `,
  stdout: '4 [1] [null]\n',
});

test('toJson() forgets the output and the cycle of a call that failed', {
  code: `
    var loop = ["item $i" for i in (0 ..< 9000)]
    call loop->append(loop)
    try { call toJson(loop) }
    echo $[_error.code]
    call loop->clear()
    call loop->append(1)
    var deep = loop
    for i in (0 ..< 60) { setvar deep = [deep] }
    echo $[len(toJson(deep))]
  `,
  stdout: '4\n123\n',
});

test('a hot eggex treats other characters than ASCII as it did at first', {
  code: `
    var seen = {}
    for i in (0 ..< 40) {
      var texts = ['é12ü'.replace(/ d+ /, 'N'), 'aé1'.search(/ ![0-9]+ /).group(0)]
      call texts->append('1éa'.search(/ [a-z 'é']+ /).group(0))
      call texts->append('1éa'.search('[[:alpha:]]+').group(0))
      setvar seen[join(texts, ' ')] = true
    }
    write -- @[keys(seen)]
  `,
  stdout: 'éNü aé éa éa\n',
});

test('JSON of any length comes out whole', {
  code: `
    var long = join(["word $i " for i in (0 ..< 200)])
    var rows = [{[long]: i * 9973, text: "$[long[: i % 700]]\\"", n: -i} for i in (0 ..< 900)]
    json write (rows) | json read (&copy)
    echo $[copy === rows] $[fromJson(toJson(rows)) === rows]
    echo $[toJson([0, 9, 10, 99999, 100000, 999999999, 1000000000, 'é', r'A\\B'])]
  `,
  stdout: 'true true\n[0,9,10,99999,100000,999999999,1000000000,"é","A\\\\B"]\n',
});

test('a hot loop of read --raw-line ends as a cold one does', {
  code: `
    proc count {
      var total = 0
      while read --raw-line (&line) { setvar total += line }
      echo $total "<$line>"
    }
    { seq 299; write -n 300 } > numbers; count < numbers; seq 300 | count
    { var n = 0; while read --raw-line { setvar n += 1; if (n === 298) { break } }; cat } < numbers`,
  stdout: '45150 <>\n45150 <>\n299\n300',
});

test('split() in hot code sees a local IFS', {
  code: `
    func parts(text, IFS) { return (split(text)) }
    for i in (0 ..< 300) { write --sep '|' -- @[parts(' a:b  c ', ':')] @[parts(' a:b  c ', u' \\t\\n')] } | uniq`,
  stdout: ' a|b  c |a:b|c\n',
});

test('a hot loop sees a List grow, and chooses among constant patterns', {
  code: `
    func walk() {
      var items, seen = ['a1'], ''
      for i, item in (items) {
        case (item) { a* { call items->append('22') } / d+ / { setvar seen = "$i$[_group(0)]" } }
      }
      return (seen)
    }
    for i in (0 ..< 300) { echo $[walk()] } | uniq`,
  stdout: '122\n',
});

test('hot code that reads a few pieces of a split gets the same pieces and errors', {
  code: `
    func third(line) { var f = line.split(', '); return (f[0] ++ f[2]) }
    func second(line) { var f = split(line); return (f[1]) }
    func whole(line) { var f = line.split(','); return (f[0] ++ join(f)) }
    for i in (0 ..< 300) {
      try { call third('a, ') }
      echo $[third('a, , c, d')] $[third('a, b, ')] $[second(' a  b ')] $[second(u'a\\tb c')] $[whole('a,b')] $[_error.message]
    } | uniq`,
  stdout: 'ac a b b aab index 2 is out of range for a List of length 2\n',
});

test('the error of a func reaches the nearest try, from any place in an expression', {
  code: `
    func check(n) {
      if (n % 2 === 1) { error "odd $n" }
      return (null)
    }
    func pass(n) { return (check(n)) }
    func wrap(n) { return ([n => pass()]) }
    proc each (; n) {
      try { var a = pass(n) }
      echo $[_error.code]
      try { call wrap(n) }
      echo $[_error.code]
      try { var a, b = wrap(n) ++ [1] }
      echo $[_error.code]
      try { call sorted([n], key = pass) }
      echo $[_error.code]
    }
    each (2) | tr -d '\\n'
    for n in (2 ..= 3) { each (n) }
  `,
  stdout: `0000${'0\n'.repeat(4)}${'10\n'.repeat(4)}`,
});

test('inline arithmetic keeps all 64 bits, and gives no negative zero', {
  code: `
    source $LIB_YSH/math.ysh
    func all(a, b) {
      return ([a // b, a % b, a & b, a ^ b, a >> b, a ** 2, -a, abs(-a), min(a, b), max(a, '4')])
    }
    for a in ([0, 7, -7, 2147483648, 9007199254740991]) { echo @[all(a, 3)] }
    for a in ([0]) { echo $[float(-a)] $[float(a * -1)] }
  `,
  stdout: `
    0 0 0 3 0 0 0 0 0 4
    2 1 3 4 0 49 -7 7 3 7
    -2 -1 1 -6 -1 49 7 7 -7 4
    715827882 2 0 2147483651 268435456 4611686018427387904 -2147483648 2147483648 3 2147483648
    3002399751580330 1 3 9007199254740988 1125899906842623 -18014398509481983 -9007199254740991 9007199254740991 3 9007199254740991
    0.0 0.0
  `,
});

test('a variable has a known type only while nothing assigns to it', {
  code: `
    func f() {
      var out = []
      for i in (0 ..< '2') {
        var text = 'abc'
        var other = 'abc'
        setvar other = [1, 2, 3]
        call out->extend([text[i], other[i], text[-1], other[-3], text[i:], len(other[:i])])
        setvar i = 'k'
        call out->append({k: null}[i])
      }
      return (out)
    }
    for _ in 1 2 { json write (f(), space = 0) }
  `,
  stdout: '["a",1,"c",1,"abc",0,null,"b",2,"c",1,"bc",1,null]\n'.repeat(2),
});

test('plain words in a case heed nocasematch, and match only strings', {
  code: `
    func kind(x) {
      case (x) {
        get | 'a*' { return (1) }
        2* { return (2) }
      }
      return (0)
    }
    echo @[[kind(x) for x in (['get', 'GET', 'a*', 'ab', '204', 204])]]
    shopt --set nocasematch
    echo $[kind('GET')]
  `,
  stdout: '1 0 1 0 2 0\n1\n',
});

test('a long comprehension goes on where its closures left off', {
  code: `
    var step = 3
    var items = [i * step for i in (0 ..< 2500) if i % 2 === 0]
    var table = {[str(n)]: i for i, n in (items)}
    echo $[len(items)] $[items[500]] $[items[-1]] $[len(table)] $[table['7494']]
  `,
  stdout: '1250 3000 7494 1250 1249\n',
});

test('a loop that reads lines leaves the file just after the last', {
  code: `
    seq 1500 > numbers
    var skip = 'while read --raw-line (&line) { if (line === "1498") { break } }'
    { /proc/$$/exe ysh -c "$skip; head -n 1"; cat } < numbers
    { /proc/$$/exe ysh -c "$skip; kill -KILL \\$\\$" || cat } < numbers 2> /dev/null
  `,
  stdout: '1499\n1500\n'.repeat(2),
});

test('many items are sorted as few are', {
  code: `
    func byRest(n) { return (n % 3) }
    func byBoth(n) { return ([str(n % 2 + 9), -n / 2]) }
    var many = list(0 ..< 100)
    echo @[sorted(many, key = byRest)[:3]] @[sorted(many, key = byRest, reverse = true)[:3]]
    echo @[sorted(many, key = byBoth)[:2]] @[sorted(many ++ [-70000, 1 << 40, 0.5])[:3]]
    echo @[sorted(many ++ ['a', null])[-2:]]
  `,
  stdout: '0 3 6 2 5 8\n99 97 -70000 0 0.5\n99 a\n',
});

test('a string of many parts may be short, or grow in a loop', {
  code: `
    var text = ''
    for i in (0 ..< 3000) { setvar text = "$text<$i:$[i % 2]>" }
    echo $[len(text)] $[text[:10]] $[text[-8:]]
  `,
  stdout: '22890 <0:0><1:1> <2999:1>\n',
});

test('Ints and Floats mix in variables as they do in literals', {
  code: `
    source $LIB_YSH/math.ysh
    func all(a, b) { return ([a + b, a - b, a * b, a < b, b - 1, 2 >= b]) }
    for pair in ([[3, 0.5], [0.5, 3], [3, 4], ['3', 0.5]]) { echo @[all(pair[0], pair[1])] }
    for n in ([16, -1]) {
      try { echo $[sqrt(n)] @[sorted([2, n, 5], reverse = true)] }
      echo $[_error.code]
    }
  `,
  stdout: `
    3.5 2.5 1.5 false -0.5 true
    3.5 -2.5 1.5 true 2 false
    7 -1 12 true 3 false
    3.5 2.5 1.5 false -0.5 true
    4.0 16 5 2
    0
    3
  `,
});

test('a method is found in whichever prototype has it at the time', {
  code: `
    func far(self) { return ('far') }
    func near(self) { return ('near') }
    var middle = {}
    var thing = Obj.new({}, Obj.new(middle, Obj.new({name: far})))
    var counts = {}
    for i in (0 ..< 3000) {
      if (i === 1000) { setvar middle.name = near }
      if (i === 1500) { call middle->erase('name') }
      call counts->inc(thing.name())
    }
    json write (counts, space = 0)
  `,
  stdout: '{"far":2500,"near":500}\n',
});

test('a hot case may mix plain words with other patterns', {
  code: `
    var counts = {}
    for i in (0 ..< 3000) {
      case (str(i) if i % 3 else i) {
        (0) { call counts->inc('zero') }
        *1 | 2* { call counts->inc('words') }
        *[78] { call counts->inc('class') }
        (else) { call counts->inc('other') }
      }
    }
    json write (counts, space = 0)
  `,
  stdout: '{"zero":1,"words":870,"other":1876,"class":253}\n',
});

test('spliced words are printed as any others, be they none or like flags', {
  code: `
    for words in ([['a', 2], [], ['-n', 'b']]) {
      echo @words
      echo "[$_]" @words last
      write -- @words
    }
  `,
  stdout: 'a 2\n[2] a 2 last\na\n2\n\n[echo] last\n\n-n b\n[b] -n b last\n-n\nb\n',
});

test('one call of group() serves several patterns, converters and missing groups', {
  code: `var patterns = [/ <capture d+ as n> /, / <capture w> <capture d+ as n: int> /, / <capture 'z' as n>? 'a' /, / d /]
    func groupIn(pattern) { return ('a12'.search(pattern).group('n')) }
    for _ in (0 ..< 900) {
      setglobal found = [groupIn(pattern) for pattern in (patterns[:3])]
    }
    json write (found, space=0); try { call groupIn(patterns[3]) }; echo $[_error.message]`,
  stdout: `["12",12,null]\nthere is no group 'n'\n`,
});

test('a wide product modulo a power of two keeps its sign, and wraps as usual', {
  code: `func low(a, b) { return ([(a * b + 7) % 4294967296, (a * b + 7) % 1024]) }
    for _ in (0 ..< 900) { call low(4000000001, 1103515245) }
    echo @[low(4000000001, 1103515245)] @[low(-4000000001, 1103515245)] @[low(4000000001, 4000000001)]`,
  stdout: '1536579188 628 -1536579174 -614 -2900996088 -1016\n',
});

test('the quick formats agree with printf', {
  code: `for n in ([0, 7, 255, 123456, -3, 2 ** 40]) {
      var s = str(n)
      assert ["\${n %d}|\${n %04d}|\${n %-4d}|\${n %5x}|\${n %02x}|\${s %4s}|\${s %-4s}|\${n %.1f}" ===
        $(printf '%d|%04d|%-4d|%5x|%02x|%4s|%-4s|%.1f' $n $n $n $n $n $n $n $n)]
    }
    var x = 2.5; echo "\${x %-6.2f}|\${x %06.2f}|\${x %s}"`,
  stdout: '2.50  |002.50|2.5\n',
});
