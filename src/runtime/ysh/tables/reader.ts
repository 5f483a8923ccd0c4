/** Reads TSV8 a row at a time, decoding only the cells that are asked for. */

import { DecodeError } from '../../../lang/data/data.ts';
import {
  type Column,
  parseAttribute,
  parseNames,
  readCell,
  showsPadding,
  withoutPadding,
} from '../../../lang/data/tsv8.ts';
import { counted } from '../../../lang/text/message.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { didYouMean } from '../../value/expr-error.ts';
import { Dict, Float, type Value } from '../../value/value.ts';
import { LineReader, type Output, readChunk } from '../streams/lines.ts';
import { tableError } from './errors.ts';
import { cellOf } from './writer.ts';

export class TableReader {
  readonly columns: Column[];
  /** The current row, with the tab that follows its empty gutter. */
  line = '';
  /** The offset of the tab before each cell, and then of the end of the row. */
  private readonly tabs: Int32Array;
  /** Someone has lined the table up with spaces, so the spaces around a cell mean nothing. */
  private isPadded = false;

  constructor(
    readonly lines: LineReader,
    private readonly name = 'the table',
  ) {
    const first = this.nextLine();
    if (first === null) throw tableError('expected a table, but the input is empty');
    try {
      this.columns = parseNames(this.unpadded(first));
      while (lines.peek() === '!')
        parseAttribute(this.unpadded(this.nextLine() ?? ''), this.columns);
    } catch (error) {
      const hint = first.startsWith('!tsv8 ')
        ? 'table align is for people to read, so it must come last'
        : 'convert it first with table from-csv, from-tsv or from-json';
      throw this.located(error, lines.count === 1 ? hint : undefined);
    }
    this.tabs = new Int32Array(this.columns.length + 1);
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
    if (sys.findTabs(line, this.tabs)) return true;
    this.line = this.unpadded(line, this.columns);
    sys.findTabs(this.line, this.tabs);
    const [gutter, ...cells] = this.line.split('\t');
    const count = this.columns.length;
    if (cells.length === count && gutter === '') return true;
    const problem = this.line.startsWith('\t')
      ? `has ${counted(cells.length, 'cell')}, for ${counted(count, 'column')}`
      : 'should start with a tab, as it is a row';
    throw tableError(`line ${this.lines.count} of ${this.name} ${problem}`);
  }

  indexOf(name: string): number {
    const names = this.columns.map((column) => column.name);
    const index = names.indexOf(name);
    if (index >= 0) return index;
    const listing = names.length === 0 ? 'it has none' : `the columns are ${names.join(', ')}`;
    const hint = didYouMean(name, names) ?? listing;
    throw tableError(`${this.name} has no column '${name}'`, hint);
  }

  /** A cell as it is written. */
  cell(index: number): string {
    return this.line.slice(this.tabs[index] + 1, this.tabs[index + 1]);
  }

  columnsOtherThan(indexes: number[]): number[] {
    return [...this.columns.keys()].filter((index) => !indexes.includes(index));
  }

  /** These cells as they are written, each after its tab. */
  cells(indexes: number[]): string {
    let text = '';
    for (const index of indexes) text += this.line.slice(this.tabs[index], this.tabs[index + 1]);
    return text;
  }

  /** Rows with equal keys hold the same in these columns. As versions do, 1.10 differs from 1.1. */
  key(indexes: number[]): string {
    const spell = (index: number): string => {
      const value = this.value(index);
      return typeof value === 'number' || value instanceof Float ? this.cell(index) : cellOf(value);
    };
    return indexes.map(spell).join('\t');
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

  private unpadded(line: string, columns: Column[] = []): string {
    this.isPadded ||= showsPadding(line, columns);
    return this.isPadded ? withoutPadding(line) : line;
  }

  /** A cell never holds a bare CR, so one at the end comes from an editor's CRLF. */
  private nextLine(): string | null {
    const line = this.lines.next();
    return line?.charCodeAt(line.length - 1) === 13 ? line.slice(0, -1) : line;
  }

  private located(error: unknown, hint?: string): unknown {
    if (!(error instanceof DecodeError)) return error;
    return tableError(`line ${this.lines.count} of ${this.name}: ${error.message}`, hint);
  }
}
