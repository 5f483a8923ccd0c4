/** Converts CSV and TSV, as people really save them, to TSV8. */

import { CsvError, CsvReader, guessSeparator, isBlankRecord } from '../../../lang/data/csv.ts';
import { fromWindows1252 } from '../../../lang/data/encoding.ts';
import { builtin, countOperand, flag, option, usage } from '../../builtins/builtin.ts';
import type { Builtin } from '../../interpreter/callees.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { withInput } from '../core/files.ts';
import { transcoded } from '../../value/json-documents.ts';
import { LineReader, Output } from '../streams/lines.ts';
import { Spool } from '../streams/spool.ts';
import { CsvRows } from './csv-rows.ts';
import { PlainRows } from './plain-rows.ts';
import { tableError } from './errors.ts';
import { TableWriter } from './writer.ts';

const flags = {
  separator: option('--sep', 'CHAR', 'the separator, if it should not be guessed'),
  skip: option('--skip', 'N', 'skip N lines above the header'),
  noHeader: flag('--no-header', 'the first line is a row; the columns are c1, c2 and so on'),
  noQuotes: flag('--no-quotes', 'a double quote is ordinary text'),
  decimalComma: flag('--decimal-comma', 'read 1,5 and 1.200,5 as numbers'),
  thousands: flag('--thousands', 'read 1,200.5 as a number'),
  missing: option('--null', 'WORD', 'a cell with this text has no value'),
  text: flag('--text', 'give every column the type Str'),
  windows1252: flag('--windows-1252 --latin-1', 'the text is in this encoding, and not UTF-8'),
};

type Settings = { [K in keyof typeof flags]: (typeof flags)[K]['absent'] };

const SAMPLE_SIZE = 1 << 15;

function openReader(bytes: () => string, settings: Settings, fixed: string | null): CsvReader {
  const read = settings.windows1252 ? (): string => fromWindows1252(bytes()) : transcoded(bytes);
  let sample = read();
  for (let more = sample; more !== '' && sample.length < SAMPLE_SIZE;) {
    more = read();
    sample += more;
  }
  // Excel names the separator on a line of its own.
  const declared = /^sep=(.)(?:\r\n?|\n)/.exec(sample);
  const skipped = countOperand(settings.skip ?? '0') + (declared === null ? 0 : 1);
  const body = sample.replace(new RegExp(`^(?:[^\r\n]*(?:\r\n?|\n|$)){${skipped}}`), '');
  const given = settings.separator === '\\t' ? '\t' : settings.separator;
  const separator = given ?? fixed ?? declared?.[1] ?? guessSeparator(body);
  if (separator.length !== 1 || '"\r\n'.includes(separator)) usage('--sep takes one character');
  const names = (/[^\r\n]+/.exec(body)?.[0] ?? '').split(separator).slice(1);
  const skipSpaces = names.length > 0 && names.every((name) => name.startsWith(' '));
  const quotes = settings.noQuotes ? 'none' : separator === '\t' ? 'lenient' : 'strict';
  return new CsvReader(body, read, { separator, quotes, skipSpaces }, skipped + 1);
}

/** Separators after the last name make no columns, as long as their cells are empty too. */
function namesOf(header: string[], line: number): string[] {
  const trimmed = header.map((name) => name.replace(/^[ \t]+|[ \t]+$/g, ''));
  const named = trimmed.slice(0, trimmed.findLastIndex((name) => name !== '') + 1);
  const names = named.map((name, i) => name || `c${i + 1}`);
  const repeated = names.find((name, i) => names.indexOf(name) !== i);
  if (repeated === undefined) return names;
  throw new CsvError(
    `two columns are named '${repeated}'`,
    line,
    'rename one, or pass --no-header',
  );
}

function nextRecord(reader: CsvReader): string[] | null {
  let cells = reader.next();
  while (cells !== null && isBlankRecord(cells) && !reader.wasMarked) cells = reader.next();
  return cells;
}

/** The header gives each column's type, so the rows wait in a spool until all have been seen. */
function convert(shell: Shell, reader: CsvReader, settings: Settings, spool: Spool): number {
  const first = nextRecord(reader);
  if (first === null) throw tableError('expected a header, but the input is empty');
  const names = settings.noHeader ? first.map((_, i) => `c${i + 1}`) : namesOf(first, reader.line);
  const converter = new CsvRows(reader, names, settings);
  const rows = new Output((text) => spool.add(text));
  const hasPlainCells = !settings.decimalComma && !settings.thousands && settings.missing === null;
  const plain =
    hasPlainCells && PlainRows.suits(reader, names.length)
      ? new PlainRows(reader, converter.kinds)
      : null;
  let lastLabel = '';
  for (
    let cells = settings.noHeader ? first : nextRecord(reader);
    cells !== null;
    cells = nextRecord(reader)
  ) {
    rows.write(converter.row(cells));
    lastLabel = cells === first ? '' : cells[0];
    for (let run = plain?.take(); run; run = plain?.take()) {
      rows.write(run);
      lastLabel = '';
    }
  }
  rows.flush();
  const warn = (message: string): void => shell.warn(message);
  if (/^(?:grand )?totals?:?$/i.test(lastLabel)) {
    warn('the last row looks like a total; table slice (0, -1) drops it');
  }
  if (names.length === 1 && /[,;].*[,;]/.test(names[0]) && settings.separator === null) {
    warn('the table has one column; if it should have more, pass --sep');
  }
  const writer = new TableWriter(shell);
  writer.header(converter.columns(warn));
  new LineReader(spool.replay()).copyRest(writer);
  return writer.close();
}

export function withCsvErrors(action: () => number): number {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw tableError(`line ${error.line}: ${error.message}`, error.hint);
  }
}

/** With a null separator, it is guessed. */
export function fromDelimited(separator: string | null): Builtin {
  return builtin({
    flags,
    operands: '[FILE]',
    run({ shell, flags: settings, operands }) {
      const spool = new Spool(shell);
      try {
        return withInput(shell, operands, (read) =>
          withCsvErrors(() =>
            convert(shell, openReader(read, settings, separator), settings, spool),
          ),
        );
      } finally {
        spool.close();
      }
    },
  });
}
