import type { Keyboard } from './keyboard.ts';
import type { Line } from './line.ts';

/** What vi's commands remember. */
export class ViState {
  /** The keys of the last change, for `.` to type again. */
  lastChange = { count: '', keys: '' };
  lastFind: { command: string; char: string } | null = null;
  searchStep = -1;
  readonly marks = new Map<string, number>();
  /** Whether the motion that just ran takes in the character under the cursor. */
  inclusive = false;
  /** A change and all that is typed until Escape are undone as one. */
  insertionIsUndoable = false;
  private change: { count: string; bytes: string[] } | null = null;

  beginChange(keyboard: Keyboard, count: string, keys: string): void {
    if (this.change) keyboard.recorders.delete(this.change.bytes);
    this.change = { count, bytes: [keys] };
    keyboard.recorders.add(this.change.bytes);
  }

  /** After each command that ends in command mode, where the cursor is always on a character. */
  settle(line: Line, keyboard: Keyboard): void {
    if (line.point === line.end && line.point > line.start) line.point = line.step(-1);
    this.insertionIsUndoable = false;
    if (!this.change) return;
    keyboard.recorders.delete(this.change.bytes);
    this.lastChange = { count: this.change.count, keys: this.change.bytes.join('') };
    this.change = null;
  }
}
