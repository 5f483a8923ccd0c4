import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot, runApplet, tempDirectory } from '../../../support/shell.ts';

const block = (info: string, ...lines: string[]) => ['```' + info, ...lines, '```', ''].join('\n');

async function doc(action: string, page: string, ...flags: string[]) {
  const cwd = tempDirectory({ 'page.md': page });
  const outcome = await runApplet(['doc', action, 'page.md', ...flags], { cwd });
  return { ...outcome, page: readFileSync(join(cwd, 'page.md'), 'utf8') };
}

test('blocks of a page share a shell and a clean directory', async () => {
  const page =
    block('session-bash', '$ ls', '$ x=1; cat; false', '', '$ echo $?', '1') +
    block('session-bash', '$ for i in $x 2; do', '>   echo $i | tee -a f', '> done', '1', '2') +
    block('session-ysh', '$ cat f; pwd', '1', '2', '/home/user') +
    block('output-osh echo hidden >&2', 'hidden');
  expect(await doc('check', page)).toMatchObject({ status: 0, stdout: '6 commands, 0 failed\n' });
});

test('a difference is shown with its file and line', async () => {
  const outcome = await doc('check', `text\n\n${block('session-osh', '$ seq 2', '1', '3')}`);
  expect(outcome.status).toBe(1);
  expect(outcome.stdout).toContain('page.md:4: the output differs\n$ seq 2\n  1\n- 3\n+ 2\n');
});

test('a failure in YSH does not lose the state, and exit starts a new shell', async () => {
  const page = block(
    'session-ysh',
    '$ var x = 1',
    '$ false',
    '$ echo $x',
    '$ exit',
    '$ echo again',
  );
  expect((await doc('check', page, '--update')).page).toMatch(
    /\$ echo \$x\n1\n\$ exit\n\$ echo again\nagain\n/,
  );
});

test('an update keeps indentation, spacing, line endings and the byte order mark', async () => {
  const saved = (...lines: string[]) =>
    `\ufeff- item\n\n${block('session-osh', ...lines).replace(/^(?=.)/gm, '  ')}`.replaceAll(
      '\n',
      '\r\n',
    );
  const outcome = await doc('check', saved('$ seq 2', 'old', '', '$ true', 'stale'), '--update');
  expect(outcome).toMatchObject({ status: 0, page: saved('$ seq 2', '1', '2', '', '$ true') });
});

test('output that would read as a command is never written into the page', async () => {
  const page = block('session-osh', "$ echo '$ rm x'");
  expect(await doc('check', page, '--update')).toMatchObject({ status: 1, page });
});

test('a command that hangs is located', async () => {
  const outcome = await doc(
    'check',
    block('session-osh', '$ true', '$ sleep 100'),
    '--timeout',
    '2',
  );
  expect(outcome).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('page.md:3: still running'),
  });
});

test('extract prints code without prompts or output', async () => {
  const page =
    block('session-ysh', '$ proc p {', '> }', 'output') +
    block('python', 'x = 1') +
    block('none', 'text');
  expect((await doc('extract', page)).stdout).toBe('proc p {\n}\nx = 1\n');
  expect((await doc('extract', page, '--lang', 'ysh')).stdout).toBe('proc p {\n}\n');
});

test('the manual builds without a warning', async () => {
  const outcome = await runApplet([
    'doc',
    'build',
    join(projectRoot, 'docs'),
    '-o',
    'out',
    '--strict',
  ]);
  expect(outcome).toMatchObject({ status: 0, stderr: '' });
});
