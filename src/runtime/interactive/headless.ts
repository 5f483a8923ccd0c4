/** `--headless`: another program is the user interface, and sends requests over a socket. */

import { Source } from '../../lang/text/source.ts';
import { runSource } from '../interpreter/evaluate.ts';
import type { Shell } from '../interpreter/shell.ts';
import { sys } from '../os/sys.ts';
import { writeAll } from '../process/output.ts';
import { statusAfterError } from '../process/reports.ts';
import { Interrupt } from '../value/errors.ts';
import { type Message, netstring, ProtocolError, receiveMessage } from './netstrings.ts';

function evaluate(shell: Shell, code: string, received: number[]): void {
  if (received.length !== 3) throw new ProtocolError('Expected 3 file descriptors');
  const { fds } = shell;
  const { mark } = fds;
  try {
    received
      .flatMap((fd) => fds.hide(fd) ?? [])
      .forEach((hidden, standard) => {
        fds.connect(hidden, standard);
        fds.discard(hidden);
      });
    runSource(shell, new Source('(headless)', code));
  } catch (error) {
    shell.status.last = statusAfterError(shell, error);
  } finally {
    fds.restore(mark);
  }
}

function answer(shell: Shell, { text, fds }: Message): string {
  const [command] = text.split(' ', 1);
  if (command === 'EVAL') {
    evaluate(shell, text.slice(command.length + 1), fds);
    return '';
  }
  for (const fd of fds) sys.close(fd);
  if (command === 'GETPID') return `${shell.setup.pid}`;
  throw new ProtocolError(`Invalid command '${command}'`);
}

export function serveRequests(shell: Shell): never {
  for (;;) {
    try {
      const message = receiveMessage(shell, 0);
      if (message === null) return shell.exit(0);
      writeAll(shell, 1, netstring(`OK ${answer(shell, message)}`));
    } catch (error) {
      if (error instanceof Interrupt) continue;
      if (!(error instanceof ProtocolError)) throw error;
      writeAll(shell, 1, netstring(`ERROR ${error.message}`));
      return shell.exit(1);
    }
  }
}
