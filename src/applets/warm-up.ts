/**
 * Runs at build time, just before the snapshot is saved. What the engine learns from warm-up/*,
 * and the machine code that it makes for them, is then there at every start.
 */

import { Exit } from '../runtime/errors.ts';
import { loadDeferredModules } from '../runtime/os/deferred.ts';
import { sys } from '../runtime/os/sys.ts';
import { Shell } from '../runtime/shell.ts';
import { shellApplet } from './shell.ts';

declare function gc(options: { type: 'major' | 'minor'; flavor?: 'last-resort' }): void;

const environment = ['PATH=/bin', 'LANG=C.UTF-8', 'HOME=/', 'PWD=/'];

/** Takes the path of a real start, on a shell of its own, up to the exit. */
function rehearse(applet: string, script: string, tier: string[] = []): void {
  const code = `${sys.embedded(`warm-up/${script}`)}`;
  const { exit } = sys;
  const pid = sys.getpid();
  sys.exit = (status): never => {
    if (sys.getpid() !== pid) exit(status);
    throw new Exit(status);
  };
  try {
    const pending = new Uint8Array(new SharedArrayBuffer(65));
    shellApplet(new Shell(), {
      applet,
      argv0: applet,
      args: ['-c', code],
      environment: [...environment, ...tier],
      pending,
    });
  } catch (error) {
    if (!(error instanceof Exit)) throw error;
    if (error.status !== 0)
      throw new Error(`the warm-up script for ${applet} failed`, { cause: error });
  } finally {
    sys.exit = exit;
  }
}

/** Each round generates its code anew, so the generator gets warm along with both tiers. */
function exercise(): void {
  for (let round = 0; round < 30; round++) {
    rehearse('osh', 'hot.sh', round % 3 === 0 ? ['OILS_TIER=closures'] : []);
  }
}

function rehearseAll(rounds: number): void {
  for (let round = 0; round < rounds; round++) {
    rehearse('osh', 'ordinary.sh');
    rehearse('ysh', 'ordinary.ysh');
  }
}

export function warmUp(): void {
  loadDeferredModules();
  rehearseAll(20);
  exercise();
  gc({ type: 'major', flavor: 'last-resort' });
  // A full collection empties the engine's caches.
  rehearseAll(2);
  gc({ type: 'minor' });
  gc({ type: 'minor' });
}
