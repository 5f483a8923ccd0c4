/** Holds text until it can be passed on, in a nameless file once there is much of it. */

import { fail } from '../../value/errors.ts';
import { Open, Seek } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import type { PrivateFd } from '../../process/descriptors.ts';
import { writeAll } from '../../process/output.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { setting } from '../../state/environment.ts';

const MOST_IN_MEMORY = 4 << 20;
const CHUNK_SIZE = 1 << 16;

export function scratchFile(shell: Shell): PrivateFd {
  const folder = setting(shell, 'TMPDIR') || '/tmp';
  const onDisk = sys.open(folder, Open.Nameless | Open.ReadWrite | Open.CloseOnExec, 0o600);
  return shell.fds.hide(onDisk >= 0 ? onDisk : sys.memfd()) ?? fail('cannot make a temporary file');
}

export function append(shell: Shell, file: PrivateFd, text: string): void {
  const result = writeAll(shell, file.fd, text);
  if (result < 0) fail(`cannot write a temporary file: ${sys.strerror(-result)}`);
}

/** Gives a reader of the file from its start, which gives '' at the end. */
export function rewind(file: PrivateFd): () => string {
  sys.lseek(file.fd, 0, Seek.Start);
  return () => {
    const chunk = sys.read(file.fd, CHUNK_SIZE);
    return typeof chunk === 'string' ? chunk : fail(`cannot read back: ${sys.strerror(-chunk)}`);
  };
}

export class Spool {
  private readonly pieces: string[] = [];
  private size = 0;
  private file: PrivateFd | null = null;

  constructor(
    private readonly shell: Shell,
    private readonly mostInMemory = MOST_IN_MEMORY,
  ) {}

  add(text: string): void {
    this.size += text.length;
    if (this.size <= this.mostInMemory) {
      this.pieces.push(text);
      return;
    }
    this.file ??= scratchFile(this.shell);
    append(this.shell, this.file, text);
  }

  /** Gives a reader of all that was added. */
  replay(): () => string {
    const fromFile = this.file && rewind(this.file);
    let next = 0;
    return () => (next < this.pieces.length ? this.pieces[next++] : (fromFile?.() ?? ''));
  }

  close(): void {
    if (this.file !== null) this.shell.fds.discard(this.file);
  }
}
