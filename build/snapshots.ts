// Runs the shell's top level and saves the heap, so that starting is only a matter of restoring it.
// The executable without a payload does the work: the V8 that writes a snapshot must be the one
// that reads it.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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
  '--stack-trace-limit=0', // the host raises it for OILS_DEBUG=1
  '--max-semi-space-size=8', // each subshell repeats the collection that its parent had coming
].join(' ');

/** Adds a snapshot for each profile, and a code cache for each deferred chunk. */
export async function addSnapshots(base: string, payload: Payload): Promise<void> {
  const folder = join(workFolder, 'snapshots');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, 'code-cache'), { recursive: true });
  const input = join(folder, 'payload');

  writeFileSync(input, packPayload(payload));
  const output = (profile: string): string => join(folder, profile);
  await Promise.all(profiles.map((each) => run(base, ['snapshot', input, each, output(each)], {})));
  for (const profile of profiles) payload.set(`snapshot/${profile}`, readFileSync(output(profile)));

  writeFileSync(input, packPayload(payload));
  await run(base, ['code-cache', input, 'json', join(folder, 'code-cache')], {});
  for (const [index, cache] of readTree('.cache/snapshots/code-cache')) {
    payload.set(`code-cache/${index}`, cache);
  }
}
