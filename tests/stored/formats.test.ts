// The files beside this one are in version 1 of each format that users keep. Every later release
// must open them whole, so never change them: a new version gets a new sample.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runApplet, runProgram, runShell, tempDirectory } from '../support/shell.ts';

const sample = (name) => readFileSync(join(import.meta.dirname, name), 'utf8');

test('a history file opens with its commands of several lines', async () => {
  const options = {
    files: { old: sample('history') },
    env: { HISTFILE: 'old' },
    stdin: 'history\n',
  };
  const { stdout } = await runApplet(['osh', '--norc', '-i'], options);
  expect(stdout).toBe(
    '    1  echo one\n    2  for i in 1 2\ndo echo $i\ndone\n    3  : two\n    4  history\n',
  );
});

test('a table opens with its types and every byte of its text', async () => {
  const code = 'source $LIB_YSH/table.ysh; table to-json';
  const { stdout } = await runShell({ shell: 'ysh', code, stdin: sample('table.tsv8') });
  expect(JSON.parse(stdout)).toEqual([
    { name: 'Ann\tB', age: 31, ok: true },
    { name: ' Bo ', age: null, ok: false },
  ]);
});

test('oils.json still sets the style and the rules', async () => {
  const files = {
    'oils.json': sample('oils.json.sample'),
    'a.sh': 'case $1 in\na) read x ;;\nesac\ncd "$x"\n:\n',
  };
  const cwd = tempDirectory(files);
  const { stdout, stderr } = await runApplet(['lint', 'a.sh'], { cwd });
  expect(stdout + stderr).toMatch(/error.*unchecked-cd/);
  expect(stdout + stderr).not.toContain('read-without-r');
  expect((await runApplet(['fmt', 'a.sh'], { cwd })).stdout).toContain('\n  a) read x ;;\n');
});

test('doc.json still configures a site', async () => {
  const cwd = tempDirectory({
    'src/doc.json': sample('doc.json.sample'),
    'src/index.md': '# Start\n',
  });
  expect(await runApplet(['doc', 'build', 'src', '--out', 'out'], { cwd })).toMatchObject({
    status: 0,
  });
  expect(readFileSync(join(cwd, 'out/index.html'), 'utf8')).toContain('Sample manual');
});

test("a bundle's manifest has not changed", async () => {
  const cwd = tempDirectory({ 'm.sh': 'echo bundled\n' });
  await runApplet(['bundle', 'm.sh', '-o', 'app'], { cwd });
  const env = { OILS_APPLET: 'cat-em' };
  const { stdout } = await runProgram('./app', ['bundle/manifest.json'], { cwd, env });
  expect(JSON.parse(stdout)).toEqual(JSON.parse(sample('manifest.json')));
});

test('a crash report has all that it used to', async () => {
  const cwd = tempDirectory({
    'job.sh': 'deploy() {\n  local stage=live\n  false\n}\nset -e\ndeploy\n',
  });
  await runApplet(['osh', 'job.sh'], { cwd, env: { OILS_CRASH_DUMP_DIR: '.' } });
  const name = readdirSync(cwd).find((file) => file.endsWith('-osh-crash-dump.json')) ?? '';
  const old = JSON.parse(sample('crash-report.json'));
  const machine = expect.stringContaining('linux');
  old.variables.BASH_VERSINFO[5] = machine;
  expect(JSON.parse(readFileSync(join(cwd, name), 'utf8'))).toMatchObject({
    ...old,
    pid: expect.any(Number),
  });
});
