import type { Shell } from '../../interpreter/shell.ts';
import { Errno } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { fail } from '../../value/errors.ts';
import { builtin, flag, unknownFlag } from '../builtin.ts';

type Limit = readonly [letter: string, resource: number, summary: string, unit: string];
type Pair = [soft: number, hard: number];

const pipeSize = -1;
const limits: Limit[] = [
  ['R', 15, 'real-time non-blocking time', 'microseconds'],
  ['c', 4, 'core file size', 'blocks'],
  ['d', 2, 'data seg size', 'kbytes'],
  ['e', 13, 'scheduling priority', ''],
  ['f', 1, 'file size', 'blocks'],
  ['i', 11, 'pending signals', ''],
  ['l', 8, 'max locked memory', 'kbytes'],
  ['m', 5, 'max memory size', 'kbytes'],
  ['n', 7, 'open files', ''],
  ['p', pipeSize, 'pipe size', '512 bytes'],
  ['q', 12, 'POSIX message queues', 'bytes'],
  ['r', 14, 'real-time priority', ''],
  ['s', 3, 'stack size', 'kbytes'],
  ['t', 0, 'cpu time', 'seconds'],
  ['u', 6, 'max user processes', ''],
  ['v', 9, 'virtual memory', 'kbytes'],
  ['x', 10, 'file locks', ''],
];

/** V8 reserves far more memory than it uses, so these limits are kept for children. */
const forChildrenOnly = ['d', 'v'];

function factorOf(shell: Shell, [, , , unit]: Limit): number {
  if (unit === 'blocks') return shell.options.posix ? 512 : 1024;
  return unit === 'kbytes' ? 1024 : 1;
}

function keptAt({ jobs: { childLimits } }: Shell, resource: number): number {
  return childLimits.findIndex((value, i) => i % 3 === 0 && value === resource);
}

function current(shell: Shell, resource: number): Pair {
  if (resource === pipeSize) return [8, 8];
  const at = keptAt(shell, resource);
  const pair =
    at < 0
      ? sys.getrlimit(resource)
      : ([shell.jobs.childLimits[at + 1], shell.jobs.childLimits[at + 2]] as Pair);
  return typeof pair === 'number' ? fail(sys.strerror(-pair)) : pair;
}

function keepForChildren(shell: Shell, resource: number, [soft, hard]: Pair): number {
  if (soft > hard) return -Errno.EINVAL;
  if (hard > current(shell, resource)[1] && sys.credentials()[1] !== 0) return -Errno.EPERM;
  const at = keptAt(shell, resource);
  shell.jobs.childLimits.splice(Math.max(at, 0), at < 0 ? 0 : 3, resource, soft, hard);
  return 0;
}

function change(shell: Shell, limit: Limit, text: string, which: string): void {
  const [letter, resource, summary] = limit;
  const [soft, hard] = current(shell, resource);
  const named = new Map([
    ['unlimited', Infinity],
    ['soft', soft],
    ['hard', hard],
  ]).get(text);
  const value =
    named ??
    (/^\d+$/.test(text) ? Number(text) * factorOf(shell, limit) : fail(`${text}: invalid number`));
  if (named === undefined && value >= 2 ** 64) fail(`${text}: limit out of range`);
  const pair: Pair = [which === 'H' ? soft : value, which === 'S' ? hard : value];
  const result = forChildrenOnly.includes(letter)
    ? keepForChildren(shell, resource, pair)
    : sys.setrlimit(resource, ...pair);
  shell.jobs.limitsChanged();
  if (result < 0) fail(`${summary}: cannot modify limit: ${sys.strerror(-result)}`);
}

function show(shell: Shell, limit: Limit, which: string, labelled: boolean): void {
  const [letter, resource, summary, unit] = limit;
  const value = current(shell, resource)[which === 'H' ? 1 : 0];
  const label = `${summary.padEnd(20)} ${`(${unit && `${unit}, `}-${letter}) `.padStart(20)}`;
  const amount =
    value === Infinity ? 'unlimited' : BigInt(Math.floor(value / factorOf(shell, limit)));
  shell.print(`${labelled ? label : ''}${amount}\n`);
}

export const ulimit = builtin({
  flags: {
    soft: flag('-S', 'the soft limit'),
    hard: flag('-H', 'the hard limit'),
    all: flag('-a --all', 'print every limit'),
    ...Object.fromEntries(
      limits.map(([letter, , summary]) => [letter, flag(`-${letter}`, summary)]),
    ),
  },
  operands: '[LIMIT]',
  raw: true,
  run({ shell, args }) {
    const byLetter = (letter: string): Limit =>
      limits.find((limit) => limit[0] === letter) ?? unknownFlag(`-${letter}`);
    const requests: { limit: Limit; value: string | null }[] = [];
    let [modes, flagsEnded] = ['', false];
    for (const arg of args) {
      if (arg === '--' && !flagsEnded) {
        flagsEnded = true;
      } else if (flagsEnded || !/^-./.test(arg)) {
        if (requests.length === 0) requests.push({ limit: byLetter('f'), value: null });
        requests[requests.length - 1].value ??= arg;
      } else if (arg === '--all') {
        modes += 'a';
      } else {
        const [, letters, attached] = /^-(\D*)(.*)$/s.exec(arg) ?? [];
        for (const letter of letters || attached) {
          if ('SHa'.includes(letter)) modes += letter;
          else requests.push({ limit: byLetter(letter), value: null });
        }
        if (attached !== '' && requests.length > 0) requests[requests.length - 1].value = attached;
      }
    }
    const which = [...new Set(modes.replaceAll('a', ''))].join('');
    if (modes.includes('a'))
      requests.splice(0, Infinity, ...limits.map((limit) => ({ limit, value: null })));
    if (requests.length === 0) requests.push({ limit: byLetter('f'), value: null });
    for (const { limit, value } of requests) {
      if (value === null) show(shell, limit, which, requests.length > 1);
      else change(shell, limit, value, which);
    }
    return 0;
  },
});
