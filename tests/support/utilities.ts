// Tests of the utilities as applets, with nothing else on PATH.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { utilityApplets } from '../../src/applets/list.ts';
import { executable, runShell, type ShellCase, tempDirectory } from './shell.ts';

export function utilityTest(
  name: string,
  { stdout, stderr = '', status = 0, ...options }: ShellCase,
): void {
  test(name, async () => {
    const bin = join(tempDirectory(), 'bin');
    mkdirSync(bin);
    for (const applet of [...utilityApplets, 'test', 'sh'])
      symlinkSync(executable, join(bin, applet));
    const env = { PATH: bin, TZ: 'UTC', OILS_REWRITE_EXTERN: '0', ...options.env };
    const like = (wanted: string | RegExp) =>
      typeof wanted === 'string' ? wanted : expect.stringMatching(wanted);
    expect(await runShell({ ...options, env })).toEqual({
      stdout: like(stdout),
      stderr: like(stderr),
      status,
    });
  });
}
