/** OSC 7 lets a new tab open in the same directory, and OSC 133 lets a terminal find commands. */

import type { Shell } from '../interpreter/shell.ts';
import { sys } from '../os/sys.ts';
import { setting } from '../state/environment.ts';

const osc = (text: string): string => `\x1b]${text}\x07`;

const percentEncoded = (path: string): string =>
  path.replace(
    /[^\w/.~-]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, '0').toUpperCase()}`,
  );

/** Each method gives the bytes to send, which are none while the reports are off. */
export class TerminalReports {
  private isInCommand = false;
  private place = { plain: '', encoded: '' };

  constructor(private readonly shell: Shell) {}

  commandStart(): string {
    this.isInCommand = this.isOn;
    return this.isInCommand ? osc('133;C') : '';
  }

  commandEnd(status: number): string {
    const report = this.isInCommand ? osc(`133;D;${status}`) : '';
    this.isInCommand = false;
    return report;
  }

  /** The directory is sent each time, since a command such as ssh may have reported another. */
  promptStart(): string {
    if (!this.isOn) return '';
    const plain = sys.uname()[0] + this.shell.directory.current;
    if (plain !== this.place.plain) this.place = { plain, encoded: percentEncoded(plain) };
    return osc(`7;file://${this.place.encoded}`) + osc('133;A');
  }

  promptEnd(): string {
    return this.isOn ? osc('133;B') : '';
  }

  /** These terminals would print the sequences. */
  private get isOn(): boolean {
    const { shell } = this;
    return (
      shell.options.terminal_reports && !/^(linux|eterm|vt\d)/.test(setting(shell, 'TERM') ?? '')
    );
  }
}
