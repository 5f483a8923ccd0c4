import { Errno, Poll } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';

/** Positions in what `tcgetattr` gives: four sets of flags, then the control characters. */
enum Mode {
  Input = 0,
  Local = 3,
  EndOfFile = 8,
  Timeout = 9,
  Minimum = 10,
}

const ISTRIP = 0o40;
const INLCR = 0o100;
const ICRNL = 0o400;
const ICANON = 0o2;
const ECHO = 0o10;
const IEXTEN = 0o100000;

/** The device that a line is typed on. */
export class Terminal {
  /** The modes that commands run in, while they are not in force. */
  private cooked: number[] | null = null;
  private bracketsPaste = false;

  constructor(
    readonly input: number,
    private readonly output: number,
  ) {}

  get size(): { rows: number; columns: number } {
    const size = sys.windowSize(this.input);
    const [rows, columns] = typeof size === 'number' ? [0, 0] : size;
    return { rows: rows || 24, columns: columns || 80 };
  }

  get endOfFileKey(): string {
    return String.fromCharCode(this.cooked?.[Mode.EndOfFile] ?? 4);
  }

  /** Keys arrive one by one and unechoed. Ctrl-C still sends its signal, so that traps see it. */
  takeOver(bracketPaste: boolean): void {
    const modes = sys.tcgetattr(this.input);
    if (this.cooked || typeof modes === 'number') return;
    this.cooked = [...modes];
    modes[Mode.Input] &= ~(ISTRIP | INLCR | ICRNL);
    modes[Mode.Local] &= ~(ICANON | ECHO | IEXTEN);
    modes[Mode.Minimum] = 1;
    modes[Mode.Timeout] = 0;
    this.setModes(modes);
    this.bracketsPaste = bracketPaste;
    if (bracketPaste) this.write('\x1b[?2004h');
  }

  release(): void {
    if (!this.cooked) return;
    if (this.bracketsPaste) this.write('\x1b[?2004l');
    this.setModes(this.cooked);
    this.cooked = null;
  }

  /** Wraps to the next row, leaving a mark, only if the cursor was not in the first column. */
  startRow(): void {
    this.write(`\x1b[7m%\x1b[27m${' '.repeat(this.size.columns - 1)}\r\x1b[K`);
  }

  /** Errors are dropped: if the terminal is gone, the next read says so. */
  write(text: string): void {
    for (let done = 0; done < text.length;) {
      const count = sys.write(this.output, text, done);
      if (count === -Errno.EAGAIN) sys.poll([this.output], Poll.Out, -1);
      else if (count >= 0) done += count;
      else if (count !== -Errno.EINTR) return;
    }
  }

  private setModes(modes: number[]): void {
    while (sys.tcsetattr(this.input, modes) === -Errno.EINTR);
  }
}
