/** The command line of the `json` applet, whose flags follow jq's. */

import { Reach, ShellError } from '../../runtime/value/errors.ts';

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
  version: ['--version', '', 'print the version'],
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

function flagSpelled(spelling: string): JsonFlag {
  const names = Object.keys(flags) as JsonFlag[];
  const name = names.find((key) => flags[key][0].split(' ').includes(spelling));
  return name ?? badJsonUsage(`${spelling}: no such flag`);
}

export function parseJsonCommandLine(args: readonly string[]): JsonCommandLine {
  const line: JsonCommandLine = { given: new Map(), operands: [] };
  const rest = [...args];
  const take = (spelling: string): void => {
    const name = flagSpelled(spelling);
    const wanted = flags[name][1];
    const count = wanted === '' ? 0 : wanted.split(' ').length;
    if (count > rest.length) badJsonUsage(`${spelling} needs ${wanted}`);
    line.given.set(name, [...(line.given.get(name) ?? []), rest.splice(0, count)]);
  };
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') line.operands.push(...rest.splice(0));
    else if (arg.startsWith('--indent=')) rest.unshift('--indent', arg.slice(arg.indexOf('=') + 1));
    else if (arg.startsWith('--')) take(arg);
    else if (/^-[A-Za-z]+$/.test(arg)) for (const letter of arg.slice(1)) take(`-${letter}`);
    else line.operands.push(arg);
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
each document, which it sees as _val. A leading . stands for _val, [] takes each
item in turn, and | passes results on, as in:  .users[] | select(.age > 40) | .name

This is not jq's language: // divides, a comma makes a List, + adds only numbers,
keys are not sorted, 0 and "" are false, length and slices count bytes, split is
YSH's, and a missing key is an error. For a jq filter, use oils-for-unix jq.

${rows.join('')}`;
}
