import { isAscii } from '../../../lang/text/primitives.ts';
import { flag, option } from '../flags.ts';
import { usage } from '../io.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';

/** From `start`, counting from 0, up to but not including `end`. */
interface Range {
  start: number;
  end: number;
}

function parseRange(item: string): Range {
  const match = /^(\d*)(-?)(\d*)$/.exec(item) ?? usage(`invalid list item ${quote(item)}`);
  const [, first, dash, last] = match;
  if (item === '-') usage('invalid range with no endpoint: -');
  const start = dash && !first ? 1 : Number(first);
  const end = !dash ? start : last ? Number(last) : Infinity;
  if (start === 0) usage('fields and positions are numbered from 1');
  if (end < start) usage('invalid decreasing range');
  if (first.length > 15 || last.length > 15) usage(`${quote(item)} is too large`);
  return { start: start - 1, end };
}

/** In order, and with overlapping ranges merged. */
function parseList(text: string): Range[] {
  const merged: Range[] = [];
  for (const range of text
    .split(/[, \t]/)
    .map(parseRange)
    .sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && range.start < last.end) last.end = Math.max(last.end, range.end);
    else merged.push(range);
  }
  return merged;
}

function complement(ranges: Range[]): Range[] {
  const starts = [0, ...ranges.map(({ end }) => end)];
  return starts
    .map((start, index) => ({ start, end: ranges.at(index)?.start ?? Infinity }))
    .filter(({ start, end }) => start < end);
}

function pickBytes(line: string, ranges: Range[], joint: string): string {
  let picked = '';
  for (const { start, end } of ranges) {
    if (start >= line.length) break;
    picked += (picked === '' ? '' : joint) + line.slice(start, Math.min(end, line.length));
  }
  return picked;
}

function pickFields(line: string, ranges: Range[], delimiter: string, joint: string): string {
  let picked: string | null = null;
  let field = 0;
  let at = 0;
  for (const { start, end } of ranges) {
    for (; field < end && at <= line.length; field++) {
      const found = line.indexOf(delimiter, at);
      const stop = found < 0 ? line.length : found;
      if (field >= start) picked = (picked === null ? '' : picked + joint) + line.slice(at, stop);
      at = stop + 1;
    }
  }
  return picked ?? '';
}

export const cut = utility({
  summary: 'Print chosen parts of each line.',
  operands: '[FILE...]',
  flags: {
    bytes: option('-b --bytes', 'LIST', 'choose these bytes'),
    chars: option('-c --characters', 'LIST', "the same as -b, as in GNU's cut"),
    fields: option('-f --fields', 'LIST', 'choose these fields'),
    delimiter: option('-d --delimiter', 'BYTE', 'what separates fields, in place of a tab'),
    onlyDelimited: flag('-s --only-delimited', 'skip lines with no delimiter'),
    complement: flag('--complement', 'choose what is not listed'),
    joint: option('--output-delimiter', 'TEXT', 'put TEXT between the parts'),
    zero: flag('-z --zero-terminated', 'lines end with NUL'),
    ignored: flag('-n', 'ignored'),
  },
  notes: 'A LIST is made of N, N-, N-M and -M, with commas between.',
  standsInWith: ['bytes', 'chars', 'fields', 'delimiter', 'onlyDelimited'],
  run(io, { flags, operands, given }) {
    const lists = given.filter(({ key }) => key === 'bytes' || key === 'chars' || key === 'fields');
    if (lists.length === 0) usage('you must specify a list of bytes, characters, or fields');
    if (lists.length > 1) usage('only one list may be specified');
    const byFields = flags.fields !== null;
    if (!byFields && (flags.delimiter !== null || flags.onlyDelimited))
      usage('-d and -s apply only to fields');
    if (given.some(({ key, value }) => key === 'delimiter' && value.length > 1))
      usage('the delimiter must be a single character');
    const delimiter = flags.delimiter === '' ? '\0' : (flags.delimiter ?? '\t');
    const joint = flags.joint === '' ? '\0' : (flags.joint ?? (byFields ? delimiter : ''));
    const listed = parseList(lists[0].value);
    const ranges = flags.complement ? complement(listed) : listed;
    const ending = flags.zero ? '\0' : '\n';
    const pick = (line: string): string => {
      // Some systems' programs count characters.
      if (flags.chars !== null && !isAscii(line)) io.host.doubt();
      if (!byFields) return pickBytes(line, ranges, joint) + ending;
      if (line.includes(delimiter)) return pickFields(line, ranges, delimiter, joint) + ending;
      return flags.onlyDelimited ? '' : line + ending;
    };
    io.eachInput(operands, (input) => {
      if (delimiter === ending) {
        // The whole input is then one line, whose fields are its lines.
        io.host.doubt();
        const text = input.rest();
        if (text !== '') io.print(pick(text.endsWith(ending) ? text.slice(0, -1) : text));
      }
      for (let line = input.line(ending); line !== null; line = input.line(ending))
        io.print(pick(line));
    });
  },
});
