import { Errno } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import type { Shell } from '../interpreter/shell.ts';
import type { PrivateFd } from '../process/descriptors.ts';

export class ProtocolError extends Error {}

export interface Message {
  text: string;
  /** The descriptors that came with it. */
  fds: number[];
}

const MAX_LENGTH_DIGITS = 9;

export function netstring(text: string): string {
  return `${text.length}:${text},`;
}

/** Reads one `LENGTH:TEXT,` from a Unix socket; null if the peer has closed it. */
export function receiveMessage(shell: Shell, socket: PrivateFd): Message | null {
  const fds: number[] = [];
  const receive = (count: number): string => {
    let text = '';
    while (text.length < count) {
      const result = sys.receive(socket.fd, count - text.length);
      if (result === -Errno.EINTR) shell.traps.dispatch();
      else if (typeof result === 'number') throw new ProtocolError(sys.strerror(-result));
      else if (result[0] === '') break;
      else {
        text += result[0];
        fds.push(...result[1]);
      }
    }
    return text;
  };
  let digits = '';
  let byte = receive(1);
  if (byte === '') return null;
  for (; /\d/.test(byte) && digits.length < MAX_LENGTH_DIGITS; byte = receive(1)) digits += byte;
  if (digits === '') throw new ProtocolError('Expected netstring length');
  if (byte !== ':') throw new ProtocolError('Expected : after netstring length');
  const text = receive(Number(digits));
  if (receive(1) !== ',') throw new ProtocolError('Expected , after the message');
  return { text, fds };
}
