// The shell on unusual hosts: what it inherits, who it runs as, and what the kernel refuses it.
import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { machine } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  executable,
  findProgram,
  projectRoot,
  runApplet,
  runProgram,
  runShell,
  tempDirectory,
} from './support/shell.ts';

/** It has hot code, a here-string too long for a pipe, random bits and children. */
const varied = `for ((i = 0; i < 400; i++)); do ((total += i)); done
  printf -v wide %70000s
  echo $total $(wc -c <<<"$wide") $(echo piped | cat) $((SRANDOM != SRANDOM || SRANDOM != SRANDOM))`;
const fine = { stdout: '79800 70001 piped 1\n', stderr: '', status: 0 };

function under([program, ...args]: string[], code: string) {
  return runProgram(program, [...args, executable, 'osh', '-c', code]);
}

function formatsUnder([program, ...args]: string[]) {
  const outcome = runProgram(program, [...args, executable, 'fmt'], { stdin: 'echo  a' });
  return expect(outcome).resolves.toMatchObject({ stdout: 'echo a\n', status: 0 });
}

function works(program: string, ...args: string[]): boolean {
  return findProgram(program) !== undefined && spawnSync(program, args).status === 0;
}

describe('what the process inherits', () => {
  test.each([
    ['--ignore-signal=CHLD', '3\n4\n'],
    ['--block-signal=CHLD', '3\n4\nheard\n'],
  ])('env %s', async (flag, stdout) => {
    const code = `sh -c 'exit 3'; echo $?; sh -c 'exit 4' & wait $!; echo $?
      trap 'echo heard; trap - CHLD' CHLD; sleep 0 & wait`;
    expect((await under(['env', flag], code)).stdout).toBe(stdout);
  });

  test.each([
    'env --ignore-signal',
    'env --block-signal',
    'env -i PATH=/usr/bin:/bin',
    'prlimit --nofile=24',
    'prlimit --stack=131072',
    'prlimit --stack=unlimited',
    'prlimit --as=1000000000',
    'prlimit --data=150000000',
    'prlimit --memlock=0 --sigpending=0 --core=0',
    'nice -n 19',
    'taskset 1',
  ])('%s', async (command) => {
    expect(await under(command.split(' '), varied)).toEqual(fine);
  });

  test.each(['-R', '-L', '-3', '--uname-2.6'])('the personality %s', async (flag) => {
    if (!works('setarch', machine(), flag, 'true')) return;
    expect(await under(['setarch', machine(), flag], varied)).toEqual(fine);
  });

  test('closed standard descriptors stay closed', async () => {
    const code = `"$OILS" osh -c 'x=$(echo a | cat); [[ -e /dev/fd/0 || -e /dev/fd/1 ]]; echo $x $? >&3' 3>&1 <&- >&- 2>&-`;
    expect((await runShell({ code })).stdout).toBe('a 1\n');
  });

  test('the umask, limits and priority reach children unchanged', async () => {
    const show = `sh -c 'umask; ulimit -s; ulimit -n; nice'`;
    const code = `umask 027; ulimit -s 999; ulimit -n 99; nice -n 19 "$OILS" osh -c "${show}; :"`;
    expect((await runShell({ code })).stdout).toBe('0027\n999\n99\n19\n');
  });

  test("a child that the process already had is not taken for the shell's own", async () => {
    const code = `sh -c 'exit 9' & exec "$OILS" osh -c 'sleep 0.1; echo $?; wait; echo $?'`;
    expect((await runProgram('sh', ['-c', `OILS=${executable}; ${code}`])).stdout).toBe('0\n0\n');
  });

  test('a deleted working directory', async () => {
    const code = `mkdir gone; cd gone; rmdir ../gone; "$OILS" osh -c 'cd / && pwd'`;
    expect((await runShell({ code })).stdout).toBe('/\n');
  });

  test.each([
    { MALLOC_PERTURB_: '165', MALLOC_ARENA_MAX: '1', MALLOC_MMAP_THRESHOLD_: '0' },
    { LD_PRELOAD: '', LD_LIBRARY_PATH: '/missing', LD_BIND_NOW: '1' },
    { TZ: ':/missing', TZDIR: '/missing', LOCPATH: '/missing', GCONV_PATH: '/missing' },
    { LANG: 'xx_XX.none', LANGUAGE: 'xx', NLSPATH: '/missing', TMPDIR: '/missing' },
    { SIMDUTF_FORCE_IMPLEMENTATION: 'none', ICU_DATA: '/missing', UV_THREADPOOL_SIZE: 'x' },
    { NODE_CHANNEL_FD: '99', NODE_DEBUG: '*', NODE_ICU_DATA: '/missing' },
  ])('the environment %j', async (env) => {
    expect(await runShell({ code: varied, env })).toEqual(fine);
    const formatted = await runApplet(['fmt'], { env, stdin: 'echo  a' });
    expect(formatted).toEqual({ stdout: 'echo a\n', stderr: '', status: 0 });
  });

  test("a tool reads no file of OpenSSL's, and writes none of Node's", async () => {
    const cwd = tempDirectory({ 'bad.cnf': '[unclosed' });
    const env = { OPENSSL_CONF: 'bad.cnf', NODE_V8_COVERAGE: 'a', NODE_COMPILE_CACHE: 'b' };
    expect(await runApplet(['fmt'], { cwd, env })).toEqual({ stdout: '', stderr: '', status: 0 });
    expect(readdirSync(cwd)).toEqual(['bad.cnf']);
  });

  test("SIGUSR1 does not open Node's inspector", async () => {
    // The write is larger than a pipe holds, so it ends only once the tool is reading.
    const code = `mkfifo in; "$OILS" fmt <in >/dev/null & exec 3>in
      printf '#%200000s\n' >&3; kill -USR1 $!; sleep 0.2; exec 3>&-; wait`;
    expect((await runShell({ code })).stderr).not.toMatch(/debugger|inspector/i);
  });
});

