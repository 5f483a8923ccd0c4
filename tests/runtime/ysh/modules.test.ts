import { yshTests } from '../../support/ysh.ts';

const { test, failures } = yshTests(`
  cat > shapes.ysh <<< '''
    const __provide__ = :| area describe |
    echo loading
    var unit = 'cm'
    func area(w, h) { return (w * h) }
    proc describe (; n) { echo "$n $unit" }
    '''
`);

test('a module runs once, and has its own globals', {
  code: `
    var unit = 'mine'
    use shapes.ysh
    use ./shapes.ysh --pick area
    shapes describe (area(2, 3))
    echo $unit @[keys(first(shapes))]
  `,
  stdout: `
    loading
    6 cm
    mine area describe
  `,
});

test('modules can use each other', {
  code: `
    write 'const __provide__ = :| f |' 'use b.ysh' 'func f() { return (b.g()) }' > a.ysh
    write 'const __provide__ = :| g |' 'use a.ysh' 'func g() { return (1) }' > b.ysh
    use a.ysh
    echo $[a.f()]
  `,
  stdout: '1\n',
});

test('_this_dir, is-main and source-guard', {
  code: `
    mkdir lib
    cat > lib/part.ysh <<< '''
      source-guard part || return 0
      if is-main { echo main } else { echo $[_this_dir.split('/')[-1]] }
      '''
    source lib/part.ysh
    source lib/part.ysh
    $[ENV.OILS] ysh lib/part.ysh
  `,
  stdout: `
    lib
    main
  `,
});

test('a name that is not provided is an error', {
  code: 'use shapes.ysh --pick unit',
  stdout: 'loading\n',
  stderr: "does not provide 'unit'",
  status: 1,
});

failures('misuse', [
  ['use missing.ysh', 1, 'No such file'],
  ['touch bare.ysh; use bare.ysh', 1, 'has no __provide__'],
  [`echo 'const __provide__ = []' > none.ysh; use none.ysh; none`, 2, 'has no proc'],
  ['proc p { use shapes.ysh }; p', 2, 'top level'],
]);

test('a module does not take away the builtin of its name', {
  code: `
    use $LIB_YSH/list.ysh --pick unique
    json write ([list(0 ..< 2), list.reversed([1, 2]), unique([3, 3])], space = 0)
  `,
  stdout: '[[0,1],[2,1],[3]]\n',
});
