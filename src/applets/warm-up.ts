import { runText } from '../runtime/compile/evaluate.ts';
import { Shell } from '../runtime/shell.ts';
import { startShell } from '../runtime/start.ts';
import { parseCommandLine } from './command-line.ts';
import type { Profile } from './list.ts';

const samples: Record<Profile, string> = {
  osh: 'true; x="a $1 ${y:-b}"; f() { : $x; }; if f && true; then :; fi',
  ysh: 'true',
  json: '',
};

/** Runs at build time, on a shell of its own, so that the snapshot holds this code compiled. */
export function warmUp(profile: Profile): void {
  if (profile === 'json') return;
  const shell = new Shell();
  const environment = ['PATH=/bin', 'LANG=C.UTF-8'];
  parseCommandLine(['-c', '']);
  startShell(shell, {
    dialect: profile,
    executable: profile,
    environment,
    pending: new Uint8Array(65),
  });
  runText(shell, samples[profile], 1);
}
