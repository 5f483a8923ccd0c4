/**
 * Runs at build time, just before the snapshot is saved. The engine learns the interpreter's types
 * from the scripts of warm-up/, and compiles its busy functions to machine code, which is then
 * there at every start.
 */

import { staticContext } from '../../lang/parse/context.ts';
import { checkSyntax, parseProgram } from '../../lang/parse/parser.ts';
import { Source } from '../../lang/text/source.ts';
import { Open } from '../os/constants.ts';
import { loadDeferredModules } from '../os/deferred.ts';
import { sys } from '../os/sys.ts';
import { withFile } from '../process/files.ts';

declare function gc(options: { type: 'major' | 'minor'; flavor?: 'last-resort' }): void;
declare function nativeSetFlags(flags: string): void;
/** Runs `action` up to `sys.exit`, and gives the status. With `asChild`, `sys.fork` pretends to be the child. */
declare function nativeRehearse(action: () => void, asChild: boolean): number;
declare function nativeOpenTerminal(): [master: number, slave: number] | number;
declare function nativeKeepHiddenClasses(): object[];
declare function nativeNewlyCalledFunctions(): object[];
declare function nativeForgetCalls(): void;
declare function nativeOptimise(closure: object): void;
declare function nativeForgetClosureTargets(): void;

/** Takes the path of a real start, on a shell of its own. */
type Launch = (argv: string[], environment: string[]) => void;

type Tier = 'closures' | 'compiled' | 'both';

/** A folder of scripts. Each paragraph of `children` is run alone, as the child of its first fork. */
type Group = 'common' | 'children' | 'other' | 'survey';

const exported = 'BASH_FUNC_inherited%%=() {  echo "$1"\n}';
const folder = 'warm-up/';

/** The engine tells literals from strings that come from outside, and would expect only literals. */
function asInput(texts: string[]): string[] {
  return Array.from(texts, (text) => [...text].join(''));
}

function run(launch: Launch, argv: string[], variables: string[], asChild: boolean = false): void {
  const environment = [
    'PATH=/usr/bin:/bin',
    'LANG=C.UTF-8',
    'HOME=/',
    'SHLVL=1',
    'PWD=/',
    '_=/bin/sh',
    exported,
    ...variables,
  ];
  const status = nativeRehearse(() => launch(asInput(argv), asInput(environment)), asChild);
  if (status !== 0) throw new Error(`the warm-up failed: ${argv.join(' ').slice(0, 200)}`);
}

/** Gives the shell a file as its standard input. */
function readingFrom(path: string, launch: Launch): Launch {
  return (argv, environment) => {
    withFile(path, Open.Read, (fd) => sys.dup2(fd, 0));
    launch(argv, environment);
  };
}

function rehearse(launch: Launch, path: string, tier: Tier): void {
  const text = `${sys.embedded(path)}`;
  const name = path.slice(path.lastIndexOf('/') + 1);
  const isChild = path.includes('/children/');
  const isPosix = text.includes('shell=sh\n');
  const likeBash = tier === 'closures' ? 'osh' : isPosix ? 'sh' : 'bash';
  const shell = `/bin/${name.endsWith('.ysh') ? 'ysh' : likeBash}`;
  const flags = isOnlyParsed(path) ? onlyParse : [];
  for (const code of isChild ? text.split('\n\n') : [text]) {
    withFile(name, Open.Write | Open.Create | Open.Truncate, (fd) => sys.write(fd, code, 0));
    const operands = tier === 'closures' ? ['-c', code] : [name];
    run(
      launch,
      [shell, ...flags, ...operands],
      tier === 'both' ? [] : [`OILS_TIER=${tier}`],
      isChild,
    );
  }
  if (name.endsWith('-short.sh')) run(readingFrom(name, launch), [shell], []);
}

const onlyParse = ['-O', 'extglob', '--ast-format', 'none', '-n'];

function isOnlyParsed(path: string): boolean {
  return path.endsWith('/grammar.sh');
}

function scriptsOf(groups: Group[]): string[] {
  const paths = sys.embeddedPaths();
  return groups.flatMap((group) => paths.filter((path) => path.startsWith(`${folder}${group}/`)));
}

function exerciseStarts(launch: Launch, shells: string[]): void {
  const variables = Array.from({ length: 40 }, (_, i) => `NAME_${i}=value ${i}`);
  for (let round = 0; round < 4; round++) {
    for (const shell of shells) run(launch, [shell, '-c', 'true word *'], variables);
  }
}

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
  small: ['--semi-space-growth-factor=1', '--semi-space-growth-factor=3'],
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

interface Observed {
  /** The parser's functions. */
  parser: object[];
  /** The others that ran, with those that most scripts need first. */
  others: object[];
}

