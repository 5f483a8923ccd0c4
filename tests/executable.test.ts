// What the launcher and the host promise, whatever the shell above them does.
import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { attachPayload, readPayload } from '../src/applets/tools/payload.ts';
import {
  executable,
  findProgram,
  runApplet,
  runProgram,
  runShell,
  shellTest,
  tempDirectory,
} from './support/shell.ts';

test('the snapshot stays within its budget', () => {
  expect(readPayload(executable).get('snapshot')?.length).toBeLessThan(48 << 20);
});

/** The code that shows whether the heap is where the snapshot puts it. */
const fromSnapshot = 'grep -q ^2000000000- /proc/$$/maps && echo mapped || echo loaded';

test('starting maps the snapshot, and touches little memory', async () => {
  const { stdout } = await runShell({
    code: `read -ra stat < /proc/$$/stat; echo \${stat[9]}; ${fromSnapshot}`,
  });
  const [pageFaults, how] = stdout.split('\n');
  expect(how).toBe('mapped');
  expect(Number(pageFaults)).toBeLessThan(1200);
});

test('where the snapshot cannot be mapped, the shell loads from source', async () => {
  const cwd = tempDirectory();
  const payload = readPayload(executable);
  payload.delete('snapshot');
  attachPayload(executable, payload, join(cwd, 'osh'));
  const code = `${fromSnapshot}; shopt -s ysh:upgrade\njson write ([6 * 7], space=0) | cat`;
  expect(await runProgram('./osh', ['-c', code], { cwd })).toMatchObject({
    stdout: 'loaded\n[42]\n',
    status: 0,
  });
});

test('the applet comes from the name, and only failing that from the first argument', async () => {
  const cwd = tempDirectory({ doc: 'echo a script called doc' });
  for (const name of ['osh', 'renamed']) symlinkSync(executable, join(cwd, name));
  expect((await runProgram('./osh', ['doc'], { cwd })).stdout).toBe('a script called doc\n');
  expect((await runProgram('./renamed', ['doc', '--help'], { cwd })).stdout).toContain('doc build');
  expect((await runApplet(['osh', '--tool', 'doc', '--help'])).stdout).toContain('doc build');
});

test("Node's own settings and flags have no effect", async () => {
  const env = { NODE_OPTIONS: '--require /missing' };
  expect(await runShell({ code: 'echo ok', env })).toMatchObject({ stdout: 'ok\n', stderr: '' });
  expect(await runApplet(['doc', '--help'], { env })).toMatchObject({ status: 0, stderr: '' });
});

test.each(['', 'glibc.malloc.arena_max=2'])('GLIBC_TUNABLES=%s is passed on', async (value) => {
  const outcome = await runShell({
    code: 'printenv GLIBC_TUNABLES',
    env: { GLIBC_TUNABLES: value },
  });
  expect(outcome).toEqual({ stdout: `${value}\n`, stderr: '', status: 0 });
});

shellTest('the shell has only the descriptors that it was given', {
  code: `"$OILS" osh -c 'env true; ls /proc/$$/fd; :' 7</dev/null 2>&- | grep -x .`,
  stdout: '0\n1\n7\n',
});

test('signal dispositions and masks reach children as they were inherited', async () => {
  const show = ['grep', '-E', '^Sig(Ign|Blk)', '/proc/self/status'];
  const under = (...command: string[]) =>
    runProgram('env', ['--ignore-signal=PIPE,HUP', '--block-signal=USR1', ...command]);
  const direct = await under(...show);
  expect(direct.stdout).toMatch(/SigBlk:\s+0+200\n/);
  expect(await under(executable, 'osh', '-c', '"$@"; :', 'osh', ...show)).toEqual(direct);
});

shellTest('environment bytes pass through unchanged', {
  code: String.raw`env $'odd=\xff\xfe' "$OILS" osh -c 'printenv odd' | od -An -tx1`,
  stdout: ' ff fe 0a\n',
});

shellTest('deep recursion does not depend on the stack limit', {
  code: `ulimit -s 256; "$OILS" osh -c 'f() { (($1 == 0)) && echo bottom || f $(($1 - 1)); }; f 10000'`,
  stdout: 'bottom\n',
});

