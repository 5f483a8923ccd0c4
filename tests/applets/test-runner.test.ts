import { shellTest } from '../support/shell.ts';

const files = {
  'a.sh':
    'test_z() { touch x; }\ntest_a() {\n  echo "ok 7"\n  test -e x\n  true\n}\n[ "$0" = "$BASH_SOURCE" ] && echo main\n',
  'b.ysh': 'proc test-slow { sleep 0.1 }\nproc test-quick { true }\n',
  'bad#.sh': 'if then',
};

shellTest('tests run apart and in order, and a failure shows its line', {
  code: '"$OILS" test a.sh',
  files,
  stdout:
    /^TAP version 13\n1\.\.2\nok 1 - a.sh: test_z\nnot ok 2 - a.sh: test_a\n# ok 7\n# a.sh:4:3: /,
  status: 1,
});

shellTest('--jobs keeps the order, --filter picks, and no directory stays', {
  code: 'mkdir tmp; TMPDIR=tmp "$OILS" test a.sh b.ysh --jobs 2 --filter "slow|quick"; ls tmp',
  files,
  stdout: 'TAP version 13\n1..2\nok 1 - b.ysh: test-slow\nok 2 - b.ysh: test-quick\n',
});

shellTest('a file that does not load fails, whatever the filter', {
  code: '"$OILS" test --filter none "bad#.sh" missing.sh | grep ok',
  files,
  stdout: 'not ok 1 - bad\\#.sh: does not load\nnot ok 2 - missing.sh: does not load\n',
});

shellTest('a bad flag is a usage error', {
  code: '"$OILS" test --jobs 0 a.sh',
  stdout: '',
  stderr: /at least 1\nUsage: oils-for-unix test/,
  status: 2,
});

shellTest("a teardown's exit 0 hides no failure, and /dev/stderr loses no output", {
  code: '"$OILS" test c.sh',
  files: { 'c.sh': "trap 'exit 0' EXIT\ntest_a() { echo one; echo two > /dev/stderr; false; }\n" },
  stdout: /not ok 1 - c.sh: test_a\n# one\n# two\n/,
  status: 1,
});

shellTest("a test's background jobs end with it", {
  code: `here=$PWD "$OILS" test c.sh; state=$(cut -d' ' -f3 /proc/$(cat pid)/stat 2>/dev/null); echo "\${state:-Z}"`,
  files: { 'c.sh': 'test_a() { sleep 30 & echo $! > "$here/pid"; }\n' },
  stdout: 'TAP version 13\n1..1\nok 1 - c.sh: test_a\nZ\n',
});
