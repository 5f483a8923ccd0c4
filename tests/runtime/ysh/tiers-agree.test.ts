// Generated code gives what the closures give, also where it takes over in the middle of a loop.
import { yshTests } from '../../support/ysh.ts';

const { test, values } = yshTests();

values('a Float is compared exactly with an Int beyond 53 bits', [
  ['9007199254740993 > 9007199254740992.0', 'true'],
  ['9007199254740992.0 >= 9007199254740993', 'false'],
  ["'9007199254740993' > 9007199254740992.0", 'true'],
]);

test('arguments are evaluated before the callee is found to be no func', {
  code: `
    func noisy(text) { echo $text; return ([]) }
    for f in ([3]) {
      try { call f(noisy('positional')) }
      try { call f(...noisy('spread')) }
      try { call 1 => f(n = noisy('named')) }
      echo $[_error.code]
    }
  `,
  stdout: 'positional\nspread\nnamed\n3\n',
});

test('arithmetic that has only met Floats goes on to meet anything', {
  code: `
    source $LIB_YSH/math.ysh
    func mix(a, b, c) {
      var kept = a * b + c
      return ([kept, -(a - b), a * b < c, abs(a * b - c), (a + b) / c, max(a + b, c), "$[a + b]"])
    }
    for _ in (0 ..< 1000) { call mix(1.5, 2.5, 0.5) }
    for args in ([[1.5, 2.0, 4.0], [3, 2, 4], ['1.5', 2, '4'], [2, 0.5, 2]]) { echo @[mix(...args)] }
    try { call mix(1.5, [], 1.0) }
    echo $[_error.code]
  `,
  stdout: `
    7.0 0.5 true 1.0 0.875 4.0 3.5
    10 -1 false 2 1.25 5 5
    7.0 0.5 true 1.0 0.875 4 3.5
    3.0 -1.5 true 1.0 1.25 2.5 2.5
    3
  `,
});

test('a name that a loop has declared can be declared again after it', {
  code: `
    func pairs() {
      var seen = []
      for a in 1 2 { var e = 0.5 * a; call seen->append(e) }
      for b in 3 { var e = "b$b"; call seen->append(e) }
      var e = 'last'
      return (seen ++ [e])
    }
    for _ in (0 ..< 2) { echo @[pairs()] }
  `,
  stdout: '0.5 1.0 b3 last\n0.5 1.0 b3 last\n',
});

test('a call of a func leaves $? alone', {
  code: `
    func computes() { var x = 'a'; for i in (0 ..< 2) { try { break } }; return (x) }
    func commands() { true; return ('b') }
    func framed() { eval true; return ('c') }
    for i in (0 ..< 2) { false || echo $[computes()] $[commands()] $[framed()] $? }
  `,
  stdout: 'a b c 1\na b c 1\n',
});

test('a bare return does not give what an earlier call gave', {
  code: `
    func five() { eval true; return (5) }
    func nothing() { call five(); eval return }
    for i in (0 ..< 2) { echo $[nothing()] }
  `,
  stdout: 'null\nnull\n',
});

test('an older :out parameter reaches a variable of a hot caller', {
  code: `
    proc give(:out) { setref out = 1 }
    func taken() { var x = 0; give :x; return (x) }
    var total = 0
    for i in (0 ..< 1000) { var y = 0; give y; setvar total += y + taken() }
    echo $total
  `,
  stdout: '2000\n',
});

test("split() does not see its caller's IFS when there is no global one", {
  code: `
    unset IFS
    func count(text) { return (len(split(text))) }
    proc caller { var IFS = ':'; echo \${IFS:-} $[count('a:b:c d')] }
    caller; caller
  `,
  stdout: ': 2\n: 2\n',
});

test('an inner func assigns the outer variable until it declares its own', {
  code: `
    func outer(hides) {
      var x = 1
      func inner() { if (hides) { var x = 2 }; setvar x = 3 }
      call inner()
      return (x)
    }
    for i in (0 ..< 3) { echo $[outer(false)] $[outer(true)] }
  `,
  stdout: '3 1\n3 1\n3 1\n',
});

test('an expression knows its line and its func', {
  code: `
    func where() { return ("$FUNCNAME:$LINENO") }
    for i in (0 ..< 2) {
      var line = "$LINENO"
      var inner = $(echo $LINENO)
      if ("$LINENO" === '5') { echo $line $inner $[where()] $LINENO }
    }
  `,
  stdout: '3 4 where:1 5\n3 4 where:1 5\n',
});

test('a func that first runs late still sees the variables of its hot caller', {
  code: `
    func peek() { return (shvarGet('mine')) }
    func middle(n) { var mine = n; return (peek() if n === 900 else 0) }
    var total = 0
    for i in (0 ..< 1000) { setvar total += middle(i) }
    echo $total
  `,
  stdout: '900\n',
});

test('the text of a trap sees the variables of a hot loop and of a hot proc', {
  shell: 'osh',
  code: `
    shopt -s ysh:upgrade
    set +e
    trap 'echo failed at $i' ERR
    trap 'echo left at \${n}' EXIT
    proc step(n) { if (n === '900') { exit } }
    for i in (0 ..< 1000) { if (i === 800) { false }; step $i }
  `,
  stdout: 'failed at 800\nleft at 900\n',
});

