import { yshTests } from '../../support/ysh.ts';

const { test, failures } = yshTests();

test('four kinds of parameter', {
  code: `
    proc show (first, second='2', ...words; n, ...typed; key='k', ...named; block) {
      pp test_ ([first, second, words, n, typed, key, named, type(block)])
    }
    show a (1)
    show a b c (1, 2, key='x', other=3) { true }
    show @[['a']] (...[1, 2]; ...{key: 'y'}; ^(true))
  `,
  stdout: `
    (List)   ["a","2",[],1,[],"k",{},"Null"]
    (List)   ["a","b",["c"],1,[2],"x",{"other":3},"Command"]
    (List)   ["a","2",[],1,[2],"y",{},"Command"]
  `,
});

test('without parameters, the words are in ARGV', {
  code: `
    proc count { echo $[len(ARGV)] @ARGV }
    count a 'b c'
  `,
  stdout: '2 a b c\n',
});

test("a proc sees its own variables and the globals, but not its caller's", {
  code: `
    var name = 'global'
    proc inner { echo $name; setglobal name = 'changed' }
    proc outer { var name = 'local'; inner; echo $name }
    outer
    echo $name
  `,
  stdout: `
    global
    local
    changed
  `,
});

test('a place takes a value out', {
  code: `
    proc fill (; out) { call out->setValue([1]) }
    proc main { fill (&result); = result }
    main
    echo $[getVar('result')]
  `,
  stdout: `
    (List)  [1]
    null
  `,
});

test('a block runs when asked, with the variables around it', {
  code: `
    proc repeat-twice (; ; ; body) {
      var total = 'hidden'
      for turn in (1 ..= 2) { call io->eval(body, vars={turn}) }
    }
    var total = 0
    repeat-twice { setvar total += turn }
    echo $total
  `,
  stdout: '3\n',
});

test('arguments in brackets arrive unevaluated', {
  code: `
    proc keep (; test) {
      for n in (1 ..= 4) { if (io->evalExpr(test, vars={n})) { echo $n } }
    }
    keep [n % 2 === 0]
  `,
  stdout: `
    2
    4
  `,
});

test('an Obj with __invoke__ is a command', {
  code: `
    proc greet (word; self) { echo $word $[self.name] }
    var ada = Obj.new({name: 'Ada'}, Obj.new({__invoke__: greet}))
    ada hello
  `,
  stdout: 'hello Ada\n',
});

test('choosing what a name means', {
  code: `
    proc basename { echo proc }
    runproc basename
    extern basename /a/program
    invoke --extern basename /a/invoked
    type -t basename
    compgen -A function
  `,
  stdout: `
    proc
    program
    invoked
    proc
    basename
  `,
});

test('a doc comment describes it', {
  code: `
    proc deploy {
      ### Ship it.
      true
    }
    pp proc
  `,
  stdout: 'proc_name\tdoc_comment\ndeploy\t"Ship it."\n',
});

failures('bad calls', [
  ['proc p (a) { : }; p', 3, "wasn't passed 'a'"],
  ['proc p () { : }; p extra', 3, 'takes no words'],
  ['proc p () { : }; p { : }', 3, 'takes no block'],
  ['ls (1)', 1, 'takes no typed arguments'],
  ['runproc ls', 1, 'no such proc'],
]);

failures('bad definitions', [
  ['proc p (a, a) { : }', 2, 'already declared'],
  ['proc p (a=1) { : }', 3, 'should be a Str'],
  ['proc p (; ; ; block=1) { : }', 3, 'should be a Command'],
  ['proc p { setvar x = 1 }', 2, 'use setglobal'],
  ['proc p { x=1 }', 2, 'shell assignment'],
  ['proc p { return (1) }', 2, 'only a func returns a value'],
]);

test('type does not name a proc that a special builtin comes before', {
  code: `
    proc shift { echo mine }
    type -t shift
    runproc shift
  `,
  stdout: 'builtin\nmine\n',
});

test("a proc's cd outlasts a binding before its name, for children too", {
  code: 'setglobal ENV.PWD = PWD; proc enter { cd / }; A=1 enter; printenv PWD',
  stdout: '/\n',
});

test('$1 in a proc points to ARGV', {
  code: 'proc p { echo $2 }; p a b',
  stdout: '',
  stderr: 'hint: a proc has its words in ARGV: write $[ARGV[1]]',
  status: 1,
});
