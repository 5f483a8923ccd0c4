/** The commands that drop repeated rows, and that turn a long table into a wide one and back. */

import { KeyTable } from '../../../lang/data/key-table.ts';
import { column, type ColumnType, widen } from '../../../lang/data/tsv8.ts';
import { builtin, option, usage } from '../../builtins/builtin.ts';
import { columnsNamed } from './arguments.ts';
import { withTable } from './filter.ts';
import { tableError } from './errors.ts';
import type { TableReader } from './reader.ts';
import { cellOf, type TableWriter } from './writer.ts';

export const distinct = builtin({
  typed: true,
  operands: '[COLUMN...]',
  run: (call) =>
    withTable(call, (table, writer) => {
      const named = columnsNamed(call, table);
      const keys = named.length > 0 ? named : table.columnsOtherThan([]);
      const seen = new KeyTable<true>();
      writer.header(table.columns);
      while (table.next()) {
        const key = table.key(keys);
        if (seen.get(key)) continue;
        seen.set(key, true);
        writer.write(`${table.line}\n`);
      }
    }),
});

const flags = {
  names: option('--names', 'COLUMN', 'the column of the long table that holds names'),
  values: option('--values', 'COLUMN', 'the column of the long table that holds values'),
};

function required(given: { names: string | null; values: string | null }): [string, string] {
  if (given.names === null || given.values === null) usage('expected --names and --values');
  if (given.names === given.values) usage('--names and --values must differ');
  return [given.names, given.values];
}

interface WideRow {
  start: string;
  cells: Map<string, string>;
}

function widenRows(table: TableReader, writer: TableWriter, names: number, values: number): void {
  const kept = table.columnsOtherThan([names, values]);
  const rows = new KeyTable<WideRow>();
  const added = new Set<string>();
  while (table.next()) {
    const place = `line ${table.lines.count} of the table`;
    const label = table.value(names);
    if (label === null) throw tableError(`${place} has no name for its value`);
    const name = typeof label === 'string' ? label : table.cell(names);
    const key = table.key(kept);
    const row = rows.get(key) ?? { start: table.cells(kept), cells: new Map<string, string>() };
    if (row.cells.has(name)) {
      const hint = 'combine such rows first, with group-by and summary';
      throw tableError(`${place} has a second value for '${name}' in its row`, hint);
    }
    row.cells.set(name, table.cell(values));
    rows.set(key, row);
    added.add(name);
  }
  const { type } = table.columns[values];
  writer.header([...kept.map((i) => table.columns[i]), ...[...added].map((n) => column(n, type))]);
  for (const { start, cells } of rows.values()) {
    writer.write(
      `${start}${[...added].map((name) => `\t${cells.get(name) ?? 'null'}`).join('')}\n`,
    );
  }
}

export const pivot = builtin({
  flags,
  run(call) {
    if (call.operands.length > 0) usage(`${call.operands[0]}: unexpected argument`);
    const [names, values] = required(call.flags);
    return withTable(call, (table, writer) =>
      widenRows(table, writer, table.indexOf(names), table.indexOf(values)),
    );
  },
});

export const unpivot = builtin({
  flags,
  typed: true,
  operands: 'COLUMN...',
  run(call) {
    const [names, values] = required(call.flags);
    return withTable(call, (table, writer) => {
      const melted = columnsNamed(call, table);
      if (melted.length === 0) usage('expected the name of a column');
      const kept = table.columnsOtherThan(melted);
      const type = melted.map((i): ColumnType | null => table.columns[i].type).reduce(widen);
      const added = [column(names, 'Str'), column(values, type ?? 'Any')];
      writer.header([...kept.map((i) => table.columns[i]), ...added]);
      while (table.next()) {
        for (const index of melted.filter((i) => table.value(i) !== null)) {
          const name = cellOf(table.columns[index].name);
          writer.write(`${table.cells(kept)}\t${name}\t${table.portableCell(index)}\n`);
        }
      }
    });
  },
});
