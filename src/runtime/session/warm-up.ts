/**
 * Runs at build time, just before the snapshot is saved. The engine learns the interpreter's types
 * from the scripts of warm-up/, and compiles its busy functions to machine code, which is then
 * there at every start.
 */

import { Open } from '../os/constants.ts';
import { loadDeferredModules } from '../os/deferred.ts';
import { sys } from '../os/sys.ts';
import { withFile } from '../process/files.ts';
import { createShell } from './create.ts';

declare function gc(options: { type: 'major' | 'minor'; flavor?: 'last-resort' }): void;
declare function nativeSetFlags(flags: string): void;
/** From now on `sys.exit` throws its status. With `asChild`, `sys.fork` pretends to be the child. */
declare function nativeBeginRehearsal(asChild: boolean): void;

/** Takes the path of a real start, on a shell of its own. */
type Launch = (argv: string[], environment: string[]) => void;

type Tier = 'closures' | 'compiled' | 'both';

const folder = 'warm-up/';

/** The engine tells literals from strings that come from outside, and would expect only literals. */
function asInput(texts: string[]): string[] {
  return Array.from(texts, (text) => [...text].join(''));
}

function run(launch: Launch, argv: string[], variables: string[]): void {
  const environment = ['PATH=/usr/bin:/bin', 'LANG=C.UTF-8', 'HOME=/', '_=/bin/sh', ...variables];
  try {
    launch(asInput(argv), asInput(environment));
  } catch (status) {
    if (status !== 0) throw new Error(`the warm-up failed: ${argv.join(' ')}`, { cause: status });
  }
}

function rehearse(launch: Launch, script: string, tier: Tier, flags: string[]): void {
  const text = `${sys.embedded(folder + script)}`;
  withFile(script, Open.Write | Open.Create, (fd) => sys.write(fd, text, 0));
  const shell = script.endsWith('.ysh') ? '/bin/ysh' : '/bin/osh';
  const operands = tier === 'closures' ? ['-c', text] : [script];
  nativeBeginRehearsal(script.startsWith('child-'));
  run(launch, [shell, ...flags, ...operands], tier === 'both' ? [] : [`OILS_TIER=${tier}`]);
}

/** It shows the engine many types at once, and leaves too much garbage to run in every round. */
const survey = 'combinations.sh';

const onlyParse = ['-O', 'extglob', '--ast-format', 'none', '-n'];

/** Each round compiles the scripts anew, so the engine sees many closures of each kind. */
function exercise(launch: Launch, tiers: Tier[], withSurvey: boolean = false): void {
  const scripts = sys
    .embeddedPaths()
    .flatMap((path) => (path.startsWith(folder) ? path.slice(folder.length) : []))
    .filter((script) => withSurvey || script !== survey);
  for (const tier of tiers) {
    for (const script of scripts) {
      rehearse(launch, script, tier, script === 'grammar.sh' ? onlyParse : []);
    }
  }
}

/** Code that runs once in each process needs many processes to count as busy. */
function exerciseStarts(launch: Launch): void {
  const variables = Array.from({ length: 40 }, (_, i) => `NAME_${i}=value ${i}`);
  nativeBeginRehearsal(false);
  for (let round = 0; round < 50; round++) {
    for (const shell of ['osh', 'ysh']) run(launch, [shell, '-c', ': word *'], variables);
  }
}

const samples = new Map<string, unknown[]>([
  ['boolean', [true, false]],
  ['number', [0, 1]],
  ['string', ['', ' ']],
  ['object', [{}]],
]);

/**
 * The engine counts on a field that it has never seen change, and when one does, it discards all
 * the code that reads it. So this changes every field that may.
 */
function unsettle(state: object, depth: number): void {
  for (const [key, value] of Object.entries(state) as [string, unknown][]) {
    if (typeof value !== 'object' || value === null) {
      for (const sample of samples.get(typeof value) ?? []) Reflect.set(state, key, sample);
    } else if (depth > 0 && !(Symbol.iterator in value)) unsettle(value, depth - 1);
  }
}

/** V8's flags for one step of the warm-up, and for afterwards. */
type Setting = readonly [during: string, after: string];

const settings = {
  /** What the warm-up would teach about the lifetimes of objects is wrong for most scripts. */
  forgetful: ['--no-allocation-site-pretenuring', '--allocation-site-pretenuring'],
  /** Code that is optimised before all its types have been seen would soon be thrown away. */
  observing: ['--no-maglev --no-turbofan', '--maglev --turbofan'],
  /** Afterwards TurboFan waits, since it costs more than a short script gains. */
  eager: ['--invocation-count-for-turbofan=15', '--invocation-count-for-turbofan=60000'],
  /** With --always-turbofan, a path that has not run gets general code rather than a bail-out. */
  compiling: [
    '--turbofan --always-turbofan --turbo-filter=-generated',
    '--no-turbofan --no-always-turbofan --turbo-filter=*',
  ],
  /** The build has time for larger units. */
  inlining: [
    '--max-inlined-bytecode-size-cumulative=1800',
    '--max-inlined-bytecode-size-cumulative=920',
  ],
  /** An inlined `map` makes another kind of array than the builtin does. */
  uniformArrays: ['--no-turbo-inline-array-builtins', '--turbo-inline-array-builtins'],
  /** Pages of zeros are not stored. */
  clearing: ['--clear-free-memory', '--no-clear-free-memory'],
} satisfies Record<string, Setting>;

function under(names: (keyof typeof settings)[], action: () => void): void {
  for (const name of names) nativeSetFlags(settings[name][0]);
  action();
  for (const name of names) nativeSetFlags(settings[name][1]);
}

function learnAndCompile(launch: Launch): void {
  exercise(launch, ['closures', 'compiled', 'both'], true);
  // This is the last full collection, since one discards code for types that have no objects left.
  gc({ type: 'major', flavor: 'last-resort' });
  exercise(launch, ['compiled']);
  exercise(launch, ['closures'], true);
  under(['compiling', 'inlining', 'uniformArrays'], () => {
    exercise(launch, ['closures', 'both', 'closures', 'both']);
    exerciseStarts(launch);
  });
}

export function warmUp(launch: Launch): void {
  under(['forgetful', 'observing'], () => {
    loadDeferredModules();
    unsettle(createShell(), 1);
    under(['eager'], () => learnAndCompile(launch));
    // This renews each function's count, so that a short run optimises nothing.
    exercise(launch, ['both']);
    exerciseStarts(launch);
  });
}

export function emptyYoungSpace(): void {
  under(['forgetful', 'clearing'], () => {
    gc({ type: 'minor' });
    gc({ type: 'minor' });
  });
}
