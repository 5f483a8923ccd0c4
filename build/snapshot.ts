// Has the executable, as yet without a payload, load the shell and save its own memory.
// native/snapshot.h says how.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packPayload, type Payload } from '../src/applets/tools/payload.ts';
import { inScratchFolder, run, workFolder } from './workspace.ts';

export const v8Flags = [
  '--single-threaded-gc', // only the optimisers get a thread, which a fork can wait for
  '--no-short-builtin-calls', // would remap part of the executable
  '--stack-trace-limit=0', // the host raises it for OILS_DEBUG=1
  '--no-flush-bytecode',
  '--max-fast-properties=500', // there are more options than the usual limit
  '--max-valid-polymorphic-map-count=6', // strings and arrays each come in more than four layouts
  // Generated code is known to be hot, so it should leave the bytecode interpreter at once.
  '--no-baseline-batch-compilation',
  '--no-concurrent-sparkplug',
  '--no-lazy-feedback-allocation', // or a function that never returns would record no types
  '--invocation-count-for-maglev=200',
  '--invocation-count-for-maglev-osr=30',
  '--minimum-invocations-after-ic-update=50',
  '--max-maglev-inline-depth=3',
  '--max-maglev-inlined-bytecode-size=200',
  '--min-maglev-inlining-frequency=0.3',
  '--max-maglev-inlined-bytecode-size-cumulative=2500',
  // One thread compiles everything. Each of these would hold up the rest for longer than it gains.
  '--no-maglev-loop-peeling',
  '--no-maglev-cse',
  '--no-osr-from-maglev',
  '--invocation-count-for-osr=10000', // TurboFan costs more than a short script gains
  '--no-maglev-hoist-osr-value-phi-untagging', // bails out for ever on a variable that is not yet set
  '--no-reopt-after-lazy-deopts',
  '--no-profile-guided-optimization', // would rush whatever was hot in the warm-up to TurboFan
  '--min-semi-space-size=2', // the young space fills one huge page
  '--no-page-promotion', // would take pages out of it
  '--max-semi-space-size=4', // native/heap.h says when it grows
  '--no-allocation-site-pretenuring', // one wrong guess fills the old space with garbage
  '--no-incremental-marking', // nobody minds a pause, and marking in steps is more work
  '--initial-old-space-size=208', // native/heap.cc says when the first full collection comes
  // For src/runtime/session/warm-up.ts, which sets further flags.
  '--expose-gc',
  '--no-freeze-flags-after-init',
  process.env.OILS_V8_FLAGS ?? '', // for experiments, such as --trace-deopt
].join(' ');

/** V8's Unicode library would otherwise settle on the build machine's widest instructions. */
const environment = { SIMDUTF_FORCE_IMPLEMENTATION: process.arch === 'x64' ? 'westmere' : 'arm64' };

export function makeSnapshot(base: string, payload: Payload): Promise<Buffer> {
  return inScratchFolder(async (cwd) => {
    writeFileSync(join(cwd, 'payload'), packPayload(payload));
    await run(base, ['payload', 'snapshot', 'code-map'], {
      cwd,
      env: environment,
      argv0: 'oils-for-unix',
    });
    copyFileSync(join(cwd, 'code-map'), join(workFolder, 'code-map'));
    return readFileSync(join(cwd, 'snapshot'));
  });
}
