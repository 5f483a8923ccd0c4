/** The command line of the `json` applet, which follows jq's. */

import { Reach, ShellError } from '../runtime/errors.ts';

// Each row is the flag's spellings, the names of its arguments, and its summary.
const flags = {
  compact: ['-c --compact-output', '', 'write each result on one line'],
  raw: ['-r --raw-output', '', 'write a string without quotes'],
  join: ['-j --join-output', '', 'like -r, with no newline after each result'],
  slurp: ['-s --slurp', '', 'read all the documents into one List'],
  noInput: ['-n --null-input', '', 'read nothing; _val is null'],
  exitStatus: ['-e --exit-status', '', 'give status 1 if the last result is false or null'],
  sortKeys: ['-S --sort-keys', '', 'write the keys of each object in order'],
  colour: ['-C --color-output', '', 'use colour, even if not on a terminal'],
  monochrome: ['-M --monochrome-output', '', 'use no colour'],
  indent: ['--indent', 'N', 'indent by N spaces, and not by 2'],
  tab: ['--tab', '', 'indent by tabs'],
  arg: ['--arg', 'NAME TEXT', 'define a variable that holds a string'],
  argjson: ['--argjson', 'NAME JSON', 'define a variable that holds any value'],
  j8: ['--j8', '', 'read and write JSON8, which has comments and keeps any bytes'],
  inPlace: ['-i --in-place', '', 'replace each FILE with its results'],
  help: ['-h --help', '', 'print this text'],
} as const;

export type JsonFlag = keyof typeof flags;

export interface JsonCommandLine {
  /** The arguments of each flag, for each time that it was given. */
  given: Map<JsonFlag, string[][]>;
  operands: string[];
}

export function badJsonUsage(message: string): never {
  throw new ShellError(message, { status: 2, reach: Reach.Shell, hint: 'see json --help' });
}

export function parseJsonCommandLine(args: readonly string[]): JsonCommandLine {
  const line: JsonCommandLine = { given: new Map(), operands: [] };
  for (let next = 0; next < args.length;) {
    const arg = args[next++];
    if (arg === '--') return { ...line, operands: [...line.operands, ...args.slice(next)] };
    if (!/^-(?:-|[A-Za-z]+$)/.test(arg)) {
      line.operands.push(arg);
      continue;
    }
    for (const spelling of arg[1] === '-'
      ? [arg]
      : Array.from(arg.slice(1), (letter) => `-${letter}`)) {
      const names = Object.keys(flags) as JsonFlag[];
      const name = names.find((key) => flags[key][0].split(' ').includes(spelling));
      if (name === undefined) badJsonUsage(`${spelling}: no such flag`);
      const count = flags[name][1] === '' ? 0 : flags[name][1].split(' ').length;
      if (next + count > args.length) badJsonUsage(`${spelling} needs ${flags[name][1]}`);
      line.given.set(name, [...(line.given.get(name) ?? []), args.slice(next, (next += count))]);
    }
  }
  return line;
}

export function jsonUsage(): string {
  const rows = Object.values(flags).map(
    ([spellings, args, summary]) =>
      `  ${`${spellings.replace(' ', ', ')} ${args}`.padEnd(26)}${summary}\n`,
  );
  return `Usage: json [FLAG...] [EXPR] [FILE...]

Checks, formats and queries JSON. EXPR is a YSH expression that is evaluated for
each document, which it sees as _val. A leading . stands for _val, and a final []
writes each item of the result.

${rows.join('')}`;
}
