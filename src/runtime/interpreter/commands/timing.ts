import { sys } from '../../os/sys.ts';
import type { Run } from '../../state/flow.ts';
import type { Shell } from '../shell.ts';

const formats = {
  default: '\nreal\t%3lR\nuser\t%3lU\nsys\t%3lS',
  posix: 'real %2R\nuser %2U\nsys %2S',
};

/** With `long`, the duration has minutes too, as in `1m2.500s`. */
export function formatDuration(microseconds: number, places: number, long: boolean): string {
  const seconds = Math.floor(microseconds / 1e6);
  const digits = `${Math.floor(microseconds % 1e6)}`.padStart(6, '0').slice(0, places);
  const fraction = places > 0 ? `.${digits}` : '';
  return long ? `${Math.floor(seconds / 60)}m${seconds % 60}${fraction}s` : `${seconds}${fraction}`;
}

function clocks(): number[] {
  const [user, system, childUser, childSystem] = sys.times();
  return [sys.monotonic(), user + childUser, system + childSystem];
}

/** The `time` keyword. */
export function timed(shell: Shell, run: Run, style: keyof typeof formats): number {
  shell.separate();
  const before = clocks();
  const status = run();
  const [real, user, system] = clocks().map((value, i) => value - before[i]);
  const format = (style === 'default' ? shell.vars.get('TIMEFORMAT') : undefined) ?? formats[style];
  const fill = (spec: string, places: string = '3', long: string, letter?: string): string => {
    if (spec === '%P') return (real === 0 ? 0 : (100 * (user + system)) / real).toFixed(2);
    if (letter === undefined) return '%';
    const value = letter === 'U' ? user : letter === 'S' ? system : real;
    return formatDuration(value, Math.min(3, Number(places)), long === 'l');
  };
  if (format !== '') shell.printError(`${format.replace(/%(?:%|P|(\d)?(l?)([REUS]))/g, fill)}\n`);
  return status;
}
