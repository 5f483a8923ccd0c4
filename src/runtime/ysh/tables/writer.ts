/** Writes TSV8, or aligned columns when the reader is a person. */

import { type Column, formatHeader, valueCell } from '../../../lang/data/tsv8.ts';
import { displayWidth } from '../../../lang/text/width.ts';
import { sys } from '../../os/sys.ts';
import type { Shell } from '../../shell.ts';
import { valueEncoder } from '../../value/json.ts';
import type { Value } from '../../value/value.ts';
import { withCodecErrors } from '../functions/text.ts';
import { Output } from '../streams/lines.ts';

const encodeAny = (value: Value): string =>
  withCodecErrors(() => valueEncoder({ j8: true }).encode(value));

export function cellOf(value: Value): string {
  return valueCell(value, encodeAny);
}

/** Sets TSV8 in columns of spaces, with numbers to the right. */
export function align(text: string): string {
  const rows = text
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t'));
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, displayWidth(cell))));
  }
  const types = rows.find((row) => row[0] === '!type') ?? [];
  const pad = (cell: string, i: number): string => {
    const padding = ' '.repeat(widths[i] - displayWidth(cell));
    return types[i] === 'Int' || types[i] === 'Float' ? padding + cell : cell + padding;
  };
  return rows.map((row) => `${row.map(pad).join('  ').replace(/ +$/, '')}\n`).join('');
}

export class TableWriter extends Output {
  /** All the text so far, if it is to be aligned at the end. */
  private readonly kept: string[] | null;

  constructor(
    private readonly shell: Shell,
    aligned = sys.isatty(1),
  ) {
    const kept: string[] | null = aligned ? [] : null;
    super((text) => (kept === null ? shell.print(text) : kept.push(text)));
    this.kept = kept;
  }

  header(columns: Column[]): void {
    this.write(formatHeader(columns));
  }

  /** Gives the status of success. */
  close(): number {
    this.flush();
    if (this.kept !== null) this.shell.print(align(this.kept.join('').replace(/[^\n]$/, '$&\n')));
    return 0;
  }
}
