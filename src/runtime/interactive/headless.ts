/** `--headless`: another program is the user interface, and sends requests over a socket. */

import { Source } from '../../lang/text/source.ts';
import { runSource } from '../interpreter/evaluate.ts';
import type { Shell } from '../interpreter/shell.ts';
import { Fcntl, Open } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { firstPrivate, type PrivateFd } from '../process/descriptors.ts';
import { writeAll } from '../process/output.ts';
import { statusAfterError } from '../process/reports.ts';
import { fail, Interrupt } from '../value/errors.ts';
import { type Message, netstring, ProtocolError, receiveMessage } from './netstrings.ts';

/** The two ends of the protocol, where no script can reach them. */
export interface Channel {
  requests: PrivateFd;
  replies: PrivateFd;
}

/**
 * Takes the socket off standard input and output. Code that runs between requests, such as a trap
 * or a start-up file, then reads nothing and prints to standard error.
 */
export function openChannel({ fds }: Shell): Channel {
  const [requests, replies] = [0, 1].map(
    (fd) =>
      fds.hide(sys.fcntl(fd, Fcntl.DuplicateCloseOnExec, firstPrivate)) ??
      fail('--headless needs a socket as standard input and output'),
  );
  const nothing = fds.hide(sys.open('/dev/null', Open.Read, 0));
  if (nothing === null) sys.close(0);
  else {
    sys.dup2(nothing.fd, 0);
    fds.discard(nothing);
  }
  if (sys.dup2(2, 1) < 0) sys.close(1);
  return { requests, replies };
}

function reply(shell: Shell, { replies }: Channel, text: string): void {
  writeAll(shell, replies.fd, netstring(text));
}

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

export function serveRequests(shell: Shell, channel: Channel): never {
  for (;;) {
    try {
      const message = receiveMessage(shell, channel.requests);
      if (message === null) return shell.exit(0);
      reply(shell, channel, `OK ${answer(shell, message)}`);
    } catch (error) {
      if (error instanceof Interrupt) continue;
      if (!(error instanceof ProtocolError)) throw error;
      reply(shell, channel, `ERROR ${error.message}`);
      return shell.exit(1);
    }
  }
}
