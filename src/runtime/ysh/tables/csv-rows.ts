/** Turns the records of a CSV into rows of TSV8, and learns the type of each column meanwhile. */

import { CsvError, type CsvReader, isBlankRecord } from '../../../lang/data/csv.ts';
import {
  Kind,
  kindOf,
  numberKinds,
  onlyKinds,
  typeOfKinds,
  withoutGroups,
} from '../../../lang/data/infer.ts';
import { type Column, column, textCell } from '../../../lang/data/tsv8.ts';
import { counted } from '../../../lang/text/message.ts';
import { isValidUtf8 } from '../../../lang/text/utf8.ts';

export interface CellStyle {
  decimalComma: boolean;
  thousands: boolean;
  /** The text of a cell that has no value. */
  missing: string | null;
  text: boolean;
}

export class CsvRows {
  /** The Kind bits of each column's cells so far. */
  readonly kinds: number[];
  private readonly headerLine: number;
  private readonly decimal: 'comma' | 'point' | null;

  constructor(
    private readonly reader: Pick<CsvReader, 'line'>,
    private readonly names: string[],
    private readonly style: CellStyle,
  ) {
    this.kinds = names.map(() => (style.text ? Kind.Text : Kind.Empty));
    this.headerLine = reader.line;
    this.decimal = style.decimalComma ? 'comma' : style.thousands ? 'point' : null;
    for (const name of names) this.checkEncoding(name);
  }

  row(cells: string[]): string {
    if (cells.length !== this.kinds.length) this.checkWidth(cells);
    let line = '';
    for (let i = 0; i < this.kinds.length; i++) line += '\t' + this.cell(cells[i], i);
    return line + '\n';
  }

  /** Call it after the last row. `warn` hears of columns that are text for want of a flag. */
  columns(warn: (message: string) => void): Column[] {
    const isPunctuated = (kinds: number): boolean =>
      (kinds & Kind.Punctuated) !== 0 && kinds < Kind.Text;
    const hasCommas = this.kinds.some(isPunctuated);
    return this.names.map((name, i) => {
      const kinds = this.kinds[i];
      const mayBeGrouped =
        hasCommas && kinds >= Kind.PointFloat && onlyKinds(kinds, Kind.Int | Kind.PointFloat);
      if (isPunctuated(kinds) || mayBeGrouped) {
        warn(`column '${name}' stays text; for numbers, pass --decimal-comma or --thousands`);
      } else if (kinds > Kind.Missing && onlyKinds(kinds, Kind.Missing | numberKinds)) {
        warn(`column '${name}' stays text; if a word in it means no value, pass --null WORD`);
      }
      return column(name, mayBeGrouped ? 'Str' : typeOfKinds(kinds));
    });
  }

  private cell(text: string, index: number): string {
    const { kinds, decimal, style } = this;
    if (text === style.missing) return 'null';
    const number =
      decimal === null || kinds[index] >= Kind.Text ? null : withoutGroups(text, decimal);
    const cell = number !== null && kindOf(number) < Kind.Punctuated ? number : text;
    const kind = kinds[index] < Kind.Text ? kindOf(cell) : Kind.Text;
    kinds[index] |= kind;
    if (kind < Kind.Missing) return cell;
    const written = textCell(cell);
    if (written.length !== cell.length) this.checkEncoding(cell);
    return written;
  }

  private checkEncoding(cell: string): void {
    if (isValidUtf8(cell)) return;
    const hint = 'save the file as UTF-8, or pass --windows-1252';
    throw new CsvError('the text is not UTF-8', this.reader.line, hint);
  }

  private checkWidth(cells: string[]): void {
    const width = this.names.length;
    if (cells.length > width && isBlankRecord(cells.slice(width))) return;
    const counts = `${counted(cells.length, 'cell')}, but the header on line ${this.headerLine} names ${width}`;
    throw new CsvError(`this row has ${counts}`, this.reader.line, this.likelyCause(cells));
  }

  private likelyCause(cells: string[]): string | undefined {
    if ([this.names[0], cells[0]].some((text) => text.startsWith('```'))) {
      return 'remove the Markdown fence';
    }
    if (cells.length < this.names.length) return undefined;
    return 'if there are lines above the header, pass --skip with their number';
  }
}
