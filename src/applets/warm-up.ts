/**
 * Runs at build time, just before the snapshot is saved. What the engine learns from these scripts,
 * and the machine code that it makes for them, is then there at every start.
 */

import { Exit } from '../runtime/errors.ts';
import { loadDeferredModules } from '../runtime/os/deferred.ts';
import { sys } from '../runtime/os/sys.ts';
import { Shell } from '../runtime/shell.ts';
import { shellApplet } from './shell.ts';

const samples = {
  osh: 'true; x="a $1 ${y:-b}"; f() { : $x; }; if f && true; then :; fi',
  ysh: 'true',
};

const rounds = 20;
const environment = ['PATH=/bin', 'LANG=C.UTF-8', 'HOME=/', 'PWD=/'];

/** Takes the path of a real start, on a shell of its own, up to the exit. */
function rehearse(applet: string, code: string): void {
  const { exit } = sys;
  const pid = sys.getpid();
  sys.exit = (status): never => {
    if (sys.getpid() !== pid) exit(status);
    throw new Exit(status);
  };
  try {
    const pending = new Uint8Array(new SharedArrayBuffer(65));
    shellApplet(new Shell(), { applet, argv0: applet, args: ['-c', code], environment, pending });
  } catch (error) {
    if (!(error instanceof Exit)) throw error;
    if (error.status !== 0)
      throw new Error(`the warm-up script for ${applet} failed`, { cause: error });
  } finally {
    sys.exit = exit;
  }
}

export function warmUp(): void {
  loadDeferredModules();
  for (let round = 0; round < rounds; round++) {
    for (const [applet, code] of Object.entries(samples)) rehearse(applet, code);
  }
}
