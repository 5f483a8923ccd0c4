import { yshTests } from '../../support/ysh.ts';

const { test, values, failures } = yshTests(`
  func pair(a, b=2, ...more; scale=1, ...others) { return ([a * scale, b, more, others]) }
  func nothing() { true }
`);

values('arguments', [
  ['pair(1)', '[1,2,[],{}]'],
  ['pair(1, 5, 6; scale=3, extra=0)', '[3,5,[6],{"extra":0}]'],
  ['pair(...[1, 7], scale=2, ...{x: 1})', '[2,7,[],{"x":1}]'],
  ['4 => pair(8)', '[4,8,[],{}]'],
  ['nothing()', 'null'],
]);

test('recursion, and return from within loops and blocks', {
  code: `
    func factorial(n) { return (1 if n < 2 else n * factorial(n - 1)) }
    func firstEven(list) {
      for n in (list) { try { if (n % 2 === 0) { return (n) } } }
    }
    echo $[factorial(20)] $[firstEven([1, 4, 6])]
  `,
  stdout: '2432902008176640000 4\n',
});

test('each closure has its own variables', {
  code: `
    func counter() {
      var count = 0
      func next() { setvar count += 1; return (count) }
      return (next)
    }
    var a, b = counter(), counter()
    echo $[a()] $[a()] $[b()]
  `,
  stdout: '1 2 1\n',
});

test('methods come from the prototypes, and -> finds those that mutate', {
  code: `
    func show(self) { return ("$[self.unit]$[self.n]") }
    func add(self, n) { setvar self.n += n }
    var Base = Obj.new({unit: '#', show})
    var counter = Obj.new({n: 1}, Obj.new({'M/add': add}, Base))
    call counter->add(2)
    echo $[counter.show()] $[toJson(first(counter))] $[rest(rest(counter)) is Base]
  `,
  stdout: '#3 {"n":3} true\n',
});

test('an Obj can be called, indexed and made a word', {
  code: `
    func times(self, n) { return (self.n * n) }
    func text(self) { return ("x$[self.n]") }
    var triple = Obj.new({n: 3}, Obj.new({__call__: times, __index__: times, __str__: text}))
    echo $[triple(2)] $[triple[5]] $triple @[sorted([2, -1], key=triple)]
  `,
  stdout: '6 15 x3 -1 2\n',
});

failures('misuse', [
  ['= pair()', 3, "wasn't passed 'a'"],
  ['= nothing(1)', 3, 'takes no positional args'],
  ['= nothing(size=1)', 3, "no named parameter 'size'"],
  ['= 1()', 3, 'cannot be called'],
  ['= sqrt(2)', 1, 'source $LIB_YSH/math.ysh'],
  ['retry 2 { true }', 1, 'source $LIB_YSH/control.ysh'],
  ['= sorted([], key=func(x) { return (x) })', 2, 'define the func on a line of its own'],
  ['call [2, 1]->sort()', 3, 'sorted(items)'],
  ['= [0] * 3', 3, 'repeat() of list.ysh'],
  ['proc p { var d = {n: 0}; setglobal d.n = 1 }; p', 1, "'d' is a local here"],
  ['= 1.5 ** 2', 3, 'pow() of math.ysh'],
  ['for i, found in a b { break }; = found', 1, "a loop's variable ends with the loop"],
  ["case ('/usr') { /usr/* { echo yes } }", 2, 'an arm that starts with / is an eggex'],
  ['func f(x=[]) { return (x) }', 3, 'cannot be mutable'],
  ['func f() { return }', 2, 'write return (value)'],
  ['func f() { return (f()) }; = f()', 1, 'return (f())'],
]);
