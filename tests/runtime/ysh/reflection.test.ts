import { yshTests } from '../../support/ysh.ts';

const { test, values, failures } = yshTests();

test('eval collects what a block defines, less the names that end in _', {
  code: `
    var base = 10
    = io->eval(^(var step_ = 2; var port = base + step_), to_dict=true)
  `,
  stdout: '(Dict)  {port: 12}\n',
});

test('eval binds arguments and variables, and keeps its own to itself', {
  code: `
    var code = ^(var kept = 1; echo $0 $1 $name)
    call io->eval(code, dollar0='zero', pos_args=['one'], vars={name: 'n'})
    echo $[getVar('kept')]
    call io->eval(^(var kept = 1), in_captured_frame=true)
    echo $kept
  `,
  stdout: `
    zero one n
    null
    1
  `,
});

values('code from text', [
  ["evalExpr(parseExpr('[x, x + 1]'), vars={x: 1})", '[1,2]'],
  ["io.captureStdout(parseCommand('echo a; echo b'))", '"a\\nb"'],
  [
    'io.captureAll(^(echo out; echo err >&2; exit 3))',
    '{"stdout":"out\\n","stderr":"err\\n","status":3}',
  ],
]);

test('variables by name', {
  code: `
    proc inner { echo $[getVar('mine')] $[shvarGet('mine')] $[dict(vm.getFrame(-2)).mine] }
    proc outer { call setVar('mine', 5); inner }
    outer
  `,
  stdout: 'null 5 5\n',
});

test('the stack of calls', {
  code: `
    proc where-am-i { for frame in (vm.getDebugStack()) { write -n $[frame.toString()] } }
    where-am-i
  `,
  stdout: `
    [ -c flag ]:2
        where-am-i
        ^~~~~~~~~~
  `,
});

test('a block knows its text', {
  code: `
    proc show (; ; ; block) { echo $[block.sourceCode().code_str.trim()] }
    show { make  all }
  `,
  stdout: 'make  all\n',
});

test("a block's text has its aliases as they were written", {
  code: `
    shopt --unset no_osh_builtins
    shopt --set expand_aliases
    alias m='mk -s' mk='make -k'
    proc show (; ; ; block) { echo $[block.sourceCode().code_str.trim()] }
    show { m all; m check }
  `,
  stdout: 'm all; m check\n',
});

failures('pure evaluation touches nothing outside', [
  ['call eval(^(ls))', 5, "External commands aren't allowed"],
  ['call eval(^(echo x > file))', 5, 'pure mode'],
  ['call evalExpr(^[$(echo)])', 5, "Command subs aren't allowed"],
  ['call evalExpr(^[io.time()])', 5, 'pure mode'],
]);

failures('other faults', [
  ["call parseCommand('if (')", 3, 'Syntax error in parseCommand()'],
  ['call io.captureStdout(^(exit 9))', 4, 'failed with status 9'],
  ['call vm.getFrame(5)', 3, 'there is no frame 5'],
]);
