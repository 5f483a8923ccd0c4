import { existsSync, readFileSync, readdirSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runApplet, runProgram, tempDirectory } from '../../support/shell.ts';

const install = (cwd: string, ...flags: string[]) =>
  runApplet(['install', '--prefix', 'my prefix', ...flags], { cwd });

test('install gives working commands and man pages, and can be repeated from the copy', async () => {
  const cwd = tempDirectory();
  const bin = join(cwd, 'my prefix/bin');
  expect((await install(cwd)).status).toBe(0);
  const again = await runProgram(join(bin, 'oils-for-unix'), ['install', '--prefix', 'my prefix'], {
    cwd,
  });
  expect(again.status).toBe(0);
  expect(readlinkSync(join(bin, 'osh'))).toBe('oils-for-unix');
  expect((await runProgram(join(bin, 'ysh'), ['-c', 'echo $[6 * 7]'])).stdout).toBe('42\n');
  expect(readFileSync(join(bin, '../share/man/man1/osh.1'), 'utf8')).toMatch(
    /^\.SH DESCRIPTION\n\.PP/m,
  );
});

test('install changes nothing if any of its files belongs to another program', async () => {
  const cwd = tempDirectory({ 'my prefix/bin/ysh': '#!/bin/sh\n' });
  const outcome = await install(cwd);
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining('bin/ysh') });
  expect(readdirSync(join(cwd, 'my prefix'), { recursive: true })).toEqual(['bin', 'bin/ysh']);
});

test('uninstall removes only what is ours', async () => {
  const cwd = tempDirectory();
  const page = join(cwd, 'my prefix/share/man/man1/osh.1');
  await install(cwd);
  writeFileSync(page, 'their page');
  expect((await install(cwd, '--uninstall')).stdout).toContain('which is not ours');
  expect(readdirSync(join(cwd, 'my prefix/bin'))).toEqual([]);
  expect(existsSync(page)).toBe(true);
});

test('a wrong command line or prefix gets one clear message', async () => {
  const cwd = tempDirectory({ 'my prefix': 'a file' });
  expect(await install(cwd)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not a directory'),
  });
  expect(await install(cwd, '--prefx')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('prefx'),
  });
});

test('the utilities are linked only when asked, and never over another program', async () => {
  const cwd = tempDirectory({ 'my prefix/bin/sed': 'their sed' });
  const bin = join(cwd, 'my prefix/bin');
  await install(cwd);
  expect(existsSync(join(bin, 'cat'))).toBe(false);
  expect((await install(cwd, '--utilities')).stdout).toContain('bin/sed, which is not ours');
  expect((await runProgram(join(bin, 'cat'), [join(bin, 'sed')])).stdout).toBe('their sed');
  await install(cwd, '--uninstall');
  expect(readdirSync(bin)).toEqual(['sed']);
});
