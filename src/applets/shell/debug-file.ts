/** `--debug-file`, which records how a shell was started, and can take its trace. */

import { quoteJ8 } from '../../lang/data/quote.ts';
import type { Shell } from '../../runtime/interpreter/shell.ts';
import { Open } from '../../runtime/os/constants.ts';
import { sys } from '../../runtime/os/sys.ts';
import { writeAll } from '../../runtime/process/output.ts';
import { fail } from '../../runtime/value/errors.ts';
import type { Invocation } from '../invocation.ts';
import { type CommandLine, longFlag } from './command-line.ts';

export function openDebugFile(shell: Shell, line: CommandLine, { argv0, args }: Invocation): void {
  const path = longFlag(line, 'debug-file') ?? '';
  const fd = sys.open(path, Open.Write | Open.Create | Open.Append | Open.CloseOnExec, 0o666);
  const file = shell.fds.hide(fd) ?? fail(`${path}: ${sys.strerror(-fd)}`, 2);
  const argv = [argv0, ...args].map(quoteJ8).join(' ');
  writeAll(shell, file.fd, `[${shell.setup.pid}] Oils started with argv ${argv}\n`);
  if (longFlag(line, 'xtrace-to-debug-file') === null) shell.fds.discard(file);
  else shell.observers.traceFile = file;
}
