/** The subcommands of `table`. */

import { csvCell, defuseFormula } from '../../../lang/data/csv.ts';
import { type Column, widen } from '../../../lang/data/tsv8.ts';
import { builtin, countOperand, flag, option, usage } from '../../builtins/builtin.ts';
import { synopsis } from '../../interpreter/builtin-usage.ts';
import { type Builtin, UsageError } from '../../interpreter/callees.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { didYouMean } from '../../value/expr-error.ts';
import { valueEncoder } from '../../value/json.ts';
import { dictOf, type List } from '../../value/value.ts';
import { Place } from '../core/code.ts';
import { withInput } from '../core/files.ts';
import { variableIn } from '../core/frame.ts';
import { yshOf } from '../core/interpreter.ts';
import { placeParam, reply, typedArguments } from '../core/typed-args.ts';
import { any, int, optional } from '../functions/native.ts';
import { LineReader, standardOutput } from '../streams/lines.ts';
import { Spool } from '../streams/spool.ts';
import { withTable } from './filter.ts';
import { fromColumns } from './from-columns.ts';
import { fromDelimited } from './from-csv.ts';
import { fromJson, writeValue } from './from-values.ts';
import { join } from './join.ts';
import { tableError } from './errors.ts';
import { TableReader } from './reader.ts';
import { TableWriter } from './writer.ts';

/** Numbers keep their spelling, and null is an empty cell. */
function exportRows(
  shell: Shell,
  separator: string,
  spell: (text: string, isText: boolean, table: TableReader, line: number) => string,
  /** Written before a row whose cells are all empty, which a reader would otherwise skip. */
  blank = '',
): number {
  const output = standardOutput(shell);
  const table = TableReader.fromInput(shell, output);
  const cell = (_: Column, index: number): string => {
    const value = table.value(index);
    const isText = typeof value === 'string';
    return value === null
      ? ''
      : spell(isText ? value : table.cell(index), isText, table, table.lines.count);
  };
  output.write(`${table.columns.map(({ name }) => spell(name, true, table, 1)).join(separator)}\n`);
  const emptyRow = table.columns.map(() => '').join(separator);
  while (table.next()) {
    const row = table.columns.map(cell).join(separator);
    output.write(`${row === emptyRow ? blank : ''}${row}\n`);
  }
  output.flush();
  return 0;
}

const toCsv = builtin({
  flags: {
    separator: option('--sep', 'CHAR', 'the separator, in place of a comma'),
    formulas: flag('--allow-formulas', "do not put ' before text that starts with = + - or @"),
  },
  run({ shell, flags }) {
    const separator = flags.separator ?? ',';
    const spell = (text: string, isText: boolean, { columns }: TableReader, line: number): string =>
      csvCell(
        isText && !flags.formulas ? defuseFormula(text) : text,
        separator,
        line === 1 || columns.length === 1,
      );
    return exportRows(shell, separator, spell, '""');
  },
});

const toTsv = builtin({
  run: ({ shell }) =>
    exportRows(shell, '\t', (text, _isText, _table, line) => {
      if (!/[\t\r\n]/.test(text)) return text;
      const problem = `line ${line} of the table has a cell with a tab or a line break`;
      throw tableError(`${problem}, which TSV cannot hold`, 'use table to-csv or to-json');
    }),
});

const toJson = builtin({
  flags: { lines: flag('--lines', 'write JSON Lines, and not an array') },
  run({ shell, flags }) {
    const output = standardOutput(shell);
    const table = TableReader.fromInput(shell, output);
    const encoder = valueEncoder({});
    let rows = 0;
    for (; table.next(); rows++) {
      const row = encoder.encode(table.row());
      output.write(flags.lines ? `${row}\n` : `${rows === 0 ? '[' : ','}\n  ${row}`);
    }
    if (!flags.lines) output.write(rows === 0 ? '[]\n' : '\n]\n');
    output.flush();
    return 0;
  },
});

/** The proc of table.ysh stands between this builtin and the code that wants `_reply`. */
function callersReply(shell: Shell): Place {
  const { frame, vars } = yshOf(shell);
  const caller = frame?.caller ?? null;
  return new Place(variableIn(caller?.scope ?? vars.main, '_reply'), caller);
}

const parse = builtin({
  flags: {
    byRow: flag('--by-row', 'give a List of Dicts, which is the default'),
    byColumn: flag('--by-col', 'give a Dict of Lists'),
  },
  typed: true,
  run(call) {
    const [place] = typedArguments(call, [placeParam]);
    const table = TableReader.fromInput(call.shell);
    const rows: List = [];
    const columns = table.columns.map((): List => []);
    while (table.next()) {
      if (call.flags.byColumn) columns.forEach((cells, index) => cells.push(table.value(index)));
      else rows.push(table.row());
    }
    const named = dictOf(table.columns.map(({ name }, index) => [name, columns[index]]));
    return reply(call.shell, place ?? callersReply(call.shell), call.flags.byColumn ? named : rows);
  },
});

