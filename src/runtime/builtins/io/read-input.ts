/** Getting one line for `read`: escapes, counts, time-outs and the terminal. */

import { charLength } from '../../../lang/text/utf8.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Poll } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { keyByKey, withoutEcho } from '../../os/terminal-modes.ts';
import type { Line } from './read-fields.ts';

export interface Request {
  fd: number;
  /** With no delimiter, exactly `count` characters are read. */
  delimiter: string | null;
  count: number;
  raw: boolean;
  /** The deadline is in microseconds, on the monotonic clock. */
  deadline: number;
}

export enum Outcome {
  Complete = 0,
  Ended = 1,
  /** The status is as if SIGALRM had ended the command. */
  TimedOut = 142,
}

export interface Reply extends Line {
  outcome: Outcome;
}

/** Gives false if the deadline passes first. */
export function waitForInput(shell: Shell, fd: number, deadline: number): boolean {
  if (deadline === Infinity || shell.input.isReady(fd)) return true;
  for (;;) {
    const left = Math.max(0, Math.ceil((deadline - sys.monotonic()) / 1000));
    const ready = sys.pollOrSignal([fd], Poll.In, Math.min(left, 0x7fffffff));
    if (ready >= 0) return ready === 0;
    shell.input.heedSignals();
  }
}

/** Whether the bytes are the start of a UTF-8 character that is not yet whole. */
function isPartial(char: string): boolean {
  const lead = char.charCodeAt(0);
  const length = lead >= 0xf8 ? 1 : lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc2 ? 2 : 1;
  return char.length < length && /^.[\x80-\xbf]*$/s.test(char);
}

/** Reads from `next`, which gives one byte, or else how the input stopped. */
function assemble(request: Request, utf8: boolean, next: () => string | Outcome): Reply {
  const reply: Reply = { text: '', escaped: null, outcome: Outcome.Complete };
  let isEscaped = false;
  for (let count = 0; count < request.count;) {
    let char = next();
    if (typeof char !== 'string') return { ...reply, outcome: char };
    if (!isEscaped && char === request.delimiter) break;
    if (char === '\0') continue;
    if (char === '\\' && !request.raw && !isEscaped) {
      isEscaped = true;
      continue;
    }
    const isContinuation = isEscaped && char === '\n';
    if (isEscaped && !isContinuation) (reply.escaped ??= new Set()).add(reply.text.length);
    isEscaped = false;
    if (isContinuation) continue;
    while (utf8 && request.count !== Infinity && isPartial(char) && charLength(char, 0) === 1) {
      const more = next();
      if (typeof more !== 'string') break;
      char += more;
    }
    reply.text += char;
    count++;
  }
  return reply;
}

/** `text` is what has been read already, or what the line editor gave. */
export function readLine(shell: Shell, request: Request, text: string | null = null): Reply {
  const { fd, delimiter, deadline } = request;
  const isWhole = delimiter !== null && request.count === Infinity && deadline === Infinity;
  let buffer = text ?? (isWhole ? shell.input.through(fd, delimiter) : '');
  if (isWhole && (request.raw || !buffer.includes('\\'))) {
    const isComplete = buffer[buffer.length - 1] === delimiter;
    const line = isComplete ? buffer.slice(0, -1) : buffer;
    const outcome = isComplete ? Outcome.Complete : Outcome.Ended;
    return { text: line.includes('\0') ? line.replaceAll('\0', '') : line, escaped: null, outcome };
  }
  let at = 0;
  return assemble(request, shell.locale.utf8, () => {
    if (at === buffer.length) {
      if (!waitForInput(shell, fd, deadline)) return Outcome.TimedOut;
      buffer = text === null ? shell.input.some(fd, null, 1) : '';
      at = 0;
    }
    return at < buffer.length ? buffer[at++] : Outcome.Ended;
  });
}

/** Runs `action` with echo or line buffering turned off, if `fd` is a terminal. */
export function withTerminalModes<T>(
  shell: Shell,
  fd: number,
  silent: boolean,
  byKey: boolean,
  action: () => T,
): T {
  const original = (silent || byKey) && shell.fds.isTerminal(fd) ? sys.tcgetattr(fd) : -1;
  if (typeof original === 'number') return action();
  const shown = silent ? withoutEcho(original) : original;
  const modes = byKey ? keyByKey(shown) : shown;
  const restore = (): void => void sys.tcsetattr(fd, original);
  // A signal or a trap may end the shell in the middle.
  shell.traps.catchFatalSignals();
  shell.observers.atExit.push(restore);
  sys.tcsetattr(fd, modes);
  try {
    return action();
  } finally {
    restore();
    shell.observers.atExit.splice(shell.observers.atExit.indexOf(restore), 1);
  }
}
