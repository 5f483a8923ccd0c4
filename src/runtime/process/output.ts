import { Errno, Poll } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { failMildly } from '../value/errors.ts';
import type { ShellProcess } from './shell-process.ts';
import { writeUnforked } from './unforked-io.ts';

/** Writes every byte, whatever signals come and even if `fd` does not block. Gives 0 or -errno. */
export function writeAll(
  shell: ShellProcess,
  fd: number,
  text: string,
  runsTraps: boolean = false,
): number {
  const { inPlace, traps } = shell;
  let offset = inPlace === null ? 0 : writeUnforked(shell, inPlace, fd, text);
  while (offset < text.length) {
    const written = sys.write(fd, text, offset);
    if (written >= 0) offset += written;
    else if (written === -Errno.EAGAIN) sys.poll([fd], Poll.Out, -1);
    else if (written !== -Errno.EINTR) return written;
    if (traps.pending[0] === 0) continue;
    // A write that was cut short would now block again, perhaps for ever.
    if (runsTraps && offset < text.length) traps.dispatch();
    else traps.dieIfKilled();
  }
  return 0;
}

/** Writes output whose loss bash does not report, so that `command -v name >&-` can succeed. */
export function writeUnchecked(shell: ShellProcess, text: string): void {
  if (writeAll(shell, 1, text, true) === -Errno.EPIPE) shell.traps.dieIfKilled();
}

/** Writes a builtin's standard output. */
export function writeOutput(shell: ShellProcess, text: string): void {
  const result = writeAll(shell, 1, text, true);
  if (result === 0) return;
  if (result === -Errno.EPIPE) shell.traps.dieIfKilled();
  failMildly(`write error: ${sys.strerror(-result)}`);
}
