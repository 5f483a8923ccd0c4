import { Errno, Poll } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import type { Binding, Keymap } from './keymap.ts';
import { ESC } from './keys.ts';
import type { Place } from './layout.ts';

/** The terminal has gone away, or the end-of-file key was typed on an empty line. */
export class EndOfInput extends Error {}

export class TimedOut extends Error {}

export interface Keystroke {
  keys: string;
  binding: Binding | null;
}

const PASTE_END = '\x1b[201~';

const ECHO_MILLISECONDS = 1;
const REPORT_MILLISECONDS = 300;
const cursorReport = new RegExp(`${ESC}\\[(\\d+);(\\d+)R$`);

/** Stops a macro that types its own key. */
const MAX_MACROS_IN_A_ROW = 1000;

/** Keys, from macros and from the terminal. It never reads ahead: the rest may be for a command. */
export class Keyboard {
  /** Each of these lists gets every byte that is read. */
  readonly recorders = new Set<string[]>();
  /** What `start-kbd-macro` recorded. */
  readonly macro: string[] = [];
  /** This is false once the terminal has failed to answer. */
  mayGetReports = true;
  private queued = '';
  /** What was typed while a report was awaited. */
  private early = '';
  private macrosInARow = 0;
  /** Whether a byte has been seen waiting on the terminal, so that a read will not block. */
  private isByteWaiting = false;

  constructor(
    private readonly fd: number,
    /** This handles any signals that have come, and tells whether there were some. */
    private readonly checkSignals: () => boolean,
  ) {}

  get ready(): boolean {
    return this.awaitKey(0);
  }

  /**
   * Comes between an echo and slow work, and tells whether a key has come. The kernel often passes
   * the echo on from this same processor, so it would not show until the work was done.
   */
  pause(): boolean {
    return this.awaitKey(ECHO_MILLISECONDS);
  }

  /** Reads the terminal's answer about the place of its cursor. Null if none comes. */
  cursorReport(): Place | null {
    const deadline = sys.monotonic() / 1000 + REPORT_MILLISECONDS;
    for (let left = REPORT_MILLISECONDS; left > 0; left = deadline - sys.monotonic() / 1000) {
      if (sys.poll([this.fd], Poll.In, left) !== 0) continue;
      const byte = sys.read(this.fd, 1);
      if (typeof byte !== 'string' || byte === '') break;
      this.early += byte;
      const report = cursorReport.exec(this.early);
      if (report === null) continue;
      this.early = this.early.slice(0, report.index);
      return { row: Number(report[1]) - 1, column: Number(report[2]) - 1 };
    }
    this.mayGetReports = false;
    return null;
  }

  /** Makes `keys` the next to be read. */
  play(keys: string): void {
    this.queued = ++this.macrosInARow > MAX_MACROS_IN_A_ROW ? '' : keys + this.queued;
  }

  unread(keys: string): void {
    this.queued = keys + this.queued;
    for (const recorder of this.recorders) recorder.splice(recorder.length - keys.length);
  }

  discard(): void {
    this.queued = '';
    this.early = '';
    this.isByteWaiting = false;
  }

  /** Empty on time-out. */
  byte(milliseconds = -1): string {
    const byte = this.queued === '' ? this.receive(milliseconds) : this.queued[0];
    this.queued = this.queued.slice(1);
    if (byte !== '' && this.recorders.size > 0)
      for (const recorder of this.recorders) recorder.push(byte);
    return byte;
  }

  expect(milliseconds: number): void {
    const byte = this.byte(milliseconds);
    if (byte === '') throw new TimedOut();
    this.unread(byte);
  }

  /** A whole UTF-8 character. */
  char(lead = this.byte()): string {
    const length = lead >= '\xf0' ? 4 : lead >= '\xe0' ? 3 : lead >= '\xc2' ? 2 : 1;
    let char = lead;
    while (char.length < length) {
      const byte = this.byte(100);
      if (byte < '\x80' || byte > '\xbf') {
        this.unread(byte);
        break;
      }
      char += byte;
    }
    return char;
  }

  /** The longest sequence that is bound, or else one key that is not. */
  stroke(keymap: Keymap, timeout: number, isEscapeAKey: boolean): Keystroke {
    // An Escape at the end of a macro has nothing more coming.
    const wait = this.queued === ESC ? 0 : timeout;
    const lead = this.byte();
    const isOneKey = lead < '\x80' && lead !== ESC && !keymap.continues(lead);
    if (isOneKey) return { keys: lead, binding: keymap.get(lead) };
    let keys = keymap.has(lead) ? lead : this.char(lead);
    let bound = keymap.has(keys) || (isEscapeAKey && keys === ESC) ? keys : '';
    // Shell code or a macro that is bound to the start of a sequence wants to see the rest.
    const isOurs = (): boolean => (keymap.get(bound)?.kind ?? 'command') === 'command';
    while (keymap.continues(keys) || (isOpenSequence(keys) && isOurs())) {
      const byte = this.byte(bound === '' ? -1 : wait);
      if (byte === '') break;
      keys += byte;
      if (keymap.has(keys)) bound = keys;
    }
    // A function key that nothing is bound to is dropped whole, and not typed as text.
    if (bound !== keys && keys.length > 2 && keys.startsWith(`${ESC}[`) && isOurs()) bound = keys;
    if (bound === '') bound = keys[0] >= ' ' && keys[0] < '\x7f' ? keys[0] : keys;
    this.unread(keys.slice(bound.length));
    const folded = bound.startsWith(ESC) && bound.length === 2 ? bound.toLowerCase() : bound;
    const binding = keymap.get(bound) ?? keymap.get(folded);
    return { keys: bound, binding };
  }

  /** The text of a bracketed paste whose start has been read. */
  pasted(): string {
    const bytes: string[] = [];
    while (bytes.at(-1) !== '~' || bytes.slice(-PASTE_END.length).join('') !== PASTE_END) {
      bytes.push(this.byte());
    }
    return bytes.slice(0, -PASTE_END.length).join('').replace(/\r\n?/g, '\n');
  }

  private awaitKey(milliseconds: number): boolean {
    if (this.queued !== '' || this.early !== '') return true;
    this.isByteWaiting = sys.poll([this.fd], Poll.In, milliseconds) === 0;
    return this.isByteWaiting;
  }

  private receive(milliseconds: number): string {
    this.macrosInARow = 0;
    for (;;) {
      // Ctrl-C or a trap may have taken the byte.
      const isWaiting = !this.checkSignals() && this.isByteWaiting;
      this.isByteWaiting = false;
      const { early } = this;
      if (early !== '') {
        this.early = early.slice(1);
        return early[0];
      }
      const ready = isWaiting ? 0 : sys.pollOrSignal([this.fd], Poll.In, milliseconds);
      if (ready === 1) return '';
      const byte = ready < 0 ? ready : sys.read(this.fd, 1);
      if (typeof byte === 'string' && byte !== '') return byte;
      if (byte !== -Errno.EINTR && byte !== -Errno.EAGAIN) throw new EndOfInput();
    }
  }
}

/** Whether the keys are a terminal's control sequence that lacks its last byte. */
function isOpenSequence(keys: string): boolean {
  return keys.startsWith(ESC) && /^(\[[ -?]*|O)$/.test(keys.slice(1));
}
