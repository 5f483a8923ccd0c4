import type { Line } from './line.ts';

const CAPACITY = 32;

/** Text that was cut. Cuts in a row make one entry. */
export class KillRing {
  private readonly entries: string[] = [];
  private index = 0;
  private killing = false;
  private joining = false;

  get current(): string {
    return this.entries.at(this.index) ?? '';
  }

  /** Cuts from the cursor to `target`. */
  kill(line: Line, target: number): void {
    const [start, end] = [Math.min(line.point, target), Math.max(line.point, target)];
    if (start === end) return;
    const text = line.text.slice(start, end);
    const before = this.joining ? (this.entries.shift() ?? '') : '';
    this.add(target < line.point ? text + before : before + text);
    this.killing = true;
    line.replace(start, end, '');
  }

  add(text: string): void {
    this.entries.unshift(text);
    this.entries.splice(CAPACITY);
    this.index = 0;
  }

  rotate(): void {
    this.index = (this.index + 1) % (this.entries.length || 1);
  }

  endCommand(): void {
    this.joining = this.killing;
    this.killing = false;
  }
}