function observe(launch: Launch): Observed {
  const [scripts, survey] = [scriptsOf(['common', 'children', 'other']), scriptsOf(['survey'])];
  nativeForgetCalls();
  for (const script of scripts.filter(isOnlyParsed))
    parseProgram(new Source(script, `${sys.embedded(script)}`), staticContext('bash'));
  for (const script of scripts.filter((path) => path.endsWith('.sh')))
    checkSyntax(new Source(script, `${sys.embedded(script)}`), staticContext('bash'));
  const parser = nativeNewlyCalledFunctions();
  exerciseStarts(launch, ['bash', 'sh', 'osh']);
  const starting = nativeNewlyCalledFunctions();
  const others = [...scripts, ...survey].flatMap((script) => {
    rehearse(launch, script, 'closures');
    return nativeNewlyCalledFunctions();
  });
  nativeKeepHiddenClasses().forEach(unsettle);
  // Each round compiles the scripts anew, so the engine sees many closures of each kind.
  exerciseStarts(launch, ['ysh']);
  for (const script of scripts) rehearse(launch, script, 'compiled');
  for (const script of [...survey, ...scripts]) rehearse(launch, script, 'both');
  forgetShells(launch);
  return { parser, others: [...starting, ...others, ...nativeNewlyCalledFunctions()] };
}

/** Each page of code costs memory, and a bail-out loses all that was inlined with it. */
const inliningBudgets = { parser: 3000, others: 400, later: 920 };

/** Machine code lies in the order of compiling, so what most scripts need shares few pages. */
function compile(functions: object[], budget: number): void {
  nativeSetFlags(`--max-inlined-bytecode-size-cumulative=${budget}`);
  under(['compiling', 'uniformArrays'], () => functions.forEach(nativeOptimise));
  nativeSetFlags(`--max-inlined-bytecode-size-cumulative=${inliningBudgets.later}`);
}

function compileAll({ parser, others }: Observed): void {
  compile(parser, inliningBudgets.parser);
  compile(others, inliningBudgets.others);
}

/**
 * Some guesses, such as that an index is within its string, are only withdrawn when compiled code
 * bails out. The second version of that code is more general.
 */
function recompile(launch: Launch, groups: Group[]): void {
  nativeForgetCalls();
  for (const script of scriptsOf(groups)) rehearse(launch, script, 'both');
  forgetShells(launch);
  compileAll({ parser: [], others: nativeNewlyCalledFunctions() });
}

function exerciseJq(launch: Launch): void {
  const lines = `${sys.embedded(`${folder}jq.txt`)}`.trimEnd().split('\n');
  const [input, ...calls] = lines.filter((line) => !line.startsWith('#'));
  withFile('jq.json', Open.Write | Open.Create | Open.Truncate, (fd) =>
    sys.write(fd, `${input}\n`, 0),
  );
  for (const call of calls) {
    const space = call.indexOf(' ');
    const argv = ['/bin/jq', call.slice(0, space), call.slice(space + 1), '--arg', 'key', 'id'];
    run(launch, [...argv, 'jq.json'], []);
    run(readingFrom('jq.json', launch), argv, []);
  }
}

/** Running bytecode writes to the pages that hold it, which a small call would spend its time copying. */
function compileJq(launch: Launch): void {
  nativeForgetCalls();
  exerciseJq(launch);
  forgetShells(launch);
  compileAll({ parser: [], others: nativeNewlyCalledFunctions() });
}

/** Types the lines of terminal.txt at an interactive shell. A system with no terminals goes without. */
function exerciseTerminal(launch: Launch): void {
  const [, rc, typed] = `${sys.embedded(`${folder}terminal.txt`)}`.split('\n\n');
  withFile('.bashrc', Open.Write | Open.Create | Open.Truncate, (fd) => sys.write(fd, rc, 0));
  const launchOnTerminal: Launch = (argv, environment) => {
    const ends = nativeOpenTerminal();
    if (typeof ends === 'number') sys.exit(0);
    sys.write(
      ends[0],
      typed.replaceAll('\n', '\r').replaceAll('^I', '\t').replaceAll('^R', '\x12'),
      0,
    );
    for (const fd of [0, 1, 2]) sys.dup2(ends[1], fd);
    launch(argv, environment);
  };
  run(launchOnTerminal, ['osh'], [`HOME=${sys.getcwd()}`, 'TERM=xterm', 'INPUTRC=keys']);
}

/** This is compiled apart, so that the machine code lies on pages that no script touches. */
function compileTerminal(launch: Launch): void {
  nativeForgetCalls();
  for (let round = 0; round < 4; round++) exerciseTerminal(launch);
  forgetShells(launch);
  compileAll({ parser: [], others: nativeNewlyCalledFunctions() });
}

export function warmUp(launch: Launch): void {
  under(['asleep', 'small'], () => {
    loadDeferredModules();
    // The first collection moves the young space to where the snapshot wants it.
    collectGarbage();
    // A quick build has no scripts.
    if (scriptsOf(['common']).length === 0) return;
    // Later on, its new types would make the engine discard code that it shares with the shell.
    for (let round = 0; round < 3; round++) exerciseJq(launch);
    compileTerminal(launch);
    compileAll(observe(launch));
    recompile(launch, ['survey', 'common', 'children', 'other']);
    recompile(launch, ['common', 'children', 'other']);
    compileJq(launch);
    // Each collection moves objects down into the gaps that the last one left.
    collectGarbage();
    collectGarbage();
    // A full collection empties the engine's caches.
    exerciseJq(launch);
    for (const script of scriptsOf(['common', 'children'])) rehearse(launch, script, 'both');
    exerciseStarts(launch, ['bash', 'osh', 'ysh']);
  });
}

export function emptyYoungSpace(): void {
  under(['small', 'clearing'], () => {
    for (let round = 0; round < 4; round++) gc({ type: 'minor' });
  });
}
