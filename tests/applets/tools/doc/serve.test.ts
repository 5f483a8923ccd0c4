import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { executable, runApplet, tempDirectory } from '../../../support/shell.ts';

test('serve gives only the site, on loopback, and follows changes', async () => {
  const cwd = tempDirectory({ 'src/index.md': '# Before', 'src/private.txt': 'unlinked' });
  const server = spawn(executable, ['doc', 'serve', 'src', '--port', '0'], { cwd });
  onTestFinished(() => void server.kill());
  const [line] = await once(server.stdout, 'data');
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(String(line)) ?? [''];
  const page = async () => (await fetch(url)).text();

  expect(await page()).toContain('Before');
  expect((await fetch(`${url}private.txt`)).status).toBe(404);
  writeFileSync(join(cwd, 'src/index.md'), '# After');
  await expect.poll(page, { timeout: 20_000 }).toContain('After');

  const second = await runApplet(['doc', 'serve', 'src', '--port', port], { cwd });
  expect(second).toMatchObject({ status: 1, stderr: expect.stringContaining('already in use') });
});