test('running out of memory gives a message and a failing status', async () => {
  const code =
    'pad=$(printf %1000s); for ((i = 0; ; i++)); do printf -v "a[i]" %s "${pad^^}$i"; [[ ${a[i]} == *x* ]]; done';
  const outcome = await runProgram('prlimit', ['--data=200000000', executable, 'osh', '-c', code]);
  expect(outcome).toMatchObject({ stdout: '', status: 2 });
  // The place is known if the collector runs short before the kernel refuses.
  expect(outcome.stderr).toMatch(/^(oils-for-unix|\(command\):1:\d+: error): out of memory\n/);
});

const bubblewrap = findProgram('bwrap');
const canIsolate =
  bubblewrap && spawnSync(bubblewrap, ['--ro-bind', '/', '/', 'true']).status === 0;

describe.skipIf(!canIsolate).each(['0', '65534'])(
  'in an empty, read-only root, as user %s',
  (user) => {
    const alone = (program: string, args: string[], stdin = '') => {
      const jail = ['--unshare-user', '--uid', user, '--clearenv', '--chdir', '/'];
      const mounts = ['--ro-bind', program, '/program', '--remount-ro', '/'];
      return runProgram('bwrap', [...jail, ...mounts, '/program', ...args], { stdin });
    };

    test.each([
      [
        ['osh', '-c', 'echo "$(echo a | { read x; echo $x; })" /*; read y <<< here; echo $y'],
        'a /program\nhere\n',
      ],
      [['ysh', '-c', 'use $LIB_YSH/math.ysh; echo $[math.max(1, 2)]'], '2\n'],
      [['osh', '-c', 'help cd'], '~~~ cd'],
      [['json'], '42'],
      [['doc', '--help'], 'doc build'],
    ])('%j', async (args, output) => {
      const outcome = await alone(executable, args, '[42]');
      expect(outcome).toEqual({ stdout: expect.stringContaining(output), stderr: '', status: 0 });
    });

    test('a bundle', async () => {
      const cwd = tempDirectory({ 'app.ysh': 'echo "hello $[ARGV[0]]"' });
      await runApplet(['bundle', 'app.ysh', '-o', 'app'], { cwd });
      expect((await alone(join(cwd, 'app'), ['doc'])).stdout).toBe('hello doc\n');
    });
  },
);

test.each(['osh', 'ysh'] as const)('a short run of %s starts no thread', async (shell) => {
  const { stdout } = await runShell({ shell, code: 'echo /proc/self/task/*' });
  expect(stdout).toMatch(/^\S+\n$/);
});

test('the interpreter is machine code from the start, so even a long run optimises nothing', async () => {
  const code = `note() { local at=$LINENO; case $1 in *5) eval "last=\${1%5}" ;; esac; }
    for ((i = 0; i < 30000; i++)); do note "$i"; done`;
  const { stderr } = await runShell({ code, env: { OILS_TIER: 'closures', OILS_BAILOUT_FD: '2' } });
  expect(stderr).not.toContain('for optimization');
});

test('hot code wakes the optimisers, and a fork or a spawn in their midst is safe', async () => {
  const code = `for ((i = 0; i < 60000; i++)); do
      ((sum += i % 7))
      if ((i % 1500 == 0)); then forks+=$(: $BASHPID; env printf .); fi
    done; echo $sum \${#forks}`;
  const { stdout, stderr } = await runShell({ code, env: { OILS_BAILOUT_FD: '2' } });
  expect(stdout).toBe('179994 40\n');
  expect(stderr).toContain('for optimization');
});

test('a program finds its parent with one thread, even after hot code', async () => {
  const code = 'for ((i = 0; i < 50000; i++)); do ((n += i)); done; env ls /proc/$$/task; :';
  expect((await runShell({ code })).stdout).toMatch(/^\d+\n$/);
});

test('a copy that has to be read from disk starts as usual', async () => {
  const { stdout } = await runShell({
    code: `cp '${executable}' osh && sync osh && dd if=osh iflag=nocache count=0 status=none
      ./osh -c '(${fromSnapshot}; : $BASHPID); :'`,
  });
  expect(stdout).toBe('mapped\n');
});

shellTest('large strings that die young are not moved to the old space', {
  code: `
    printf -v large %1000000s
    for ((i = 0; i < 400; i++)); do text=$i$large; test "\${text:0:20}"; done
    while read -r name size _; do [[ $name == RssAnon: ]] && echo $((size < 60000)); done </proc/$$/status
    :
  `,
  env: { LC_ALL: 'C' },
  stdout: '1\n',
});
