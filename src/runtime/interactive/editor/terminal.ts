import { Errno, Poll } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { forEditing, Special } from '../../os/terminal-modes.ts';

/** The characters that `stty` sets, each with its usual key and its editing command. */
const specialKeys = [
  { special: Special.Erase, usual: '\x7f', command: 'backward-delete-char' },
  { special: Special.Kill, usual: '\x15', command: 'unix-line-discard' },
  { special: Special.EraseWord, usual: '\x17', command: 'unix-word-rubout' },
  { special: Special.Literal, usual: '\x16', command: 'quoted-insert' },
];

/** Gives the editing command of each special character that is not on its usual key. */
function movedKeys(modes: string): Map<string, string> {
  const commands = new Map<string, string>();
  for (const { special, usual, command } of specialKeys) {
    const key = modes[special];
    if (key !== usual && key !== '\0' && !commands.has(key)) commands.set(key, command);
  }
  return commands;
}

/** The device that a line is typed on. */
export class Terminal {
  /** The modes that commands run in, while they are not in force. */
  private cooked: string | null = null;
  /** What follows from the modes that commands last ran in, which seldom change. */
  private derived = { from: '', editing: '', commands: new Map<string, string>() };
  private bracketsPaste = false;
  /** This goes out with the next write. */
  private held = '';
  /** Whether output goes to standard error even if that is not the terminal. */
  isOutputRedirectable: () => boolean = () => false;

  constructor(readonly input: number) {}

  get size(): { rows: number; columns: number } {
    const size = sys.windowSize(this.input);
    const isKnown = typeof size !== 'number';
    return { rows: (isKnown && size[0]) || 24, columns: (isKnown && size[1]) || 80 };
  }

  get endOfFileKey(): string {
    return this.cooked?.[Special.EndOfFile] ?? '\x04';
  }

  /** The command of a key that `stty` has given a special meaning in place of the usual key. */
  commandOf(keys: string): string | undefined {
    return this.derived.commands.get(keys);
  }

  /** Whether keys are waiting. The kernel hides an unfinished line, so this changes the modes. */
  hasTypedText(): boolean {
    this.stopEcho();
    return sys.poll([this.input], Poll.In, 0) === 0;
  }

  takeOver(bracketPaste: boolean): void {
    this.stopEcho();
    if (bracketPaste && !this.bracketsPaste) this.hold('\x1b[?2004h');
    this.bracketsPaste ||= bracketPaste;
  }

  private stopEcho(): void {
    if (this.cooked) return;
    const modes = sys.tcgetattr(this.input);
    if (typeof modes === 'number') return;
    this.cooked = modes;
    if (modes !== this.derived.from)
      this.derived = { from: modes, editing: forEditing(modes), commands: movedKeys(modes) };
    this.setModes(this.derived.editing);
  }

  release(): void {
    if (this.bracketsPaste) this.hold('\x1b[?2004l');
    this.flush();
    this.bracketsPaste = false;
    if (this.cooked) this.setModes(this.cooked);
    this.cooked = null;
  }

  /** This text wraps to the next row, leaving a mark, only if the cursor was not in the first column. */
  get freshRow(): string {
    return `\x1b[7m%\x1b[27m\x1b[${Math.max(this.size.columns - 3, 1)}C  \r\x1b[K`;
  }

  /** Each write wakes the terminal, so text that more will follow at once should wait for it. */
  hold(text: string): void {
    this.held += text;
  }

  write(text: string): void {
    this.hold(text);
    this.flush();
  }

  /** Errors are dropped: if the terminal is gone, the next read says so. */
  flush(): void {
    const text = this.held;
    if (text === '') return;
    this.held = '';
    // When standard error has been sent elsewhere, the input is the way to the screen.
    const output = sys.isatty(2) || this.isOutputRedirectable() ? 2 : this.input;
    for (let done = 0; done < text.length;) {
      const count = sys.write(output, text, done);
      if (count === -Errno.EAGAIN) sys.poll([output], Poll.Out, -1);
      else if (count >= 0) done += count;
      else if (count !== -Errno.EINTR) return;
    }
  }

  private setModes(modes: string): void {
    while (sys.tcsetattr(this.input, modes) === -Errno.EINTR);
  }
}
