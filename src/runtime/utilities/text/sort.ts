import { Access, FileType } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { Draft } from '../files/draft.ts';
import { hasType, statusOf } from '../files/status.ts';
import { type Arguments, flag, list, option } from '../flags.ts';
import { fatal, type Io, usage } from '../io.ts';
import { utility } from '../utility.ts';
import { FileOutput, openOutput, type Output } from './output-file.ts';
import { orderByBytes } from './sort-bytes.ts';
import { compareBytes, type Order, orderOf, parseKey, wholeLine } from './sort-keys.ts';

/** The input is sorted in memory. Each line costs about this much beyond its bytes. */
const LINE_COST = 64;
const MOST_BYTES = 2 ** 30;

/** Each is named by the letter that a key uses for it. */
const orderingFlags = {
  b: flag('-b --ignore-leading-blanks', 'ignore blanks at the start of a key'),
  d: flag('-d --dictionary-order', 'consider only blanks, letters and digits'),
  f: flag('-f --ignore-case', 'ignore case'),
  i: flag('-i --ignore-nonprinting', 'consider only printable bytes'),
  n: flag('-n --numeric-sort', 'compare decimal numbers'),
  g: flag('-g --general-numeric-sort', 'compare floating-point numbers'),
  h: flag('-h --human-numeric-sort', 'compare sizes such as 2K and 1G'),
  M: flag('-M --month-sort', 'compare names of months'),
  V: flag('-V --version-sort', 'compare version numbers'),
  r: flag('-r --reverse', 'reverse the order'),
};

const sortFlags = {
  ...orderingFlags,
  keys: list(
    '-k --key',
    'START[,END]',
    'compare this part; each position is FIELD[.BYTE][LETTERS]',
  ),
  separator: option('-t --field-separator', 'BYTE', 'what separates fields, in place of blanks'),
  unique: flag('-u --unique', 'print only the first of lines with equal keys'),
  stable: flag('-s --stable', 'keep lines with equal keys in their order'),
  check: flag('-c --check', 'only check that the input is sorted'),
  checkQuietly: flag('-C', 'the same, without a message'),
  output: option('-o --output', 'FILE', 'write to FILE, which may be an input'),
  zero: flag('-z --zero-terminated', 'lines end with NUL'),
  merge: flag('-m --merge', 'ignored, since sorting gives the same result'),
  tuning: option('-S -T --buffer-size --temporary-directory --parallel', 'VALUE', 'ignored'),
};

class Sorter {
  private readonly orders: Order[];
  /** How lines with equal keys are ordered by their bytes: 1, -1, or 0 for not at all. */
  private readonly lastResort: number;

  constructor(
    io: Io,
    private readonly args: Arguments<typeof sortFlags>,
  ) {
    const { flags, given } = args;
    const letters = given.map(({ key }) => (key in orderingFlags ? key : '')).join('');
    const separator = flags.separator === '\\0' ? '\0' : flags.separator;
    if (separator !== null && separator.length !== 1) usage('the separator must be a single byte');
    if (given.filter(({ key }) => key === 'separator').length > 1) io.host.doubt();
    const keys = flags.keys.map((text) => parseKey(text, letters));
    if (keys.length === 0 && letters.replaceAll('r', '') !== '') keys.push(wholeLine(letters));
    if (keys.some((key) => /[dighMV]/.test(key.letters))) io.host.doubt();
    this.orders = keys.map((key) => orderOf(key, separator));
    this.lastResort = keys.length > 0 && (flags.stable || flags.unique) ? 0 : flags.r ? -1 : 1;
  }

  compare(a: string, b: string): number {
    for (const { compare, valueOf } of this.orders) {
      const order = compare(valueOf(a), valueOf(b));
      if (order !== 0) return order;
    }
    return this.lastResort * compareBytes(a, b);
  }

  sorted(lines: string[]): string[] {
    const { orders, lastResort } = this;
    const columns = orders.map((order) => lines.map(order.valueOf));
    const compare = (a: number, b: number): number => {
      for (let key = 0; key < orders.length; key++) {
        const order = orders[key].compare(columns[key][a], columns[key][b]);
        if (order !== 0) return order;
      }
      return lastResort === 0 ? 0 : lastResort * compareBytes(lines[a], lines[b]);
    };
    const { isBytewise, isReversed } = orders.at(0) ?? {
      isBytewise: true,
      isReversed: lastResort < 0,
    };
    const order = isBytewise
      ? orderByBytes((columns.at(0) ?? lines) as string[], isReversed, compare)
      : lines.map((_, index) => index).sort(compare);
    return order.map((index) => lines[index]);
  }

  print(lines: string[], output: Output, ending: string): void {
    for (let i = 0; i < lines.length; i++) {
      if (!this.args.flags.unique || i === 0 || this.compare(lines[i - 1], lines[i]) !== 0)
        output.print(lines[i] + ending);
    }
    output.flush();
  }
}

/** A plain file is replaced only once all is written, since it may be one of the inputs. */
function writeTo(io: Io, path: string, write: (output: Output) => void): void {
  const status = statusOf(path, false);
  const isPlain =
    typeof status !== 'number' && hasType(status, FileType.Regular) && status.links === 1;
  const draft = isPlain && sys.access(path, Access.Write) === 0 ? Draft.beside(path) : -1;
  try {
    if (isPlain && typeof draft !== 'number' && draft.imitate(status)) {
      write(new FileOutput(draft.fd, path));
      if (draft.publish() === 0) return;
    }
  } finally {
    if (typeof draft !== 'number') draft.discard();
  }
  write(openOutput(io, path));
}

export const sort = utility({
  summary: 'Print the lines of the files in order.',
  operands: '[FILE...]',
  flags: sortFlags,
  notes: `Text is ordered by its bytes. The input must fit in 1 GiB, counting ${LINE_COST} more bytes for each line.`,
  errorStatus: 2,
  standsInWith: ['b', 'f', 'n', 'r', 'keys', 'separator', 'unique', 'stable'],
  run(io, args) {
    const { flags, operands } = args;
    for (const category of ['LC_COLLATE', 'LC_CTYPE', 'LC_NUMERIC']) io.dependOn(category);
    if (operands.some((operand) => operand.startsWith('+'))) io.host.doubt();
    const sorter = new Sorter(io, args);
    const ending = flags.zero ? '\0' : '\n';
    const lines: string[] = [];
    let cost = 0;
    io.eachInput(operands, (input, path) => {
      let previous: string | null = null;
      for (
        let line = input.line(ending), number = 1;
        line !== null;
        line = input.line(ending), number++
      ) {
        if (!flags.check && !flags.checkQuietly) {
          lines.push(line);
          cost += line.length + LINE_COST;
          if (cost > MOST_BYTES) fatal('the input is too large to sort in memory; see --help');
        } else if (
          previous !== null &&
          sorter.compare(previous, line) >= (flags.unique ? 0 : Number.MIN_VALUE)
        ) {
          if (flags.check) io.warn(`${path}:${number}: disorder: ${line}`);
          io.status = 1;
          return;
        }
        previous = line;
      }
    });
    if (io.failed || flags.check || flags.checkQuietly) return;
    const sorted = sorter.sorted(lines);
    if (flags.output === null) sorter.print(sorted, io, ending);
    else writeTo(io, flags.output, (output) => sorter.print(sorted, output, ending));
  },
});