const alignInput = builtin({
  run({ shell }) {
    const writer = new TableWriter(shell, true);
    const table = TableReader.fromInput(shell, writer);
    writer.header(table.columns);
    while (table.next()) writer.write(`${table.line}\n`);
    return writer.close();
  },
});

/** Bounds are as in `list[start:end]`. One that counts from the end makes the rows wait. */
const slice = builtin({
  typed: true,
  run(call) {
    const { shell } = call;
    const bounds = typedArguments(call, [int('start'), optional(int('end'), null)]);
    let [start, end] = [bounds[0], bounds[1] ?? Infinity];
    const writer = new TableWriter(shell);
    const table = TableReader.fromInput(shell, writer);
    writer.header(table.columns);
    const spool = new Spool(shell);
    let { lines } = table;
    if (start < 0 || end < 0) {
      let count = 0;
      for (; table.next(); count++) spool.add(`${table.line}\n`);
      [start, end] = [start, end].map((bound) => (bound < 0 ? bound + count : bound));
      lines = new LineReader(spool.replay());
    }
    for (let row = 0, line; row < end && (line = lines.next()) !== null; row++) {
      if (row >= start) writer.write(`${line}\n`);
    }
    spool.close();
    return writer.close();
  },
});

const head = builtin({
  operands: 'N',
  run(call) {
    if (call.operands.length !== 1) usage('expected a number of rows');
    const count = countOperand(call.operands[0]);
    return withTable(call, (table, writer) => {
      writer.header(table.columns);
      for (let row = 0; row < count && table.next(); row++) writer.write(`${table.line}\n`);
    });
  },
});

function mergeColumns(merged: Column[], table: TableReader, path: string): void {
  if (table.columns.length !== merged.length) {
    throw tableError(`${path} has ${table.columns.length} columns, and not ${merged.length}`);
  }
  for (const item of merged) {
    item.type = widen(item.type, table.columns[table.indexOf(item.name)].type) ?? item.type;
  }
}

const cat = builtin({
  operands: 'FILE...',
  run({ shell, operands }) {
    const spool = new Spool(shell);
    const tables: TableReader[] = [];
    const copy = (read: () => string, path: string): void => {
      const table = new TableReader(new LineReader(read), path);
      const { columns } = tables[0] ?? table;
      tables.push(table);
      mergeColumns(columns, table, path);
      const order = columns.map(({ name }) => table.indexOf(name));
      while (table.next())
        spool.add(`${order.map((i) => `\t${table.portableCell(i)}`).join('')}\n`);
    };
    try {
      for (const path of operands.length > 0 ? operands : ['-']) {
        withInput(shell, [path], copy);
      }
      const writer = new TableWriter(shell);
      writer.header(tables[0].columns);
      new LineReader(spool.replay()).copyRest(writer);
      return writer.close();
    } finally {
      spool.close();
    }
  },
});

const subcommands = new Map<string, Builtin>([
  ['from-csv', fromDelimited(null)],
  ['from-tsv', fromDelimited('\t')],
  ['from-json', fromJson],
  ['from-columns', fromColumns],
  [
    'write',
    builtin({ run: (call) => writeValue(call.shell, typedArguments(call, [any('rows')])[0]) }),
  ],
  ['parse', parse],
  ['align', alignInput],
  ['slice', slice],
  ['head', head],
  ['cat', cat],
  ['join', join],
  ['to-csv', toCsv],
  ['to-tsv', toTsv],
  ['to-json', toJson],
]);

export const table = builtin({
  raw: true,
  typed: true,
  operands: `${[...subcommands.keys()].join('|')} ...`,
  run({ shell, args, extras }) {
    if (args.length === 0) usage('expected a subcommand');
    const hint = didYouMean(args[0], subcommands.keys());
    const subcommand =
      subcommands.get(args[0]) ?? usage(`${args[0]}: ${hint ?? 'no such subcommand'}`);
    const stray = args.length > 1 && subcommand.operands === '' && !args[1].startsWith('-');
    if (stray) usage(`${args[1]}: unexpected argument; the table comes on stdin`);
    try {
      return subcommand.run(shell, args.slice(1), extras);
    } catch (error) {
      if (error instanceof UsageError) {
        error.hint ??= `usage: ${synopsis(`table ${args[0]}`, subcommand)}`;
      }
      throw error;
    }
  },
});
