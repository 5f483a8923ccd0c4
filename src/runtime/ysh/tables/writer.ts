/** Writes TSV8, or aligned columns when the reader is a person. */

import { type Column, formatHeader, valueCell } from '../../../lang/data/tsv8.ts';
import { displayWidth } from '../../../lang/text/width.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Poll } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { valueEncoder } from '../../value/json.ts';
import type { Value } from '../../value/value.ts';
import { withCodecErrors } from '../functions/text.ts';
import { Output } from '../streams/lines.ts';
import { tableError } from './errors.ts';

const encodeAny = (value: Value): string =>
  withCodecErrors(() => valueEncoder({ j8: true }).encode(value));

export function cellOf(value: Value): string {
  return valueCell(value, encodeAny);
}

/** Sets TSV8 in columns of spaces, with numbers to the right. A column only ever grows. */
class Aligner {
  private held = '';
  private readonly widths: number[] = [];
  private types: string[] = [];

  get size(): number {
    return this.held.length;
  }

  add(text: string): void {
    this.held += text;
  }

  /** Gives the whole lines that are held. */
  take(): string {
    const lines = this.held.split('\n');
    this.held = lines.pop() ?? '';
    const rows = lines.map((line) => line.split('\t'));
    const { widths } = this;
    for (const row of rows) {
      row.forEach((cell, i) => {
        widths[i] = Math.max(widths[i] ?? 0, displayWidth(cell));
      });
      if (row[0] === '!type') this.types = row;
    }
    return rows.map((row) => `${this.line(row).replace(/ +$/, '')}\n`).join('');
  }

  private line(row: string[]): string {
    const pad = (cell: string, i: number): string => {
      const padding = ' '.repeat(this.widths[i] - displayWidth(cell));
      return /^(?:Int|Float)$/.test(this.types[i]) ? padding + cell : cell + padding;
    };
    return row.map(pad).join('  ');
  }
}

/** A terminal gets the rows so far once there are this many bytes, or the input pauses this long. */
const MOST_HELD = 1 << 20;
const PATIENCE_MILLISECONDS = 300;

export class TableWriter extends Output {
  private readonly aligner: Aligner | null;
  private readonly isLive = sys.isatty(1);

  constructor(
    private readonly shell: Shell,
    aligned = sys.isatty(1),
  ) {
    const aligner = aligned ? new Aligner() : null;
    super((text) => (aligner === null ? shell.print(text) : aligner.add(text)));
    this.aligner = aligner;
  }

  header(columns: Column[]): void {
    const repeated = columns.find(({ name }, i) => columns.findIndex((c) => c.name === name) !== i);
    if (repeated !== undefined) {
      const hint = "rename one first, as in  rename (new='old')";
      throw tableError(`there would be two columns named '${repeated.name}'`, hint);
    }
    this.write(formatHeader(columns));
  }

  override beforeReading(): void {
    this.flush();
    const { aligner } = this;
    if (!this.isLive || aligner === null || aligner.size === 0) return;
    const isPaused = (): boolean => sys.poll([0], Poll.In, PATIENCE_MILLISECONDS) !== 0;
    if (aligner.size > MOST_HELD || isPaused()) this.shell.print(aligner.take());
  }

  /** Gives the status of success. */
  close(): number {
    this.flush();
    const { aligner } = this;
    if (aligner === null) return 0;
    this.shell.print(aligner.take());
    if (aligner.size > 0) aligner.add('\n');
    this.shell.print(aligner.take());
    return 0;
  }
}
