/** Runs a utility in the place of its program, unless that could give another result. */

import { Errno, FileType, Open } from '../os/constants.ts';
import { type Failure, type Stat, sys } from '../os/sys.ts';
import { hasType } from './files/status.ts';
import type { Host, Source } from './host.ts';
import { reason } from './io.ts';
import type { Regex } from './regex.ts';
import type { Utility } from './utility.ts';

/** Beyond this much input or output, the real program is faster. */
export const MOST_BYTES = 1 << 17;
/** No program takes less than this from a pipe at once, unless it is asked to. */
const PAGE = 4096;

class GivenUp extends Error {}
const givenUp = new GivenUp();

export interface PeekedInput {
  text: string;
  /** Null for a pipe or a device. */
  file: Stat | null;
}

/** What the shell tells an attempt. */
export interface Setting {
  readonly variables: ReadonlyMap<string, string>;
  readonly regexes: Map<string, Regex>;
  /** All of the standard input, left unread; null if it cannot be had without waiting. */
  peekInput(): PeekedInput | null;
  /** Whether the standard error is /dev/null. */
  discardsErrors(): boolean;
}

class TextSource implements Source {
  readonly fd = -1;
  taken = 0;
  handedBack = 0;

  constructor(
    readonly text: string,
    private readonly step: number,
  ) {}

  read(limit: number): string {
    const chunk = this.text.slice(this.taken, this.taken + Math.min(limit, this.step));
    this.taken += chunk.length;
    return chunk;
  }

  close(unused: number): void {
    this.handedBack += unused;
  }
}

/**
 * One try. The input is only looked at and the output is held, so nothing shows until a file
 * changes or the shell accepts the result. Until then, any doubt or message gives up.
 */
export class Attempt implements Host {
  readonly isStandIn = true;
  readonly regexes: Map<string, Regex>;
  isCommitted = false;
  status = 0;
  output = '';
  errors = '';
  /** The files that were read, none of which may be the output. */
  readonly filesRead: Stat[] = [];
  private input: TextSource | null = null;
  private inputIsFile = false;
  private bytesRead = 0;
  /** The next message is about a missing file, and nobody will read it. */
  private dropsMessage = false;

  constructor(
    private readonly setting: Setting,
    private readonly utility: Utility,
    private readonly name: string,
  ) {
    this.regexes = setting.regexes;
  }

  /** How many bytes the shell must take from the standard input, if it accepts the result. */
  get inputTaken(): number {
    return this.input?.taken ?? 0;
  }

  /** Gives false if the real program must run. */
  run(args: readonly string[]): boolean {
    try {
      this.status = this.utility.run(this.name, args, this);
      const { input } = this;
      // Programs differ in where they leave an input that they have not finished.
      if (
        input !== null &&
        (input.taken < input.text.length || (this.inputIsFile && input.handedBack > 0))
      )
        this.doubt();
      return true;
    } catch (error) {
      if (error === givenUp) return false;
      throw error;
    }
  }

  /** The shell could not write the output. */
  failToWrite(failure: Failure): void {
    this.errors += `${this.name}: write error: ${reason(failure)}\n`;
    this.status = this.utility.writeErrorStatus;
  }

  variable(name: string): string | undefined {
    return this.setting.variables.get(name);
  }

  environment(): readonly string[] {
    return this.giveUp();
  }

  standardInput(): Source {
    if (this.input !== null) this.giveUp();
    const { text, file } = this.setting.peekInput() ?? this.giveUp();
    this.count(text.length);
    this.inputIsFile = file !== null;
    if (file !== null) this.filesRead.push(file);
    this.input = new TextSource(text, PAGE);
    return this.input;
  }

  open(path: string): Source | Failure {
    if (path === '/dev/null') return new TextSource('', MOST_BYTES);
    const stat = sys.stat(path);
    this.dropsMessage = stat === -Errno.ENOENT && this.setting.discardsErrors();
    if (this.dropsMessage) return -Errno.ENOENT;
    if (typeof stat === 'number' || !hasType(stat, FileType.Regular)) return this.giveUp();
    this.count(stat.size);
    const fd = sys.open(path, Open.Read | Open.NonBlocking | Open.CloseOnExec, 0);
    if (fd < 0) this.giveUp();
    const text = sys.read(fd, stat.size + 1);
    sys.close(fd);
    // The files of /proc and /sys do not have the size that they claim.
    if (typeof text === 'number' || text.length !== stat.size) return this.giveUp();
    this.filesRead.push(stat);
    return new TextSource(text, MOST_BYTES);
  }

  write(text: string): number {
    this.output += text;
    if (this.output.length > MOST_BYTES) this.doubt();
    return 0;
  }

  writeError(text: string): void {
    if (!this.dropsMessage) {
      this.doubt();
      this.errors += text;
    }
    this.dropsMessage = false;
  }

  doubt(): void {
    if (!this.isCommitted) throw givenUp;
  }

  commit(): void {
    this.isCommitted = true;
  }

  private count(bytes: number): void {
    this.bytesRead += bytes;
    if (this.bytesRead > MOST_BYTES) this.giveUp();
  }

  /** No utility that stands in both changes files and reads. */
  private giveUp(): never {
    this.doubt();
    throw new Error('a stand-in cannot read once it has changed a file');
  }
}
