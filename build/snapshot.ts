// Has the executable, as yet without a payload, load the shell and save its own memory.
// native/snapshot.h says how.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packPayload, type Payload } from '../src/applets/tools/payload.ts';
import { run, workFolder } from './workspace.ts';

export const v8Flags = [
  '--single-threaded-gc', // only the optimisers get a thread, which a fork can wait for
  '--no-short-builtin-calls', // would remap part of the executable
  '--invocation-count-for-turbofan=20000', // TurboFan costs more than a short script gains
  '--no-flush-bytecode',
  '--expose-gc', // for the warm-up
  '--stack-trace-limit=0', // the host raises it for OILS_DEBUG=1
  '--max-semi-space-size=2', // each subshell repeats the collection that its parent had coming
  '--initial-old-space-size=32', // a full collection walks the whole snapshot, so put the first off
].join(' ');

/** V8's Unicode library would otherwise settle on the build machine's widest instructions. */
const environment = { SIMDUTF_FORCE_IMPLEMENTATION: process.arch === 'x64' ? 'westmere' : 'arm64' };

export async function makeSnapshot(base: string, payload: Payload): Promise<Buffer> {
  const [input, output] = [join(workFolder, 'payload'), join(workFolder, 'snapshot')];
  writeFileSync(input, packPayload(payload));
  await run(base, [input, output], environment);
  const snapshot = readFileSync(output);
  for (const path of [input, output]) rmSync(path);
  return snapshot;
}