test('a loop has the status of its last turn, even if that was the last as a closure', {
  code: `
    set +e
    var failures = 0
    for i in (0 ..< 700) { true }
    for turns in (55 ..< 65) {
      eval "for i in (0 ..< $turns) { false && true }; setvar failures += \\$?"
    }
    echo $failures
  `,
  stdout: '10\n',
});

test('xtrace shows all the commands of a func that is hot already', {
  code: `
    func f() { try { true } }
    for i in (0 ..< 1000) { call f() }
    set -x
    call f()
  `,
  stdout: '',
  stderr: 'builtin try',
});

test('$_ is the name that a proc was called by', {
  code: `
    proc original { true }
    var other = original
    for i in (0 ..< 2) { other; echo $_ }
  `,
  stdout: 'other\nother\n',
});

test('setglobal blames the index that is out of range', {
  code: `
    var rows = [[1]]
    setglobal rows[3][0] = 1
  `,
  status: 3,
  stdout: '',
  stderr: ':2:16: error: index 3',
});

test('a process substitution in the words of a loop is checked', {
  code: `
    for i in (0 ..< 2) {
      try { for x in <(false) { true } }
      echo $[_error.code]
    }
  `,
  stdout: '1\n1\n',
});

test('tracing that starts within a loop sees its control flow', {
  code: `
    for i in (0 ..< 3) {
      if (i === 1) { trap --add DEBUG { echo "> $BASH_COMMAND" } }
      try { var x = i }
      if (i === 1) { continue } elif (i === 2) { break }
    }
  `,
  stdout: /^> try.*\n> continue\n> try.*\n> break\n$/,
});

test("YSH's own commands set $_ and PIPESTATUS, and a func leaves the second alone", {
  code: `
    shopt --unset sigpipe_status_ok
    func quiet() { var x = 1; true; return (x) }
    for i in (0 ..< 2) {
      try { true }
      echo $_
      for j in (0 ..< 2) { break }
      echo $_
      true | true
      echo $[quiet()] \${#PIPESTATUS[@]}
      true | true
      var y = 1
      echo \${#PIPESTATUS[@]}
    }
  `,
  stdout: 'try\nbreak\n1 2\n1\n'.repeat(2),
});

test('allexport takes effect within a loop', {
  code: `
    shopt --unset no_exported
    var name = 'a'
    for i in (0 ..< 2) {
      if (i === 1) { set -a }
      setvar name = 'b'
    }
    sh -c 'echo $name'
  `,
  stdout: 'b\n',
});

test('an operator that has met only Ints still takes other kinds', {
  code: `
    func add(a, b) { return (a + b if a < b else [a, b][a * 0]) }
    func part(items, at) { return ([len(items), items[at], items[:1] ++ items[1:]]) }
    for i in (0 ..< 1000) { call add(i, 500); call part([i], 0) }
    json write ([add(0.5, 2), add(1, 2.5), add('3', 4), part('ab', 1)], space = 0)
  `,
  stdout: '[2.5,3.5,7,[2,"b","ab"]]\n',
});

test('a List of fields that is only counted and indexed is still whole', {
  code: `
    for line in (['a b c d', 'a', 'a  c']) {
      var fields = line.split(' ')
      if (len(fields) > 2) { echo $[len(fields)] $[fields[2]] }
    }
  `,
  stdout: '4 c\n3 c\n',
});

test('loops within loops give the same, whichever of them are generated', {
  code: `
    var total = 0.0
    for a in (0 ..< 3) {
      for b in (0 ..< 30) {
        var part = 0
        for c in (0 ..< 30) {
          for d in ([1, 2]) {
            if (d > c) { continue }
            setvar part += d
          }
          if (c > b) { break }
        }
        setvar total += part / (a + 1)
      }
    }
    echo $[int(total)]
  `,
  stdout: '2442\n',
});

test('a small Dict that is searched very often keeps its entries and their order', {
  code: `
    var counts = {gone: 0, first: 0}
    call counts->erase('gone')
    for i in (0 ..< 5000) {
      for key in (counts) { call counts->inc(key, get(counts, key) * 0 + 1) }
      if (i === 2500) { setvar counts.second = 0 }
    }
    json write (counts, space = 0)
  `,
  stdout: '{"first":5000,"second":2499}\n',
});

test('a product that is too wide for a double is still reduced exactly', {
  code: `
    const PRIME = 4294967291
    func mix(n, by) {
      return ([(n * by + 12345) % 2147483648, n * by % PRIME, (n * by + 7) & 0xffffffff, n * by & 0xf0f])
    }
    for _ in (0 ..< 1000) { call mix(2000000011, 1103515245) }
    for n in ([2000000011, 4294967295, 4294967296, -2000000011, 9007199254740991, 0, '3']) {
      for by in ([1103515245, 4294967295]) { echo @[mix(n, by)] }
    }
  `,
  stdout: `
    1617793768 4187103083 1617781430 527
    147495982 3705032753 2294967292 2821
    1043980748 119093689 3191452058 259
    -2147471302 -9 8 1
    12345 1222608934 7 0
    -2147471303 -5 7 0
    -1617769078 -4187103083 2677185880 3329
    -147471292 -3705032753 2000000018 1035
    -1103502900 -1034309234 3191452058 259
    -2147471302 -10485764 8 1
    12345 0 7 0
    12345 0 7 0
    1163074432 3310545735 3310545742 2823
    12342 12 4 3853
  `,
});
