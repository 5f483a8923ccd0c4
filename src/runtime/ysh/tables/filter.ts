/** What the commands that read one table and write another have in common. */

import type { Call } from '../../builtins/builtin.ts';
import { TableReader } from './reader.ts';
import { TableWriter } from './writer.ts';

export function withTable(
  call: Call<unknown>,
  body: (table: TableReader, out: TableWriter) => void,
): number {
  const writer = new TableWriter(call.shell);
  body(TableReader.fromInput(call.shell, writer), writer);
  return writer.close();
}

/** Passes the rows on unread, after a change to the columns. */
export function copyWithHeader(table: TableReader, writer: TableWriter): void {
  writer.header(table.columns);
  table.lines.copyRest(writer);
}
