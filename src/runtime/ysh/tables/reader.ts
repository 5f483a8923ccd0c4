/** Reads TSV8 a row at a time, decoding only the cells that are asked for. */

import { DecodeError } from '../../../lang/data/data.ts';
import { type Column, parseAttribute, parseNames, readCell } from '../../../lang/data/tsv8.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import { didYouMean } from '../../value/expr-error.ts';
import { Dict, type Value } from '../../value/value.ts';
import { LineReader, type Output, readChunk } from '../streams/lines.ts';
import { cellOf } from './writer.ts';

export function tableError(message: string, hint?: string): ShellError {
  return new ShellError(message, { hint, reach: Reach.Command });
}

export class TableReader {
  readonly columns: Column[];
  /** The current row, with the tab that follows its empty gutter. */
  line = '';
  /** The offset of the tab before each cell, and then of the end of the line. */
  private readonly tabs: number[];

  constructor(readonly lines: LineReader) {
    const first = this.nextLine();
    if (first === null) throw tableError('expected a table, but the input is empty');
    try {
      this.columns = parseNames(first);
      while (lines.peek() === '!') parseAttribute(this.nextLine() ?? '', this.columns);
    } catch (error) {
      const hint = 'convert it first with table from-csv, from-tsv or from-json';
      throw this.located(error, lines.count === 1 ? hint : undefined);
    }
    this.tabs = new Array<number>(this.columns.length + 1).fill(0);
  }

  static fromInput(shell: Shell, output?: Output): TableReader {
    return new TableReader(
      new LineReader(() => {
        output?.beforeReading();
        return readChunk(shell);
      }),
    );
  }

  next(): boolean {
    let line = this.nextLine();
    while (line === '' && this.columns.length > 0) line = this.nextLine();
    if (line === null) return false;
    this.line = line;
    const { tabs } = this;
    const count = this.columns.length;
    let found = 0;
    for (let at = 0; at < line.length; at++) {
      if (line.charCodeAt(at) === 9 && found++ < count) tabs[found - 1] = at;
    }
    tabs[count] = line.length;
    if (found === count && tabs[0] === 0) return true;
    const problem = line.startsWith('\t')
      ? `has ${found} cells, for ${count} columns`
      : 'should start with a tab, as it is a row';
    throw tableError(`line ${this.lines.count} of the table ${problem}`);
  }

  indexOf(name: string): number {
    const names = this.columns.map((column) => column.name);
    const index = names.indexOf(name);
    if (index >= 0) return index;
    const hint = didYouMean(name, names) ?? `the columns are ${names.join(', ')}`;
    throw tableError(`the table has no column '${name}'`, hint);
  }

  /** A cell as it is written. */
  cell(index: number): string {
    return this.line.slice(this.tabs[index] + 1, this.tabs[index + 1]);
  }

  /** A cell that would mean the same in a column of type Any. */
  portableCell(index: number): string {
    const { type } = this.columns[index];
    return type === 'Str' || type === 'Bool'
      ? cellOf(this.value(index))
      : this.cell(index) || 'null';
  }

  value(index: number): Value {
    try {
      return readCell(this.cell(index), this.columns[index].type);
    } catch (error) {
      throw this.located(error);
    }
  }

  row(): Dict {
    const row = new Dict();
    this.columns.forEach(({ name }, index) => row.set(name, this.value(index)));
    return row;
  }

  /** A cell never holds a bare CR, so one at the end comes from an editor's CRLF. */
  private nextLine(): string | null {
    const line = this.lines.next();
    return line?.charCodeAt(line.length - 1) === 13 ? line.slice(0, -1) : line;
  }

  private located(error: unknown, hint?: string): unknown {
    if (!(error instanceof DecodeError)) return error;
    return tableError(`line ${this.lines.count} of the table: ${error.message}`, hint);
  }
}
