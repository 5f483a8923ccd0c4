import { Errno, Poll } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { fail } from '../value/errors.ts';
import type { ShellProcess } from './shell-process.ts';

/** Writes every byte, whatever signals come and even if `fd` does not block. Gives 0 or -errno. */
export function writeAll(shell: ShellProcess, fd: number, text: string): number {
  for (let offset = 0; offset < text.length;) {
    const written = sys.write(fd, text, offset);
    if (written >= 0) offset += written;
    else if (written === -Errno.EAGAIN) sys.poll([fd], Poll.Out, -1);
    else if (written !== -Errno.EINTR) return written;
    if (shell.traps.pending[0] !== 0) shell.traps.dieIfKilled();
  }
  return 0;
}

/** A builtin's standard output. */
export function writeOutput(shell: ShellProcess, text: string): void {
  if (shell.inPlace?.absorb(text) === true) return;
  const result = writeAll(shell, 1, text);
  if (result === 0) return;
  if (result === -Errno.EPIPE) {
    shell.inPlace?.brokenPipe();
    shell.traps.dieIfKilled();
  }
  fail(`write error: ${sys.strerror(-result)}`);
}
