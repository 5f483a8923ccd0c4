/** The command line of `osh`, `ysh`, `sh` and `bash`. */

import { Reach, ShellError } from '../../runtime/value/errors.ts';

/** `-e`, `-o errexit` or `-O nullglob`, or the same with `+`. */
export interface OptionChange {
  kind: 'letter' | 'set' | 'shopt';
  /** Null to list the options. */
  name: string | null;
  on: boolean;
}

export interface CommandLine {
  /** The letters among `c i l r s` that were given. */
  modes: string;
  changes: OptionChange[];
  /** Long flags, each with its argument or an empty string, in order. */
  long: [flag: string, argument: string][];
  operands: string[];
}

const withArgument =
  'rcfile init-file rcdir ast-format tool eval eval-pure debug-file location-str location-start-line';
const alone =
  'help version licenses login norc noprofile noediting posix restricted verbose headless xtrace-to-debug-file';

export function badUsage(message: string): never {
  throw new ShellError(message, { status: 2, reach: Reach.Shell, hint: 'see --help' });
}

export function parseCommandLine(args: readonly string[]): CommandLine {
  const line: CommandLine = { modes: '', changes: [], long: [], operands: [] };
  let next = 0;
  while (next < args.length && (args[next].startsWith('-') || args[next].startsWith('+'))) {
    const arg = args[next++];
    if (arg === '-' || arg === '--') break;
    // bash takes its long flags with one dash as well.
    const [name, attached] = splitLong(arg.slice(arg.startsWith('--') ? 2 : 1));
    if (arg.length > 2 && withArgument.split(' ').includes(name)) {
      line.long.push([
        name,
        attached ?? args.at(next++) ?? badUsage(`${arg}: option requires an argument`),
      ]);
    } else if (arg.length > 2 && alone.split(' ').includes(name)) {
      line.long.push([name, '']);
    } else if (arg.startsWith('--')) {
      badUsage(`${arg}: invalid option`);
    } else {
      const on = arg.startsWith('-');
      for (const letter of arg.slice(1)) {
        if ('cilrs'.includes(letter)) line.modes += on || letter === 'c' ? letter : '';
        else if (letter !== 'o' && letter !== 'O')
          line.changes.push({ kind: 'letter', name: letter, on });
        else
          line.changes.push({
            kind: letter === 'o' ? 'set' : 'shopt',
            name: args.at(next++) ?? null,
            on,
          });
      }
    }
  }
  line.operands = args.slice(next);
  return line;
}

function splitLong(text: string): [name: string, attached: string | undefined] {
  const equals = text.indexOf('=');
  return equals < 0 ? [text, undefined] : [text.slice(0, equals), text.slice(equals + 1)];
}

/** The argument of the last such flag; null if it was not given. */
export function longFlag({ long }: CommandLine, name: string): string | null {
  return long.findLast(([flag]) => flag === name)?.[1] ?? null;
}
