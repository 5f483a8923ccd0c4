/**
 * Runs at build time, just before the snapshot is saved. The engine learns the interpreter's types
 * from the scripts of warm-up/, and compiles its busy functions to machine code, which is then
 * there at every start.
 */

import { loadDeferredModules } from '../runtime/os/deferred.ts';
import { Open } from '../runtime/os/constants.ts';
import { sys } from '../runtime/os/sys.ts';
import { withFile } from '../runtime/process/files.ts';
import { Shell } from '../runtime/shell.ts';

declare function gc(options: { type: 'major' | 'minor'; flavor?: 'last-resort' }): void;
declare function nativeSetFlags(flags: string): void;
/** From now on `sys.exit` throws its status. With `asChild`, `sys.fork` only claims to be the child. */
declare function nativeBeginRehearsal(asChild: boolean): void;

/** Takes the path of a real start, on a shell of its own. */
type Launch = (argv: string[], environment: string[]) => void;

type Tier = 'closures' | 'compiled' | 'both';

const folder = 'warm-up/';

/** The engine tells literals from strings that come from outside, and would expect only literals. */
function asInput(texts: string[]): string[] {
  return Array.from(texts, (text) => [...text].join(''));
}

function rehearse(launch: Launch, script: string, tier: Tier, flags: string[] = []): void {
  const text = `${sys.embedded(folder + script)}`;
  withFile(script, Open.Write | Open.Create, (fd) => sys.write(fd, text, 0));
  const shell = script.endsWith('.ysh') ? '/bin/ysh' : '/bin/osh';
  const operands = tier === 'closures' ? ['-c', text] : [script];
  const environment = ['PATH=/usr/bin:/bin', 'LANG=C.UTF-8', 'HOME=/', `_=${shell}`];
  if (tier !== 'both') environment.push(`OILS_TIER=${tier}`);
  nativeBeginRehearsal(script.startsWith('child-'));
  try {
    launch(asInput([shell, ...flags, ...operands]), asInput(environment));
  } catch (status) {
    if (status !== 0) throw new Error(`${folder}${script} failed`, { cause: status });
  }
}

/** Each round compiles the scripts anew, so the engine sees many closures of each kind. */
function exercise(launch: Launch, tiers: Tier[]): void {
  const paths = sys.embeddedPaths().filter((path) => path.startsWith(folder));
  for (const tier of tiers) {
    for (const script of paths.map((path) => path.slice(folder.length))) {
      rehearse(launch, script, tier, ['--ast-format', 'none', '-n']);
      rehearse(launch, script, tier);
    }
  }
}

/**
 * The engine counts on a field that it has never seen change, and when one does, it discards all
 * the code that reads it. So this changes every field that may.
 */
function unsettle(state: object, depth: number): void {
  const others = { boolean: [true, false], number: [0, 1], string: ['', ' '], object: [{}] };
  for (const [key, value] of Object.entries(state) as [string, unknown][]) {
    if (typeof value === 'object' && value !== null) {
      if (depth > 0 && !(Symbol.iterator in value)) unsettle(value, depth - 1);
    } else if ((typeof value) in others) {
      for (const other of others[typeof value as keyof typeof others])
        Reflect.set(state, key, other);
    }
  }
}

export function warmUp(launch: Launch): void {
  loadDeferredModules();
  unsettle(new Shell(), 1);
  nativeSetFlags('--semi-space-growth-factor=1');
  // Code that is optimised before all its types have been seen would soon be thrown away.
  nativeSetFlags('--no-maglev --no-turbofan --invocation-count-for-turbofan=80');
  exercise(launch, ['closures', 'compiled', 'both', 'compiled']);
  // This is the last full collection, since one discards code for types that have no objects left.
  gc({ type: 'major', flavor: 'last-resort' });
  exercise(launch, ['compiled', 'closures']);

  // With --always-turbofan, a path that has not run gets general code rather than a bail-out.
  // An inlined `map` makes another kind of array than the builtin does.
  nativeSetFlags('--turbofan --always-turbofan --no-turbo-inline-array-builtins');
  nativeSetFlags('--turbo-filter=-generated');
  exercise(launch, ['closures', 'both', 'closures', 'both']);

  // Every function gets a fresh count, so that a short run optimises nothing.
  nativeSetFlags('--no-turbofan --no-always-turbofan --invocation-count-for-turbofan=60000');
  exercise(launch, ['both']);
  nativeSetFlags('--clear-free-memory');
  gc({ type: 'minor' });
  gc({ type: 'minor' });
  nativeSetFlags('--no-clear-free-memory --semi-space-growth-factor=2');
  nativeSetFlags(
    '--maglev --turbofan --allocation-site-pretenuring --turbo-inline-array-builtins --turbo-filter=*',
  );
}
