// Runs the shell's top level and saves the heap, so that starting is only a matter of restoring it.
// The executable without a payload does the work: the V8 that writes a snapshot must be the one
// that reads it.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { profiles } from '../src/applets/list.ts';
import { packPayload, type Payload } from '../src/applets/tools/payload.ts';
import { readTree, run, workFolder } from './workspace.ts';

export const v8Flags = [
  '--single-threaded', // fork() keeps only the calling thread
  '--no-short-builtin-calls', // would remap the builtins at every start
  '--no-rehash-snapshot', // saves 3 ms, but fixes the seed of string hashes
  '--no-maglev-osr', // on one thread, a running loop never leaves Maglev for TurboFan
  '--no-flush-bytecode',
  '--invocation-count-for-turbofan=150000', // on one thread, TurboFan costs more than a short script gains
  '--stack-trace-limit=0', // the host raises it for OILS_DEBUG=1
  '--max-semi-space-size=8', // each subshell repeats the collection that its parent had coming
].join(' ');

const folder = join(workFolder, 'snapshots');

/** Adds a snapshot for each profile, with a code cache of each deferred chunk, which suits no other. */
export async function addSnapshots(base: string, payload: Payload): Promise<void> {
  rmSync(folder, { recursive: true, force: true });
  for (const step of ['snapshot', 'code-cache']) {
    const input = join(folder, `before-${step}`);
    mkdirSync(join(folder, step), { recursive: true });
    writeFileSync(input, packPayload(payload));
    const make = (profile: string): Promise<void> =>
      run(base, [step, input, profile, join(folder, step, profile)], {});
    await Promise.all(profiles.map(make));
    for (const [name, data] of readTree(join(folder, step))) payload.set(`${step}/${name}`, data);
  }
}
