import { lowerCase, skipChars } from '../../../lang/text/utf8.ts';
import { displayWidth } from '../../../lang/text/width.ts';
import type { Candidate, Completion } from './host.ts';
import type { Styled } from './layout.ts';
import type { Line } from './line.ts';
import type { StyledText } from './screen.ts';

const GAP = 2;
const ELLIPSIS = '\xe2\x80\xa6';
const styles = { selected: '7', directory: '1;34', note: '90' };

export function pad(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - displayWidth(text)));
}

/** Makes text safe to show, and ends it with an ellipsis if it is wider than `width`. */
export function clip(text: string, width: number): string {
  let clipped = text.slice(0, skipChars(text, 0, 2 * width + 1)).replace(/[^ -~\x80-\xff]/g, '?');
  if (displayWidth(clipped) <= width) return clipped;
  for (let chars = width; chars >= 0 && displayWidth(clipped) >= width; chars--) {
    clipped = clipped.slice(0, skipChars(clipped, 0, chars));
  }
  return width > 0 ? clipped + ELLIPSIS : '';
}

/** Adds what follows a candidate that is in the line. Before other text, no space is added. */
export function finishWord(line: Line, { text, suffix }: Candidate): void {
  const next = line.text.charAt(line.point);
  if (line.point === line.end) return line.insert(suffix);
  const closing = suffix.trimEnd();
  const isRepeated = closing === '' ? next === '/' && text.endsWith('/') : next === closing[0];
  line.replace(line.point, line.point + Number(isRepeated), closing);
}

/** The candidates under the line. Selecting one puts it in the line at once. */
export class Menu {
  private selected = -1;
  private rows = 1;
  /** The word as it was when the menu opened, and as it has been typed since. */
  private readonly opening: string;
  private typed: string;
  private candidates: Candidate[];
  private readonly labelWidth: number;
  private readonly noteWidth: number;

  constructor(
    private readonly completion: Completion,
    line: Line,
  ) {
    const widest = (key: 'label' | 'description'): number =>
      completion.candidates.reduce((most, item) => Math.max(most, displayWidth(item[key])), 0);
    this.typed = line.text.slice(completion.start, line.point);
    this.opening = this.typed;
    this.candidates = completion.candidates;
    this.labelWidth = widest('label');
    this.noteWidth = widest('description');
  }

  /** False if the command is not for the menu, which should then close. */
  respond(command: string, line: Line): boolean {
    // After more typing, Tab completes afresh, so that it extends or finishes the word.
    if (command === 'complete' && !this.isActive && this.typed !== this.opening) return false;
    const step = this.stepOf(command);
    const { candidates } = this;
    const { start } = this.completion;
    if (step !== 0) this.select(step, line);
    else if (command === 'abort') line.replace(start, line.point, this.typed);
    else if (command === 'accept-line' && this.selected >= 0) {
      finishWord(line, candidates[this.selected]);
    }
    return step !== 0;
  }

  /** Keeps the candidates that fit the word as it is now. False if the menu should close. */
  narrow(line: Line): boolean {
    const { start, candidates } = this.completion;
    const typed = line.text.slice(start, line.point);
    if (this.isActive || line.point < start || !typed.startsWith(this.opening)) return false;
    if (typed !== this.opening && /(?<!\\)[ /]$/.test(typed)) return false;
    const starting = candidates.filter(({ text }) => text.startsWith(typed));
    const part = lowerCase(typed.slice(typed.lastIndexOf('/') + 1), true);
    const containing = (): Candidate[] =>
      candidates.filter(({ label }) => lowerCase(label, true).includes(part));
    this.typed = typed;
    this.candidates = starting.length > 0 ? starting : containing();
    return this.candidates.length > 0;
  }

  /** Whether Enter or Ctrl-G would do no more than close the menu. */
  get isActive(): boolean {
    return this.selected >= 0;
  }

  select(step: number, line: Line): void {
    const { candidates } = this;
    const { start } = this.completion;
    const from = this.selected < 0 && step < 0 ? 0 : this.selected;
    this.selected = (((from + step) % candidates.length) + candidates.length) % candidates.length;
    line.replace(start, line.point, candidates[this.selected].text);
  }

  /** Candidates run down the columns, and at most half of the window is used. */
  render(size: { rows: number; columns: number }, colors: boolean): StyledText {
    const { candidates } = this;
    const width = Math.min(
      this.labelWidth + (this.noteWidth && this.noteWidth + GAP),
      size.columns - 1,
    );
    const columns = Math.max(1, Math.floor((size.columns - 1 + GAP) / (width + GAP)));
    this.rows = Math.ceil(candidates.length / columns);
    const rows = this.rows;
    const height = Math.max(1, size.rows >> 1);
    const top = Math.floor((Math.max(this.selected, 0) % rows) / height) * height;
    const bottom = Math.min(rows, top + height);
    const result: StyledText = { text: '', styles: [] };
    for (let row = top; row < bottom; row++) {
      if (row > top) result.text += '\n';
      for (let index = row; index < candidates.length; index += rows) {
        if (index > row) result.text += ' '.repeat(GAP);
        this.addItem(result, candidates[index], width, index === this.selected);
      }
    }
    if (rows > height) {
      const start = result.text.length;
      result.text += `\nrows ${top + 1} to ${bottom} of ${rows}`;
      result.styles.push({ start, end: result.text.length, style: styles.note });
    }
    const plain = (span: Styled): boolean => colors || span.style === styles.selected;
    return { text: result.text, styles: result.styles.filter(plain) };
  }

  private addItem(result: StyledText, item: Candidate, width: number, selected: boolean): void {
    const start = result.text.length;
    const label = clip(item.label, width);
    const note = item.description && ' '.repeat(GAP) + item.description;
    // One long flag must not push every description out of a narrow window.
    const fits = width >= this.labelWidth + GAP + this.noteWidth;
    const labelRoom = fits ? this.labelWidth : Math.min(this.labelWidth, width >> 1);
    const whole = note ? pad(label, labelRoom) + note : label;
    result.text += pad(clip(whole, width), width);
    const [middle, end] = [start + label.length, result.text.length];
    if (label.endsWith('/')) result.styles.push({ start, end: middle, style: styles.directory });
    if (note) result.styles.push({ start: middle, end, style: styles.note });
    if (selected) result.styles.push({ start, end, style: styles.selected });
  }

  private stepOf(command: string): number {
    if (command === 'complete' || command === 'menu-complete') return 1;
    if (command === 'menu-complete-backward') return -1;
    const arrows = new Map([
      ['up-line-or-search', -1],
      ['previous-history', -1],
      ['down-line-or-search', 1],
      ['next-history', 1],
      ['backward-char', -this.rows],
      ['forward-char', this.rows],
    ]);
    return this.isActive ? (arrows.get(command) ?? 0) : 0;
  }
}
