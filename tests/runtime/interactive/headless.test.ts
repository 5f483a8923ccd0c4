import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { executable, tempDirectory } from '../../support/shell.ts';

test('start-up files and traps neither read nor write the protocol', () => {
  const cwd = tempDirectory({ rc: 'echo hello; read -r line; trap "echo bye" EXIT\n' });
  // Node connects a child's standard streams with Unix sockets.
  const { stdout, stderr } = spawnSync(executable, ['osh', '--headless', '--rcfile', 'rc'], {
    cwd,
    env: { HOME: cwd },
    input: '6:GETPID,',
    encoding: 'utf8',
    timeout: 20_000,
  });
  expect(stdout).toMatch(/^\d+:OK \d+,$/);
  expect(stderr).toMatch(/hello\n[^]*bye\n/);
});
