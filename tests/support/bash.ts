import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { executable, shellTest, type ShellCase } from './shell.ts';

const osh = join(executable, '../osh');
try {
  symlinkSync('oils-for-unix', osh);
} catch (error) {
  if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
}

/** A script whose expected output is what bash 5.2 prints. `$0` is `osh`, and `$SH` is the shell. */
export function bashTest(name: string, shellCase: ShellCase): void {
  shellTest(name, { args: ['osh'], ...shellCase, env: { SH: osh, PATH: '/usr/bin:/bin' } });
}
