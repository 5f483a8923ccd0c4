/** jq's flags, which may come anywhere among its operands. */

import { usage } from '../io.ts';

// Each row is the flag's spellings, the names of its arguments, and its summary.
const flags = {
  nullInput: ['-n --null-input', '', 'run the filter once, on null'],
  rawInput: ['-R --raw-input', '', 'read each line as a string'],
  slurp: ['-s --slurp', '', 'read all the inputs into one array, or with -R one string'],
  compact: ['-c --compact-output', '', 'write each result on one line'],
  raw: ['-r --raw-output', '', 'write a string without quotes'],
  raw0: ['--raw-output0', '', 'like -r, with NUL after each result'],
  join: ['-j --join-output', '', 'like -r, with nothing after each result'],
  ascii: ['-a --ascii-output', '', 'escape all that is not ASCII'],
  sortKeys: ['-S --sort-keys', '', 'write the keys of each object in order'],
  colour: ['-C --color-output', '', 'use colour, even if not on a terminal'],
  monochrome: ['-M --monochrome-output', '', 'use no colour'],
  tab: ['--tab', '', 'indent by tabs'],
  indent: ['--indent', 'N', 'indent by N spaces, and not by 2'],
  unbuffered: ['--unbuffered', '', 'write each result at once'],
  stream: ['--stream', '', 'read each leaf as an input of its own: [path, leaf]'],
  streamErrors: ['--stream-errors', '', 'like --stream; bad JSON gives [message, path]'],
  sequence: ['--seq', '', 'read and write application/json-seq'],
  fromFile: ['-f --from-file', '', 'FILTER is the name of a file that holds the filter'],
  library: ['-L --library-path', 'DIR', 'look for modules in DIR'],
  arg: ['--arg', 'NAME TEXT', 'define $NAME as a string'],
  argjson: ['--argjson', 'NAME JSON', 'define $NAME as any value'],
  slurpfile: ['--slurpfile', 'NAME FILE', 'define $NAME as an array of the values in FILE'],
  rawfile: ['--rawfile', 'NAME FILE', 'define $NAME as the text of FILE'],
  args: ['--args', '', 'put later operands in $ARGS.positional, as strings'],
  jsonargs: ['--jsonargs', '', 'put later operands in $ARGS.positional, as JSON'],
  exitStatus: ['-e --exit-status', '', 'give 1 if the last result is false or null, 4 if none'],
  binary: ['-b --binary', '', 'no effect on Linux'],
  runTests: ['--run-tests', '', 'run the tests in the file that follows, or on standard input'],
  version: ['-V --version', '', 'print the version'],
  configuration: ['--build-configuration', '', 'print what this jq is part of'],
  help: ['-h --help', '', 'print this text'],
} as const;

type Flag = keyof typeof flags;

const spellings = new Map(
  (Object.keys(flags) as Flag[]).flatMap((flag) =>
    flags[flag][0].split(' ').map((spelling) => [spelling, flag] as const),
  ),
);

/** A value for `$ARGS`. One that is positional has no name. */
export interface Argument {
  flag: 'arg' | 'argjson' | 'slurpfile' | 'rawfile';
  name: string | null;
  text: string;
}

export class CommandLine {
  readonly given = new Set<Flag>();
  filter: string | null = null;
  readonly files: string[] = [];
  readonly libraries: string[] = [];
  readonly args: Argument[] = [];
  /** Null puts each result on one line. */
  indent: string | null = '  ';
  private operandsAre: 'files' | 'arg' | 'argjson' = 'files';

  constructor(words: readonly string[]) {
    const rest = words.toReversed();
    for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
      if (word === '--') for (const operand of rest.splice(0).reverse()) this.addOperand(operand);
      else if (word.startsWith('--')) this.addFlag(word, rest);
      else if (/^-[A-Za-z]/.test(word)) this.addLetters(word.slice(1), rest);
      else this.addOperand(word);
    }
  }

  private addOperand(text: string): void {
    if (this.filter === null) this.filter = text;
    else if (this.operandsAre === 'files') this.files.push(text);
    else this.args.push({ flag: this.operandsAre, name: null, text });
  }

  private addLetters(letters: string, rest: string[]): void {
    for (let at = 0; at < letters.length; at++) {
      if (letters[at] === 'L' && at + 1 < letters.length)
        return this.addFlag('-L', [letters.slice(at + 1)]);
      this.addFlag(`-${letters[at]}`, rest);
    }
  }

  /** `rest` holds the words that follow, last first. */
  private addFlag(spelling: string, rest: string[]): void {
    const flag = spellings.get(spelling) ?? usage(`Unknown option ${spelling}`);
    const next = (): string => rest.pop() ?? usage(`${spelling} needs ${flags[flag][1]}`);
    this.given.add(flag);
    if (flag === 'compact') this.indent = null;
    else if (flag === 'tab') this.indent = '\t';
    else if (flag === 'indent') this.indent = indentOf(next());
    else if (flag === 'library') this.libraries.push(next());
    else if (flag === 'args') this.operandsAre = 'arg';
    else if (flag === 'jsonargs') this.operandsAre = 'argjson';
    else if (flag === 'arg' || flag === 'argjson' || flag === 'slurpfile' || flag === 'rawfile') {
      this.args.push({ flag, name: next(), text: next() });
    }
  }
}

function indentOf(width: string): string {
  if (!/^(?:-1|[0-7])$/.test(width)) usage('--indent takes a number between -1 and 7');
  return width === '-1' ? '\t' : ' '.repeat(Number(width));
}

export function help(): string {
  const rows = Object.values(flags).map(
    ([names, args, summary]) => `  ${`${names.replace(' ', ', ')} ${args}`.padEnd(26)}${summary}\n`,
  );
  return `Usage: jq [FLAG...] FILTER [FILE...]
Run a filter in the language of jq 1.8 on each JSON value of the input.

${rows.join('')}`;
}
