import { notAnIdentifier } from '../../../lang/text/message.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Errno } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { Attr, isName, Reference } from '../../state/cell.ts';
import { contained, fail } from '../../value/errors.ts';
import { builtin, countOperand, flag, option } from '../builtin.ts';
import defer * as inlining from './inlining.ts';
import { splitLine } from './read-fields.ts';
import {
  readLine,
  type Reply,
  type Request,
  waitForInput,
  withTerminalModes,
} from './read-input.ts';

export function descriptorOperand(shell: Shell, text: string | null): number {
  if (text === null) return 0;
  const fd = countOperand(text, 'file descriptor specification');
  return fd < 2 ** 31 && shell.fds.isOpen(fd)
    ? fd
    : fail(`${text}: invalid file descriptor: ${sys.strerror(Errno.EBADF)}`);
}

/** An indexed array that `read -a` or `mapfile` may fill. */
export function checkArrayName(shell: Shell, name: string): void {
  if (!isName(name)) fail(notAnIdentifier(name));
  const { flags } = contained(() => shell.vars.writable(shell.vars.target(name)));
  if ((flags & Attr.Assoc) !== 0) fail(`${name}: not an indexed array`);
}

export function storeFields(shell: Shell, name: string, fields: string[]): void {
  if (shell.vars.target(name).flags !== Attr.Array) checkArrayName(shell, name);
  shell.vars.setArray(name, fields);
}

function timeoutOf(shell: Shell, text: string | null): number {
  if (text === null) return Number(shell.vars.get('TMOUT')) || Infinity;
  return /^\+?\d*\.?\d*$/.test(text)
    ? Number(text) || 0
    : fail(`${text}: invalid timeout specification`);
}

function assign(
  shell: Shell,
  reply: Reply,
  names: string[],
  array: string | null,
  split: boolean,
): void {
  const { vars } = shell;
  if (array === null && names.length === 0) return vars.set('REPLY', reply.text);
  const fields = split
    ? splitLine(reply, shell.splitter(), array === null ? names.length : Infinity)
    : [reply.text];
  if (array !== null) return storeFields(shell, array, fields);
  for (let i = 0; i < names.length; i++)
    vars.setReference(names[i], i < fields.length ? fields[i] : '');
}

export const read = builtin({
  flags: {
    raw: flag('-r', 'do not treat backslashes as escapes'),
    silent: flag('-s', 'do not echo what is typed'),
    edit: flag('-e', 'use the line editor'),
    array: option('-a', 'ARRAY', 'put the fields in ARRAY'),
    delimiter: option('-d', 'DELIM', 'end at DELIM, not at a newline'),
    initial: option('-i', 'TEXT', 'start the line editor with TEXT'),
    atMost: option('-n', 'COUNT', 'end after COUNT characters'),
    exactly: option('-N', 'COUNT', 'read exactly COUNT characters'),
    prompt: option('-p', 'PROMPT', 'show PROMPT on a terminal'),
    timeout: option('-t', 'SECONDS', 'give up after SECONDS; with 0, only test for input'),
    fd: option('-u', 'FD', 'read from descriptor FD'),
  },
  operands: '[NAME...]',
  undoable: true,
  extendedByYsh: true,
  inline: (a, _words, _name, node) => inlining.read(a, node),
  inlinesWholeCommand: true,
  run({ shell, flags, operands }) {
    const fd = descriptorOperand(shell, flags.fd);
    const timeout = timeoutOf(shell, flags.timeout);
    const count = flags.exactly ?? flags.atMost;
    const request: Request = {
      fd,
      delimiter:
        flags.exactly !== null
          ? null
          : flags.delimiter === null
            ? '\n'
            : flags.delimiter[0] || '\0',
      count: count === null ? Infinity : countOperand(count),
      raw: flags.raw,
      deadline: timeout === Infinity ? timeout : sys.monotonic() + timeout * 1e6,
    };
    if (timeout === 0) return waitForInput(shell, fd, request.deadline) ? 0 : 1;
    if (operands.length > 0 && !isName(operands[0]) && Reference.parse(operands[0]) === null) {
      fail(notAnIdentifier(operands[0]));
    }

    let reply: Reply;
    const isTerminal = (flags.edit || flags.prompt !== null) && shell.fds.isTerminal(fd);
    if (isTerminal && flags.edit) {
      shell.separate();
      const line = shell.services.interactive.editLine(
        shell,
        flags.prompt ?? '',
        flags.initial ?? '',
      );
      reply = readLine(shell, { ...request, delimiter: '\n' }, line === null ? '' : `${line}\n`);
    } else {
      const byKey = count !== null || request.delimiter !== '\n';
      reply = withTerminalModes(shell, fd, flags.silent, byKey, () => {
        if (isTerminal) shell.printError(flags.prompt ?? '');
        return readLine(shell, request);
      });
    }
    contained(() => assign(shell, reply, operands, flags.array, flags.exactly === null));
    return reply.outcome;
  },
});
