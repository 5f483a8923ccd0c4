import { type Cell, Layout, type Place, type Styled, withoutMarkers } from './layout.ts';
import { Remnants } from './remnants.ts';
import type { Terminal } from './terminal.ts';

export interface StyledText {
  text: string;
  styles: Styled[];
}

export interface View {
  text: string;
  styles: readonly Styled[];
  /** The last line of the prompt. */
  prompt: string;
  right: string;
  continuation: string;
  point: number;
  /** A menu or a message under the line. */
  below: StyledText | null;
}

/** The share of a row that a line may fill while there may be text in front of the prompt. */
const INDENTED_SHARE = 0.7;

const ORIGIN: Place = { row: 0, column: 0 };

/** In tmux, erasing downwards from the top left corner would first copy the screen to scrollback. */
const ERASE_FROM_ROW = '\r\x1b[C\x1b[J\r\x1b[K';

function sameCell(a: Cell, b: Cell): boolean {
  return a.text === b.text && a.style === b.style && a.row === b.row && a.column === b.column;
}

/** Gives the cells of `height` rows from `top` on, as if `top` were the first row. */
function cellsShown(cells: Cell[], top: number, height: number): Cell[] {
  return cells
    .filter(({ row }) => row >= top && row < top + height)
    .map((cell) => ({ ...cell, row: cell.row - top }));
}

/** Gives the cell from which to write, so as to change the one at `changed`. */
function safeStart(cells: Cell[], changed: number): number {
  let first = changed;
  while (first > 0 && cells[first].withinPrompt) first--;
  // Starting one cell early lets the terminal wrap onto the new row.
  const startsRow = first > 0 && cells[first].column === 0 && !cells[first - 1].withinPrompt;
  return startsRow ? first - 1 : first;
}

function move(by: number, forward: string, back: string): string {
  return by === 0 ? '' : `\x1b[${Math.abs(by)}${by > 0 ? forward : back}`;
}

/** Gives the column at which the right prompt starts, or 0 if the first row has no room for it. */
function placeOfRight(right: string, { cells, columns }: Layout): number {
  if (right === '') return 0;
  const own = new Layout(columns);
  own.addPrompt(right);
  const column = columns - 1 - own.column;
  const used = cells.findLast(({ row }) => row === 0)?.column ?? 0;
  return own.row === 0 && column > used + 2 ? column : 0;
}

/**
 * Keeps the terminal showing a view, by rewriting it from the first cell that changed. Every move
 * is relative, and long lines wrap by themselves, so that the terminal can copy and reflow them.
 */
export class Screen {
  /** Whether text of an unknown width may stand in front of the prompt. */
  mayBeIndented = false;
  /** The column at which the right prompt is shown, or 0. */
  private rightColumn = 0;
  private view: View | null = null;
  private cells: Cell[] = [];
  private cursor = ORIGIN;
  private end = ORIGIN;
  private columns = 0;
  /** The first row shown of a text that is taller than the window. */
  private top = 0;
  /** The prompt seldom changes, so its cells are kept. */
  private prompt = { text: '', layout: new Layout(0) };
  private remnants: Remnants | null = null;

  constructor(
    private readonly terminal: Terminal,
    /** This asks the terminal where in the window its cursor is. */
    private readonly locateCursor: () => Place | null,
  ) {}

  /** What this and `leave` draw is held until the terminal's next write. */
  draw(view: View, whole: boolean): void {
    const { rows, columns } = this.terminal.size;
    if (this.view && columns !== this.columns) this.eraseReflowed(this.view, columns, whole);
    const { layout, cursor } = this.layOut(view, columns);
    // That text would make the line wrap at the wrong place, so it goes once the line is long.
    if (
      this.mayBeIndented &&
      !whole &&
      (layout.row > 0 || layout.column > columns * INDENTED_SHARE)
    ) {
      this.erase();
      this.terminal.hold('\r\x1b[K');
      this.mayBeIndented = false;
    }
    const height = whole ? layout.row + 1 : Math.max(rows - 1, 1);
    const lowest = Math.min(this.top, cursor.row, layout.row + 1 - height);
    const top = Math.max(0, lowest, cursor.row + 1 - height);
    const isCut = layout.row >= top + height;
    const cells = top > 0 || isCut ? cellsShown(layout.cells, top, height) : layout.cells;
    const end = { row: isCut ? height : layout.row - top, column: isCut ? 0 : layout.column };
    const rightColumn = top === 0 ? placeOfRight(view.right, layout) : 0;
    let output = rightColumn === this.rightColumn ? '' : this.atRight('\x1b[K');
    output += this.update(cells, end);
    const hasChanged = output !== '' || rightColumn !== this.rightColumn;
    this.rightColumn = rightColumn;
    if (hasChanged && rightColumn > 0) output += this.atRight(withoutMarkers(view.right));
    this.terminal.hold(output + this.moveTo({ row: cursor.row - top, column: cursor.column }));
    this.view = view;
    this.columns = columns;
    this.top = top;
  }

