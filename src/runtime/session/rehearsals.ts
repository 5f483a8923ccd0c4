/** Runs the scripts of warm-up/ at build time, each on a shell that is then thrown away. */

import { Source } from '../../lang/text/source.ts';
import { Open, Poll } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { withFile } from '../process/files.ts';

/** Runs `action` up to `sys.exit`, and gives the status. With `asChild`, `sys.fork` pretends to be the child. */
declare function nativeRehearse(action: () => void, asChild: boolean): number;
declare function nativeOpenTerminal(): [master: number, slave: number] | number;

/** Takes the path of a real start, on a shell of its own. */
export type Launch = (argv: string[], environment: string[]) => void;

type Tier = 'closures' | 'compiled' | 'both';

/** A folder of scripts. Each paragraph of `children` is run alone, as the child of its first fork. */
export type Group = 'common' | 'children' | 'other' | 'survey';

const exported = 'BASH_FUNC_inherited%%=() {  echo "$1"\n}';
export const shortestScript = 'true word *';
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
    `PWD=${sys.getcwd()}`,
    'OLDPWD=/',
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

export function rehearse(launch: Launch, path: string, tier: Tier): void {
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

export function isOnlyParsed(path: string): boolean {
  return path.endsWith('/grammar.sh');
}

export function scriptsOf(groups: Group[]): string[] {
  const paths = sys.embeddedPaths();
  return groups.flatMap((group) => paths.filter((path) => path.startsWith(`${folder}${group}/`)));
}

export function exerciseStarts(launch: Launch, shells: string[]): void {
  const variables = Array.from({ length: 40 }, (_, i) => `NAME_${i}=value ${i}`);
  for (let round = 0; round < 4; round++) {
    const extra = round % 2 === 0 ? variables : ['LC_ALL=C.UTF-8', 'TERM=dumb'];
    for (const shell of shells) run(launch, [shell, '-c', shortestScript], extra);
  }
}

export function sourceOf(script: string): Source {
  return new Source(script, `${sys.embedded(script)}`);
}

export function exerciseJq(launch: Launch): void {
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

const spelledKeys = { '\n': '\r', '^I': '\t', '^R': '\x12', '^?': '\x7f', '^[': '\x1b' };

function keysOf(lines: string): string {
  return Object.entries(spelledKeys).reduce(
    (text, [name, key]) => text.replaceAll(name, key),
    lines,
  );
}

/** The editor draws and suggests only when no key is waiting, so each waits for the last answer. */
function typeAt(terminal: number, slowly: string, atOnce: string): never {
  const awaitAnswer = (milliseconds: number): void => {
    for (let wait = milliseconds; sys.poll([terminal], Poll.In, wait) === 0; wait = 2)
      if (typeof sys.read(terminal, 1 << 16) === 'number') sys.exit(0);
  };
  awaitAnswer(1000);
  for (const key of keysOf(slowly).match(/.\[[A-D]|./gs) ?? []) {
    sys.write(terminal, key, 0);
    awaitAnswer(50);
  }
  sys.write(terminal, keysOf(atOnce), 0);
  return sys.exit(0);
}

/** Types the first `sessions` of terminal.txt at shells. A system with no terminals goes without. */
export function exerciseTerminal(launch: Launch, sessions = Infinity): void {
  const [, ...paragraphs] = `${sys.embedded(`${folder}terminal.txt`)}`.split('\n\n');
  const variables = [`HOME=${sys.getcwd()}`, 'TERM=xterm', 'INPUTRC=keys', 'OLDPWD=/', 'TMOUT=20'];
  for (let done = 0; done < sessions && paragraphs.length > 0; done++) {
    const [command, rc, slowly, atOnce] = paragraphs.splice(0, 4);
    let typist = -1;
    const launchOnTerminal: Launch = (argv, environment) => {
      const ends = nativeOpenTerminal();
      if (typeof ends === 'number') sys.exit(0);
      typist = sys.fork();
      if (typist < 0) sys.exit(0);
      if (typist === 0) typeAt(ends[0], `${slowly}\n`, `${atOnce}\n`);
      for (const fd of [0, 1, 2]) sys.dup2(ends[1], fd);
      launch(argv, environment);
    };
    withFile('.bashrc', Open.Write | Open.Create | Open.Truncate, (fd) => sys.write(fd, rc, 0));
    run(launchOnTerminal, command.split(' '), variables);
    if (typist > 0) sys.wait(typist, 0);
  }
}
