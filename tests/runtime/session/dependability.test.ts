import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  executable,
  runApplet,
  runProgram,
  runShell,
  shellTest,
  tempDirectory,
} from '../../support/shell.ts';

describe('past a limit or after a fault, the error is located and the EXIT trap runs once', () => {
  test.each([
    ['f() { f; }; f', /nesting level/],
    ['x=\'eval "$x"\'; set -e; eval "$x"', /too deep|nesting level/],
    ['x=a; while :; do x=$x$x; done', /too large/],
    ['echo . ./self > self; . ./self', /sourced more than 2000 deep/],
    [`echo ${'{a,'.repeat(2000)}${'}'.repeat(2000)}`, /braces are nested too deeply/],
    [`[[ a = ${'@('.repeat(2000)}a${')'.repeat(2000)} ]]`, /too large/],
    ['echo {1..4000}{1..4000}', /brace expansion/],
    [
      'printf -v s %09000000d 0; for ((;; i++)); do a[i]=$s$i; [[ ${a[i]} = *x* ]]; done',
      /out of memory/,
    ],
    ['echo a > /dev/full', /No space left/],
    ['echo a 3>&- >&3', /Bad file descriptor/],
    ['ulimit -n 5; echo a | cat | cat', /Too many open files/],
    ['mkdir d; cd d; rmdir ../d; pwd -P', /no longer exists/],
  ])('fault %#', async (code, message) => {
    const { stdout, stderr, status } = await runShell({
      code: `trap 'echo bye' EXIT\n${code}`,
      timeout: 60_000,
    });
    expect([stdout, status > 0 && status < 128]).toEqual(['bye\n', true]);
    expect(stderr).toMatch(/^\S+:\d+:\d+: error: /);
    expect(stderr).toMatch(message);
  });
});

shellTest('a signal ends a read that never blocks', {
  code: `"$OILS" osh -c 'trap "echo bye" EXIT; (sleep 0.1; kill $$) & read < /dev/zero'; echo $?`,
  stdout: 'bye\n143\n',
});

test('150,000 commands leave no descriptors or zombies, and memory stays flat', async () => {
  const code = `
    round() {
      for ((i = 0; i < 10000; i++)); do
        x=$(echo $i); read y <<< $x; : > /dev/null; [[ $y =~ ^[0-9] ]]; eval "z=$((i % 9))"
        if ((i % 200 == 0)); then /bin/true | cat <(:) & wait; fi
      done
      fds=(/proc/$$/fd/*); read -a children < /proc/$$/task/$$/children; read _ pages _ < /proc/$$/statm
      echo \${#fds[@]} \${#children[@]} $pages
    }
    round > /dev/null; round; round`;
  const { stdout } = await runShell({ code, timeout: 60_000 });
  const [first, last] = stdout.split('\n').map((line) => line.split(' ').map(Number));
  expect(last.slice(0, 2)).toEqual([first[0], 0]);
  expect(last[2]).toBeLessThan(1.5 * first[2]);
});

test('batches that outlive the young space are freed in the end', async () => {
  const code = `
    for batch in (0 ..< 40) {
      var users = [{id, name: "user $id of $batch", tags: [id, batch]} for id in (0 ..< 100000)]
    }
    grep VmHWM /proc/$$/status`;
  const { stdout } = await runShell({ code, shell: 'ysh', timeout: 60_000 });
  // The batches come to 800 MB in all.
  expect(Number(/\d+/.exec(stdout)[0])).toBeLessThan(400_000);
});

test('a small piece of a text does not keep the text in memory', async () => {
  const code = `
    source $LIB_YSH/list.ysh
    var kept = []
    for i in (0 ..< 6000) {
      var text = "record-number-$i,$[repeat('x', 100000)]"
      var pieces = [text[:16], text.split(',')[0], text.search(/ ![',']+ /).group(0), text[-20:]]
      call kept->append(pieces)
    }
    grep VmHWM /proc/$$/status`;
  const { stdout } = await runShell({ code, shell: 'ysh', timeout: 60_000 });
  // The texts come to 600 MB in all.
  expect(Number(/\d+/.exec(stdout)[0])).toBeLessThan(300_000);
});

test('values stay whole while the collector adopts young pages', async () => {
  const code = `
    var kept, tables, texts = [], [], []
    for i in (0 ..< 300000) {
      call kept->append({i, name: "name $i", pair: [i, i / 2]})
      if (i % 60000 === 0) { call tables->append({["key $n"]: kept[-1] for n in (0 ..< 200)}) }
      if (i % 25000 === 0) { call texts->append([["item $i $n"] for n in (0 ..< 20000)]) }
    }
    echo $[len([it for i, it in (kept) if it.name === "name $i" and it.pair[0] === i])]
    echo @[[table['key 199'].i for table in (tables)]]
    echo $[len([it for i, it in (texts) if it[-1] === ["item $[i * 25000] 19999"]])]`;
  const { stdout } = await runShell({ code, shell: 'ysh', timeout: 60_000 });
  expect(stdout).toBe('300000\n0 60000 120000 180000 240000\n12\n');
});

const namespace = ['--map-root-user', '--pid', '--fork', '--mount-proc', '--kill-child'];
function hasNamespaces() {
  try {
    return execFileSync('unshare', [...namespace, 'true'], { stdio: 'pipe' }).length === 0;
  } catch {
    return false;
  }
}

