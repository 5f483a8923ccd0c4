/** `table join`, which holds the file in memory and streams standard input. */

import { KeyTable } from '../../../lang/data/key-table.ts';
import { builtin, flag, repeated, usage } from '../../builtins/builtin.ts';
import { withFile } from '../core/files.ts';
import { LineReader } from '../streams/lines.ts';
import { withTable } from './filter.ts';
import { TableReader } from './reader.ts';

/**
 * Keys match by their text, since the types of two files are inferred apart: one `007` makes a
 * column of ids text. A key with a null part matches nothing.
 */
function joinKey(table: TableReader, keys: number[]): string | null {
  const parts: string[] = [];
  for (const index of keys) {
    const value = table.value(index);
    if (value === null) return null;
    parts.push(typeof value === 'string' ? value : table.portableCell(index));
  }
  return parts.length === 1 ? parts[0] : JSON.stringify(parts);
}

function cellsByKey(table: TableReader, keys: number[]): KeyTable<string[]> {
  const others = table.columnsOtherThan(keys);
  const rows = new KeyTable<string[]>();
  while (table.next()) {
    const key = joinKey(table, keys);
    if (key === null) continue;
    const matches = rows.get(key) ?? [];
    matches.push(table.cells(others));
    rows.set(key, matches);
  }
  return rows;
}

export const join = builtin({
  flags: {
    on: repeated('--on', 'COLUMN', 'a column that must be equal in both tables'),
    left: flag('--left', 'keep the rows of stdin that have no match'),
  },
  operands: 'FILE',
  run(call) {
    const { shell, flags, operands } = call;
    if (flags.on.length === 0 || operands.length !== 1) usage('expected --on COLUMN and one file');
    const { added, rows } = withFile(shell, operands[0], (read) => {
      const file = new TableReader(new LineReader(read), operands[0]);
      const keys = flags.on.map((name) => file.indexOf(name));
      const others = file.columnsOtherThan(keys).map((index) => file.columns[index]);
      return { added: others, rows: cellsByKey(file, keys) };
    });
    const unmatched = flags.left ? ['\tnull'.repeat(added.length)] : [];
    return withTable(call, (table, writer) => {
      const keys = flags.on.map((name) => table.indexOf(name));
      writer.header([...table.columns, ...added]);
      while (table.next()) {
        const key = joinKey(table, keys);
        for (const cells of (key === null ? null : rows.get(key)) ?? unmatched) {
          writer.write(`${table.line}${cells}\n`);
        }
      }
    });
  },
});
