import type { Layout } from './layout.ts';

/** Gives the width of each line that the terminal sees in a layout. The last is left open. */
function widthsOf({ cells, columns }: Layout): number[] {
  const widths: number[] = [];
  let firstRow = 0;
  for (const { text, row, column } of cells) {
    if (!text.endsWith('\n')) continue;
    widths.push((row - firstRow) * columns + Math.max(column, 1));
    firstRow = row + 1;
  }
  return [...widths, Infinity];
}

/**
 * When its window narrows, a terminal may push the first rows of the line off the top, where they
 * cannot be erased. They come back above the line when the window widens, and can be erased then.
 */
export class Remnants {
  private widths: number[] = [];

  rowsAt(columns: number): number {
    return this.widths.reduce((rows, width) => rows + Math.ceil(width / columns), 0);
  }

  /** Of the present remnants and the layout under them, only the first `rows` rows are left. */
  keep(rows: number, layout: Layout): void {
    const { columns } = layout;
    const kept: number[] = [];
    let left = rows;
    for (const width of [...this.widths, ...widthsOf(layout)]) {
      if (left > 0) kept.push(Math.min(width, left * columns));
      left -= Math.ceil(width / columns);
    }
    this.widths = kept;
  }
}