describe.runIf(hasNamespaces())('as process 1', () => {
  const run = (code) => runProgram('unshare', [...namespace, executable, 'osh', '-c', code]);

  test('it collects orphans', async () => {
    const code = `orphan=$(sh -c 'sleep 0.05 >/dev/null & echo $!')
      while [ -e /proc/$orphan ]; do :; done; echo $$`;
    expect((await run(code)).stdout).toBe('1\n');
  });

  test.each(['while :; do :; done', 'sleep 9', 'sleep 9 & wait'])(
    'SIGTERM ends %s',
    async (code) => {
      const outcome = await run(`(sleep 0.1; kill 1) & ${code}; echo survived`);
      expect(outcome).toMatchObject({ stdout: '', status: 143 });
    },
  );
});

describe('data is never code', () => {
  const uses = String.raw`: $((x))|(( $x ))|let "$x"|[[ $x -eq 0 ]]|declare -i n=$x|: @{a[x]}|: @{a:x}
    |: @{!x}|declare -n r=$x; : $r|printf -v "$x" a|read "$x" <<< a|test -v "$x"|unset "$x"
    |declare "$x=1"|a[$x]=1|a=([$x]=1)|OPTIND=$x|declare -A m; (( m[$x]++ ))`;
  shellTest('a value that looks like a subscript', {
    code: `a=(1); ${uses
      .replaceAll('@{', '${')
      .split('|')
      .map((use) => `( ${use} )`)
      .join('\n')}\nls`,
    env: { x: 'a[$(touch ran)]' },
    stdout: '',
  });

  shellTest('what follows an imported function', {
    code: 'f; g; ls',
    env: { 'BASH_FUNC_f%%': '() { :; }; touch ran', 'BASH_FUNC_g%%': '() { :; }\ntouch ran' },
    stdout: '',
  });

  test.each([
    'echo a > out',
    'echo $(< in)',
    'echo *',
    '[[ -f in ]]',
    '[[ in -nt out ]]',
    'select x in a; do :; done',
    'HISTFILE=in HISTFILESIZE=0',
    'shopt -so monitor',
    "x='$(touch out)'; : ${x@P}",
    'invoke --extern touch out',
  ])('--eval-pure refuses %s', async (code) => {
    const cwd = tempDirectory({ in: 'text\n', code });
    const { stderr } = await runApplet(['osh', '--eval-pure', 'code', '-c', ':'], { cwd });
    expect(stderr).toMatch(/pure mode/);
    expect([readdirSync(cwd), readFileSync(join(cwd, 'in'), 'utf8')]).toEqual([
      ['code', 'in'],
      'text\n',
    ]);
  });
});

describe('crash reports', () => {
  async function reportsOf(code) {
    const cwd = tempDirectory();
    await runShell({ code, cwd, env: { OILS_CRASH_DUMP_DIR: '.' } });
    return readdirSync(cwd).map((name) => ({
      mode: statSync(join(cwd, name)).mode & 0o777,
      ...JSON.parse(readFileSync(join(cwd, name), 'utf8')),
    }));
  }

  test.each(['set -e; false', ': ${missing?}'])('%s leaves one', async (failure) => {
    const code = `API_TOKEN=abc url=db://me:abc@host\nf() {\n  local a=(1 2)\n  ${failure}\n}\nf`;
    expect(await reportsOf(code)).toMatchObject([
      {
        mode: 0o600,
        error: { line: 4, code: `  ${failure}` },
        stack: [{ call: 'f', line: 6, code: 'f' }],
        variables: { a: ['1', '2'], API_TOKEN: '(hidden)', url: 'db://me:(hidden)@host' },
      },
    ]);
  });

  test("it holds a YSH func's locals", async () => {
    const code = 'shopt -s ysh:upgrade\nfunc f(n) { for i in a { return (1 / n) } }\n= f(0)';
    expect(await reportsOf(code)).toMatchObject([{ variables: { n: 0, i: 'a' } }]);
  });

  test.each(['exit 1', ': $((1 / 0))\nfalse'])('%s leaves none', async (code) => {
    expect(await reportsOf(code)).toEqual([]);
  });
});

test.each([
  ['x=1\r\necho $x\r\n', /CRLF/],
  ['\ufeff#!/bin/sh\necho a\n', /byte order mark/],
  [Buffer.from('\ufeffecho a\n', 'utf16le'), /UTF-16.*iconv/],
  ['# comment\recho a\r', /bare carriage return/],
])('a script that was saved oddly gets the cause, run or sourced: %#', async (script, message) => {
  for (const args of [['script'], ['-c', '. ./script']]) {
    expect((await runApplet(['osh', ...args], { files: { script } })).stderr).toMatch(message);
  }
});

test.each([
  ['[1,\n]', /trailing comma/],
  ['// note\n1', /no comments/],
  ['```json\n1\n```', /Markdown fence/],
])('JSON written as %j gets the cause', async (stdin, message) => {
  expect((await runApplet(['json'], { stdin })).stderr).toMatch(message);
});

shellTest('a tool says when its working directory is gone', {
  code: 'mkdir d; cd d; rmdir ../d; "$OILS" fmt 2>&1',
  stdout: 'oils-for-unix fmt: the working directory no longer exists\n',
  status: 1,
});
