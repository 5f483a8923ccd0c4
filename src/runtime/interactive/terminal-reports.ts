/** OSC 7 lets a new tab open in the same directory, and OSC 133 lets a terminal find commands. */

import type { Shell } from '../interpreter/shell.ts';
import { sys } from '../os/sys.ts';
import { setting } from '../state/environment.ts';

const osc = (text: string): string => `\x1b]${text}\x07`;

const PROMPT_START = osc('133;A');
const PROMPT_END = osc('133;B');
const COMMAND_START = osc('133;C');

const percentEncoded = (path: string): string =>
  path.replace(
    /[^\w/.~-]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, '0').toUpperCase()}`,
  );

/** Each method gives the bytes to send, which are none while the reports are off. */
export class TerminalReports {
  private isInCommand = false;
  private place = { host: '', directory: '', report: '' };

  constructor(private readonly shell: Shell) {}

  commandStart(): string {
    this.isInCommand = this.isOn;
    return this.isInCommand ? COMMAND_START : '';
  }

  commandEnd(status: number): string {
    const report = this.isInCommand ? osc(`133;D;${status}`) : '';
    this.isInCommand = false;
    return report;
  }

  /** The directory is sent each time, since a command such as ssh may have reported another. */
  promptStart(): string {
    if (!this.isOn) return '';
    const host = sys.uname()[0];
    const directory = this.shell.directory.current;
    if (host !== this.place.host || directory !== this.place.directory)
      this.place = { host, directory, report: osc(`7;file://${percentEncoded(host + directory)}`) };
    return this.place.report + PROMPT_START;
  }

  promptEnd(): string {
    return this.isOn ? PROMPT_END : '';
  }

  /** These terminals would print the sequences. */
  private get isOn(): boolean {
    const { shell } = this;
    return (
      shell.options.terminal_reports && !/^(linux|eterm|vt\d)/.test(setting(shell, 'TERM') ?? '')
    );
  }
}
