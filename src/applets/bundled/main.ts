/** Starts the program that `bundle` put into this executable. */

import type { Shell } from '../../runtime/interpreter/shell.ts';
import { bundleFormat, type Manifest } from './format.ts';
import type { Invocation } from '../invocation.ts';
import { shellApplet } from '../shell/main.ts';
import { catEmbedded, printLicences } from '../shell/syntax-tools.ts';

/** Every argument belongs to the program, so the request to look inside comes another way. */
const inspection = 'OILS_APPLET=cat-em';

export function runBundle(shell: Shell, manifestText: string, invocation: Invocation): number {
  if (invocation.environment.includes('OILS_APPLET=licenses')) return printLicences(shell);
  if (invocation.environment.includes(inspection)) return catEmbedded(shell, invocation.args);
  const { format, shell: applet, main } = JSON.parse(manifestText) as Manifest;
  if (format !== bundleFormat) {
    shell.printError(`${invocation.argv0}: the bundle has format ${format}, not ${bundleFormat}\n`);
    return 2;
  }
  const args = [`///bundle/${main}`, ...invocation.args];
  return shellApplet(shell, { ...invocation, applet, args, isBundle: true });
}