const borrowedIds = ['--ruid=65534', '--rgid=65534', '--euid=65533', '--egid=65533'];

describe.skipIf(process.getuid?.() !== 0 || !works('setpriv', '--euid=65533', 'true'))(
  'when the effective user is not the real one',
  () => {
    function borrowing(...command: string[]) {
      const cwd = tempDirectory({ 'start.sh': 'echo start-up file' });
      chmodSync(cwd, 0o755);
      copyFileSync(executable, join(cwd, 'osh'));
      return runProgram('setpriv', [...borrowedIds, '--clear-groups', 'env', ...command], { cwd });
    }
    const hostile = ['BASH_ENV=./start.sh', 'SHELLOPTS=noglob', 'BASH_FUNC_id%%=() { :; }'];

    test.each([
      ['+p', '65534 65534 osh\n'],
      ['-p', '65533 65533 osh\n'],
    ])('%s, and nothing in the environment runs', async (flag, stdout) => {
      const outcome = await borrowing(...hostile, './osh', flag, '-c', 'echo $(id -u; id -g) o*');
      expect(outcome).toEqual({ stdout, stderr: '', status: 0 });
    });

    test('set +p gives the user up', async () => {
      expect((await borrowing('./osh', '-p', '-c', 'set +p; id -u')).stdout).toBe('65534\n');
    });
  },
);

test('-p ignores CDPATH', async () => {
  const options = { files: { 'a/b/file': '' }, env: { CDPATH: 'a' } };
  expect((await runApplet(['osh', '-p', '-c', 'cd b'], options)).status).toBe(1);
  expect((await runApplet(['osh', '-c', 'cd b'], options)).status).toBe(0);
});

describe('a restricted shell', () => {
  test.each([
    'cd /',
    'echo >file',
    '/bin/true',
    'exec true',
    'command -p true',
    '. ./file',
    'hash -p /bin/sh name',
    'history -w ./file',
    'set +r',
  ])('refuses %s', async (code) => {
    const outcome = await runApplet(['rbash', '-c', code]);
    expect(outcome.stderr).toContain('restricted');
    expect(outcome.status).not.toBe(0);
  });

  test.each(['use ./module.ysh', 'builtin rm module.ysh', 'cd / { echo inside }'])(
    "refuses YSH's %s",
    async (code) => {
      const outcome = await runApplet(['ysh', '-r', '-c', code], { files: { 'module.ysh': '' } });
      expect(outcome).toMatchObject({ stdout: '', stderr: expect.stringContaining('restricted') });
    },
  );

  test("keeps its PATH, whatever YSH's ENV says", async () => {
    const outcome = await runApplet(['ysh', '-r', '-c', `setglobal ENV.PATH = '.'; printenv PATH`]);
    expect(outcome.stdout).toBe(`${process.env.PATH}\n`);
  });

  test('takes no functions or options from the environment', async () => {
    const env = { SHELLOPTS: 'noglob', 'BASH_FUNC_echo%%': '() { :; }' };
    const outcome = await runApplet(['rbash', '-c', 'echo *'], { env, files: { file: '' } });
    expect(outcome.stdout).toBe('file\n');
  });
});

