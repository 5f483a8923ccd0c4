import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { executable, findProgram, runProgram, shellTest, type ShellCase } from './shell.ts';

const osh = join(executable, '../osh');
try {
  symlinkSync('oils-for-unix', osh);
} catch (error) {
  if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
}

/** Other releases of bash differ in many of the finer points that these tests pin down. */
function findBash(): string | undefined {
  const path = findProgram('bash');
  const version = path && execFileSync(path, ['--version'], { encoding: 'utf8' });
  return version?.includes('version 5.2') ? path : undefined;
}

export const bash = findBash();

/**
 * Tests a script on OSH, and checks the expected output and status against bash 5.2 where that is
 * installed. `$0` is `osh`, and `$SH` is the shell under test.
 */
export function bashTest(name: string, shellCase: ShellCase): void {
  const { code, args = ['osh'], stdout, status = 0 } = shellCase;
  const env = { PATH: '/usr/bin:/bin', ...shellCase.env };
  shellTest(name, { ...shellCase, args, env: { SH: osh, ...env } });
  if (bash === undefined) return;
  test(`${name} (bash agrees)`, async () => {
    const options = { ...shellCase, env: { SH: bash, ...env } };
    const actual = await runProgram(bash, ['-c', code, ...args], options);
    if (typeof stdout === 'string') expect(actual.stdout, actual.stderr).toBe(stdout);
    else expect(actual.stdout, actual.stderr).toMatch(stdout);
    expect(actual.status, actual.stderr).toBe(status);
  });
}
