/**
 * Runs at build time, just before the snapshot is saved. The engine learns the interpreter's types
 * from the scripts of warm-up/, and compiles its busy functions to machine code, which is then
 * there at every start.
 */

import { staticContext } from '../../lang/parse/context.ts';
import { checkSyntax, parseProgram } from '../../lang/parse/parser.ts';
import { Source } from '../../lang/text/source.ts';
import { loadDeferredModules } from '../os/deferred.ts';
import {
  exerciseJq,
  exerciseStarts,
  exerciseTerminal,
  type Group,
  isOnlyParsed,
  type Launch,
  rehearse,
  scriptsOf,
  shortestScript,
  sourceOf,
} from './rehearsals.ts';

declare function gc(options: { type: 'major' | 'minor'; flavor?: 'last-resort' }): void;
declare function nativeSetFlags(flags: string): void;
declare function nativeKeepHiddenClasses(): object[];
declare function nativeNewlyCalledFunctions(): object[];
declare function nativeForgetCalls(): void;
declare function nativeOptimise(closure: object): void;
declare function nativeOrderHeap(actions: (() => void)[]): void;
declare function nativeSettleYoungSpace(): void;
declare function nativeDiscardOptimisedCode(): void;
declare function nativeForgetClosureTargets(): void;

const otherValues = new Map<string, unknown[]>([
  ['boolean', [true, false]],
  ['number', [0, 1]],
  ['string', ['', ' ']],
]);

function othersThan(value: unknown): unknown[] | undefined {
  if (Array.isArray(value)) return [value.slice()];
  return value === null ? [{}] : otherValues.get(typeof value);
}

/**
 * The engine counts on a field that it has never seen change, and when one does, it discards all
 * the code that reads it. So this changes every field that may, and changes it back.
 */
function unsettle(sample: object): void {
  for (const [key, { value }] of Object.entries<TypedPropertyDescriptor<unknown>>(
    Object.getOwnPropertyDescriptors(sample),
  )) {
    const others = othersThan(value);
    if (others === undefined) continue;
    for (const other of [...others, value]) Reflect.set(sample, key, other);
  }
}

/** V8's flags for one step of the warm-up, and for afterwards. */
type Setting = readonly [during: string, after: string];

const settings = {
  /**
   * Code that is optimised before all its types have been seen would soon be thrown away. Afterwards
   * it takes 4,000 calls to wake the optimisers, and TurboFan waits much longer still.
   */
  asleep: [
    '--no-sparkplug --no-maglev --no-turbofan --invocation-count-for-turbofan=4000',
    '--maglev --invocation-count-for-maglev=4000 --turbofan --invocation-count-for-turbofan=200000',
  ],
  /** The snapshot must hold the young space at its smallest. */
  small: ['--semi-space-growth-factor=1', '--semi-space-growth-factor=2'],
  /** With --always-turbofan, a path that has not run gets general code rather than a bail-out. */
  compiling: ['--turbofan --always-turbofan', '--no-turbofan --no-always-turbofan'],
  /** An inlined `map` makes another kind of array than the builtin does. */
  uniformArrays: ['--no-turbo-inline-array-builtins', '--turbo-inline-array-builtins'],
  /** Garbage would stay in the file. */
  clearing: [
    '--clear-free-memory --compact-on-every-full-gc',
    '--no-clear-free-memory --no-compact-on-every-full-gc',
  ],
} satisfies Record<string, Setting>;

function under(names: (keyof typeof settings)[], action: () => void): void {
  for (const name of names) nativeSetFlags(settings[name][0]);
  action();
  for (const name of names) nativeSetFlags(settings[name][1]);
}

function collectGarbage(): void {
  nativeKeepHiddenClasses().forEach(unsettle);
  under(['clearing'], () => gc({ type: 'major', flavor: 'last-resort' }));
}

/** Forgets all that belongs to one shell, such as its closures and its generated code. */
function forgetShells(launch: Launch): void {
  exerciseStarts(launch, ['bash', 'osh']);
  nativeForgetClosureTargets();
  collectGarbage();
}

/** Each page of code costs memory, and a bail-out loses all that was inlined with it. */
const inliningBudgets = { parser: 600, skimmer: 900, others: 400, later: 920 };

/** Functions whose machine code should lie together. */
interface Batch {
  functions: object[];
  inliningBudget: number;
}

/** The functions that `action` is the first to call. */
function batchOf(action: () => void, inliningBudget: number = inliningBudgets.others): Batch {
  action();
  return { functions: nativeNewlyCalledFunctions(), inliningBudget };
}

function parserBatch(sources: Source[]): Batch {
  const parse = (source: Source): unknown => parseProgram(source, staticContext('bash'));
  return batchOf(() => sources.forEach(parse), inliningBudgets.parser);
}

