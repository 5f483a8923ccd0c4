import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runApplet, runProgram, tempDirectory } from '../support/shell.ts';
import { buildSite } from '../support/site.ts';

test('the executable and its bundles print the licences of all that is in them', async () => {
  const { stdout } = await runApplet(['--licenses']);
  for (const part of ['oils-for-unix', 'node-linux', 'glibc', 'yaml', 'nunjucks', 'minisearch']) {
    expect(stdout).toContain(`\n==== ${part}`);
  }
  expect((await runApplet(['osh', '--licenses'])).stdout).toBe(stdout);

  const cwd = tempDirectory({ 'a.sh': 'echo "$1"\n' });
  await runApplet(['bundle', 'a.sh', '-o', 'app'], { cwd });
  const app = join(cwd, 'app');
  expect((await runProgram('env', ['OILS_APPLET=licenses', app])).stdout).toBe(stdout);
  expect((await runProgram(app, ['--licenses'])).stdout).toBe('--licenses\n');
});

test("a site's search library starts with its licence", async () => {
  const site = await buildSite({ 'index.md': '# Home' });
  expect(site.read('_static/minisearch.js')).toMatch(/^\/\*![^]*Permission is hereby granted/);
});
