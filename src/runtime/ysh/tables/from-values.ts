/** Makes a table from Dicts, whose keys need not all be the same. */

import { column, type ColumnType, typeOfValue, widen } from '../../../lang/data/tsv8.ts';
import { builtin } from '../../builtins/builtin.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { wrongType } from '../../value/expr-error.ts';
import { Dict, dictOf, typeName, type Value } from '../../value/value.ts';
import { withInput } from '../core/files.ts';
import { JsonDocuments } from '../../value/json-documents.ts';
import { LineReader, Output } from '../streams/lines.ts';
import { Spool } from '../streams/spool.ts';
import { tableError } from './errors.ts';
import { cellOf, TableWriter } from './writer.ts';

/** Columns are in order of first appearance; `names` are there even if no row has them. */
function writeRows(shell: Shell, rows: Iterable<Dict>, names: string[] = []): number {
  const types = new Map<string, ColumnType | null>(names.map((name) => [name, null]));
  const spool = new Spool(shell);
  try {
    const lines = new Output((text) => spool.add(text));
    for (const row of rows) {
      for (const [name, value] of row) {
        types.set(name, widen(types.get(name) ?? null, typeOfValue(value)));
      }
      for (const name of types.keys()) lines.write(`\t${cellOf(row.get(name) ?? null)}`);
      lines.write('\n');
    }
    lines.flush();
    const writer = new TableWriter(shell);
    writer.header([...types].map(([name, type]) => column(name, type ?? 'Any')));
    const spooled = new LineReader(spool.replay());
    for (let line = spooled.next(); line !== null; line = spooled.next()) {
      // An early row lacks the columns that came later.
      const missing = types.size + 1 - line.split('\t').length;
      writer.write(`${line}${'\tnull'.repeat(missing)}\n`);
    }
    return writer.close();
  } finally {
    spool.close();
  }
}

function* byColumn(columns: Dict): Generator<Dict> {
  const lists = [...columns].map(([name, cells]) => {
    if (Array.isArray(cells)) return { name, cells };
    throw wrongType(`column '${name}'`, 'a List', cells);
  });
  const length = lists[0]?.cells.length ?? 0;
  const uneven = lists.find(({ cells }) => cells.length !== length);
  if (uneven) throw tableError(`column '${uneven.name}' is not as long as '${lists[0].name}'`);
  for (let i = 0; i < length; i++) yield dictOf(lists.map(({ name, cells }) => [name, cells[i]]));
}

/** A List of Dicts, or a Dict of Lists. */
export function writeValue(shell: Shell, table: Value): number {
  if (table instanceof Dict) return writeRows(shell, byColumn(table), table.keys());
  if (!Array.isArray(table)) throw wrongType('a table', 'a List of rows or Dict of columns', table);
  const rows = table.map((row) => {
    if (row instanceof Dict) return row;
    throw wrongType('a row', 'a Dict', row);
  });
  return writeRows(shell, rows);
}

function checkRow(documents: JsonDocuments, row: Value | undefined): Dict {
  if (row instanceof Dict) return row;
  const got = row === undefined ? 'the end of the input' : `a value of type ${typeName(row)}`;
  throw documents.errorHere(`expected an object for a row, got ${got}`);
}

/** The objects of JSON Lines or of arrays, which are never held whole. */
function* jsonRows(read: () => string, name: string): Generator<Dict> {
  const documents = new JsonDocuments({ name, read, isBusy: () => true }, false);
  for (;;) {
    if (!documents.skip('[')) {
      const row = documents.next();
      if (row === undefined) return;
      yield checkRow(documents, row);
    } else if (!documents.skip(']')) {
      do yield checkRow(documents, documents.next());
      while (documents.skip(','));
      if (!documents.skip(']')) throw documents.errorHere("expected ',' or ']'");
    }
  }
}

export const fromJson = builtin({
  operands: '[FILE]',
  run: ({ shell, operands }) =>
    withInput(shell, operands, (read, name) => writeRows(shell, jsonRows(read, name))),
});