function skimmerBatch(sources: Source[]): Batch {
  const skim = (source: Source): void => checkSyntax(source, staticContext('bash'));
  return batchOf(() => sources.forEach(skim), inliningBudgets.skimmer);
}

/** Gives the functions that ran, with those that most scripts need first. */
function observe(launch: Launch): Batch[] {
  const [scripts, survey] = [scriptsOf(['common', 'children', 'other']), scriptsOf(['survey'])];
  nativeForgetCalls();
  const batches = [
    parserBatch([new Source('', shortestScript)]),
    parserBatch(scripts.filter(isOnlyParsed).map(sourceOf)),
    skimmerBatch(scripts.filter((path) => path.endsWith('.sh')).map(sourceOf)),
    batchOf(() => exerciseStarts(launch, ['bash', 'sh', 'osh'])),
    ...[...scripts, ...survey].map((script) => batchOf(() => rehearse(launch, script, 'closures'))),
  ];
  nativeKeepHiddenClasses().forEach(unsettle);
  // Each round compiles the scripts anew, so the engine sees many closures of each kind.
  exerciseStarts(launch, ['ysh']);
  for (const script of scripts) rehearse(launch, script, 'compiled');
  for (const script of [...survey, ...scripts]) rehearse(launch, script, 'both');
  return [...batches, batchOf(() => forgetShells(launch))];
}

function compile({ functions, inliningBudget }: Batch): void {
  nativeSetFlags(`--max-inlined-bytecode-size-cumulative=${inliningBudget}`);
  under(['compiling', 'uniformArrays'], () => functions.forEach(nativeOptimise));
  nativeSetFlags(`--max-inlined-bytecode-size-cumulative=${inliningBudgets.later}`);
}

/**
 * A start pays for each 64 KB of machine code that it touches. Bail-outs and collections scatter
 * that code, so it is all compiled once more, in order, into a space with no gaps.
 */
function compileInOrder(launch: Launch): void {
  nativeDiscardOptimisedCode();
  const batches = [...observe(launch), ...observeTerminal(launch)];
  nativeSetFlags('--no-compact-code-space');
  batches.forEach(compile);
}

/**
 * Some guesses, such as that an index is within its string, are only withdrawn when compiled code
 * bails out. The second version of that code is more general.
 */
function recompile(launch: Launch, exercise: () => void): void {
  nativeForgetCalls();
  exercise();
  compile(batchOf(() => forgetShells(launch)));
}

function rehearseAll(launch: Launch, groups: Group[]): void {
  for (const script of scriptsOf(groups)) rehearse(launch, script, 'both');
}

/** Its machine code comes last, on pages that no script touches. */
function observeTerminal(launch: Launch): Batch[] {
  const everyPrompt = batchOf(() => exerciseTerminal(launch, 1));
  for (let round = 0; round < 4; round++) exerciseTerminal(launch);
  return [everyPrompt, batchOf(() => forgetShells(launch))];
}

/** Puts the objects that scripts use side by side, with those that most scripts need first. */
function orderHeap(launch: Launch): void {
  const scripts = scriptsOf(['common', 'children', 'other', 'survey']);
  const actions = [
    () => exerciseStarts(launch, ['bash', 'sh', 'osh']),
    ...scripts.map((script) => () => rehearse(launch, script, 'both')),
    () => exerciseJq(launch),
    () => exerciseTerminal(launch, 1),
    () => exerciseTerminal(launch),
  ];
  under(['clearing'], () => nativeOrderHeap(actions));
}

export function warmUp(launch: Launch): void {
  under(['asleep', 'small'], () => {
    loadDeferredModules();
    collectGarbage();
    // A quick build has no scripts.
    if (scriptsOf(['common']).length === 0) return;
    // Later on, their new types would make the engine discard code that they share with scripts.
    for (let round = 0; round < 3; round++) exerciseJq(launch);
    observeTerminal(launch);
    observe(launch).forEach(compile);
    recompile(launch, () => rehearseAll(launch, ['survey', 'common', 'children', 'other']));
    compileInOrder(launch);
    recompile(launch, () => rehearseAll(launch, ['common', 'children', 'other']));
    // Running bytecode writes to its pages, which a small call of jq would spend its time copying.
    recompile(launch, () => exerciseJq(launch));
    recompile(launch, () => exerciseTerminal(launch));
    collectGarbage();
    orderHeap(launch);
    nativeSetFlags('--compact-code-space');
    // A full collection empties the engine's caches.
    exerciseJq(launch);
    exerciseTerminal(launch);
    rehearseAll(launch, ['common', 'children']);
    exerciseStarts(launch, ['bash', 'osh', 'ysh']);
  });
}

export function emptyYoungSpace(): void {
  under(['small', 'clearing'], () => {
    for (let round = 0; round < 4; round++) gc({ type: 'minor' });
    nativeSettleYoungSpace();
  });
}
