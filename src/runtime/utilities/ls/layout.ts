/** Names laid out in lines. */

import { displayWidth } from '../../../lang/text/width.ts';

const GAP = 2;
const TAB = 8;

/** Fills the space between two columns, with tabs where they fit. */
function spaceBetween(from: number, to: number): string {
  let space = '';
  for (let at = from; at < to;) {
    const isTab = Math.floor(to / TAB) > Math.floor((at + 1) / TAB);
    space += isTab ? '\t' : ' ';
    at += isTab ? TAB - (at % TAB) : 1;
  }
  return space;
}

/** Uses as many columns as fit. */
export function inColumns(cells: string[], lineWidth: number, isAcross: boolean): string {
  if (lineWidth === Infinity) return `${cells.join('  ')}\n`;
  const widths = cells.map(displayWidth);
  for (let count = Math.max(1, Math.min(cells.length, Math.ceil(lineWidth / 3))); ; count--) {
    const rows = Math.ceil(cells.length / count);
    const columnOf = (index: number): number =>
      isAcross ? index % count : Math.floor(index / rows);
    const columns = new Array<number>(count).fill(1 + GAP);
    widths.forEach((width, index) => {
      const column = columnOf(index);
      columns[column] = Math.max(columns[column], width + (column === count - 1 ? 0 : GAP));
    });
    if (count > 1 && columns.reduce((sum, width) => sum + width) >= lineWidth) continue;
    const lines = Array.from({ length: rows }, () => ({ text: '', end: 0, nextStart: 0 }));
    cells.forEach((cell, index) => {
      const line = lines[isAcross ? Math.floor(index / count) : index % rows];
      line.text += spaceBetween(line.end, line.nextStart) + cell;
      line.end = line.nextStart + widths[index];
      line.nextStart += columns[columnOf(index)];
    });
    return lines.map(({ text }) => `${text}\n`).join('');
  }
}

export function withCommas(cells: string[], lineWidth: number): string {
  let text = cells[0];
  let column = displayWidth(text);
  for (const cell of cells.slice(1)) {
    const fits = column + displayWidth(cell) + GAP < lineWidth;
    text += (fits ? ', ' : ',\n') + cell;
    column = (fits ? column + GAP : 0) + displayWidth(cell);
  }
  return `${text}\n`;
}

/** Rounds up, as in `1.1K` and `12M`. */
export function humanSize(bytes: number): string {
  let value = bytes;
  let unit = 0;
  for (; Math.ceil(value) >= 1024; unit++) value /= 1024;
  const tenths = Math.ceil(value * 10) / 10;
  return unit === 0
    ? String(bytes)
    : (tenths < 10 ? tenths.toFixed(1) : Math.ceil(value)) + ' KMGTPE'[unit];
}