  /** Removes the line from the screen. */
  erase(): void {
    if (this.view) this.terminal.write(this.moveTo(ORIGIN) + ERASE_FROM_ROW);
    this.forget();
  }

  /** Leaves what is drawn where it is, and goes to a fresh row. */
  leave(): void {
    const fresh = this.end.column === 0 && this.end.row > 0;
    this.terminal.hold(this.moveTo(this.end) + (fresh ? '' : '\r\n'));
    this.forget();
  }

  forget(): void {
    this.view = null;
    this.cells = [];
    this.end = ORIGIN;
    this.cursor = ORIGIN;
    this.top = 0;
    this.rightColumn = 0;
    this.remnants = null;
  }

  /** The terminal has wrapped what was drawn anew, for a window of another width. */
  private eraseReflowed(view: View, columns: number, isLastDrawing: boolean): void {
    const { layout, cursor } = this.layOut(view, columns);
    const remnants = this.remnants ?? new Remnants();
    const row = remnants.rowsAt(columns) + cursor.row;
    const isOneRow = row === 0 && layout.row === 0 && this.rightColumn === 0;
    const actual = isOneRow || isLastDrawing ? null : this.locateCursor();
    // A cursor whose own row has gone off the top is put in the corner.
    const isLost = actual?.row === 0 && actual.column === 0 && cursor.column > 0;
    remnants.keep(isLost ? row + 1 : row - (actual?.row ?? row), layout);
    this.cursor = { row, column: cursor.column };
    this.erase();
    this.remnants = remnants;
  }

  private layOut(view: View, columns: number): { layout: Layout; cursor: Place } {
    if (view.prompt !== this.prompt.text || columns !== this.prompt.layout.columns) {
      this.prompt = { text: view.prompt, layout: new Layout(columns) };
      this.prompt.layout.addPrompt(view.prompt);
    }
    const layout = this.prompt.layout.copy();
    const cursor = layout.addText(view.text, view.styles, view.point, view.continuation);
    if (view.below) {
      layout.addPrompt('\n');
      layout.addText(view.below.text, view.below.styles, 0, '');
    }
    return { layout, cursor };
  }

  /** Gives what writes at the place of the right prompt, if it has one, and comes back. */
  private atRight(text: string): string {
    if (this.rightColumn === 0) return '';
    const up = this.cursor.row > 0 ? `\x1b[${this.cursor.row}A` : '';
    return `\x1b7${up}\x1b[${this.rightColumn + 1}G${text}\x1b8`;
  }

  private update(cells: Cell[], end: Place): string {
    const old = this.cells;
    let first = 0;
    while (first < Math.min(old.length, cells.length) && sameCell(old[first], cells[first]))
      first++;
    if (first === old.length && first === cells.length) return '';
    if (first < cells.length) first = safeStart(cells, first);

    const start = first < cells.length ? cells[first] : end;
    let output = this.moveTo({ row: start.row, column: start.column });
    let style = '';
    let { row } = this.cursor;
    for (let i = first; i < cells.length; i++) {
      const cell = cells[i];
      // After the last column the cursor waits there until something more is printed.
      if (cell.row > row && cell.text < ' ') output += ' \r';
      if (cell.style !== style) output += `\x1b[${style && '0'}${style && ';'}${cell.style}m`;
      output += cell.text;
      style = cell.style;
      row = cell.row + (cell.text.endsWith('\n') ? 1 : 0);
    }
    if (style) output += '\x1b[m';
    if (end.row > row) output += ' \r';
    if (first < old.length) output += '\x1b[J';
    this.cells = cells;
    this.end = end;
    this.cursor = end;
    return output;
  }

  private moveTo(place: Place): string {
    const { row, column } = this.cursor;
    this.cursor = place;
    return move(place.row - row, 'B', 'A') + move(place.column - column, 'C', 'D');
  }
}