describe.skipIf(!works('strace', '-o', '/dev/null', 'true'))('without a system call', () => {
  test.each(['memfd_create:error=ENOSYS', 'clone3:error=EPERM', 'getrandom:error=ENOSYS'])(
    '%s',
    async (fault) => {
      const [call] = fault.split(':');
      const strace = ['strace', '-fo', '/dev/null', '-e', `trace=${call}`, '-e', `inject=${fault}`];
      expect(await under(strace, varied)).toEqual(fine);
      await formatsUnder(strace);
    },
  );
});

test.skipIf(!works('strace', '-o', '/dev/null', 'true'))(
  'the second thread opens no file, whose descriptor a script might want',
  async () => {
    const strace = ['strace', '-fqq', '-o', 'calls', '-e', 'trace=open,openat,clone,clone3'];
    const loops =
      'for n in {1..30}; do eval "for ((i = 0; i < 3000; i++)); do s=\\$i.$n; done"; done';
    const calls = (await under(strace, `${loops}; echo "$(<calls)"`)).stdout.trimEnd().split('\n');
    expect(calls.some((call) => call.includes('CLONE_THREAD'))).toBe(true);
    expect(new Set(calls.map((call) => parseInt(call))).size).toBe(1);
  },
);

/** Perl's way to call prctl(PR_SET_MDWE), which forbids writable code from then on. */
const prctl = process.arch === 'x64' ? 157 : 167;
const withoutWritableCode = [
  'perl',
  '-e',
  `syscall(${prctl}, 65, 1, 0, 0, 0) or exec @ARGV; exit 1`,
];

test.skipIf(!works('perl', ...withoutWritableCode.slice(1), 'true'))(
  'where writable code is forbidden',
  async () => {
    expect(await under(withoutWritableCode, varied)).toEqual(fine);
    await formatsUnder(withoutWritableCode);
  },
);

test.skipIf(!findProgram(`qemu-${machine()}`))('under qemu, exec errors are seen', async () => {
  const code = ': >plain; ./missing; echo $?; ./plain; echo $?';
  expect((await under([`qemu-${machine()}`], code)).stdout).toBe('127\n126\n');
});

test.skipIf(!findProgram('strip'))('strip leaves a working file', async () => {
  const cwd = tempDirectory();
  await runProgram('strip', ['-o', 'osh', executable], { cwd });
  expect(await runProgram('./osh', ['-c', varied], { cwd })).toEqual(fine);
});

test('the file does not name the checkout that built it', () => {
  expect(readFileSync(executable).includes(`${projectRoot}/`)).toBe(false);
});

describe('memory', () => {
  const anonymousPeak = `while read -r key size _; do
      [[ $key == RssAnon: ]] && ((size > peak)) && peak=$size
    done </proc/$$/status`;

  test.skipIf(!works('bwrap', '--unshare-cgroup', '--ro-bind', '/', '/', 'true'))(
    'garbage is collected before it outgrows the cgroup',
    async () => {
      const limit = `${48 << 20}\n`;
      const names = [
        'memory.max',
        'memory.high',
        'memory/memory.limit_in_bytes',
        'memory/memory.soft_limit_in_bytes',
      ];
      const cgroup = tempDirectory(Object.fromEntries(names.map((name) => [name, limit])));
      const mounts = ['--dev-bind', '/', '/', '--ro-bind', cgroup, '/sys/fs/cgroup'];
      // Each string lives long enough to reach the old space.
      const code = `for ((i = 0; i < 3000; i++)); do
          printf -v text %50000s $i; ring[i % 50]=\${text^^}; ${anonymousPeak}
        done; echo $((peak / 1024))`;
      const { stdout } = await under(['bwrap', '--unshare-cgroup', ...mounts], code);
      expect(parseInt(stdout)).toBeLessThan(48);
    },
  );

  test.each(['${text:0:20}', '${text%% *}'])('%s does not keep the whole text', async (piece) => {
    const code = `LC_ALL=C; printf -v wide %1000000s
      for ((i = 0; i < 300; i++)); do text=piece-of-the-text-$i$wide; kept+=("${piece}"); done
      ${anonymousPeak}; echo $((peak / 1024))`;
    expect(parseInt((await runShell({ code })).stdout)).toBeLessThan(100);
  });
});
