import type { RedirectOp } from '../../lang/syntax/commands.ts';
import { Errno, Fcntl, FileType, Open, Seek } from '../os/constants.ts';
import { isPlainPath } from '../os/door.ts';
import { sys, ungated } from '../os/sys.ts';
import { Reference } from '../state/cell.ts';
import { contained, fail, refuseNul } from '../value/errors.ts';
import { firstPrivate } from './descriptors.ts';
import defer * as documentWriters from './document-writers.ts';
import { readEmbedded } from './files.ts';
import type { ShellProcess } from './shell-process.ts';
import type { Subshell } from './subshell.ts';

/** A redirect, once its word has been expanded. */
export interface Redirection {
  readonly op: RedirectOp;
  /** A descriptor, or the variable of `{name}>`. */
  readonly fd: number | string;
  /** A path, a descriptor's number, or the text of a here-document. */
  readonly target: string;
  /** Gives the word as it was written, for a message. */
  written(): string;
  readonly purpose: Purpose;
}

export enum Purpose {
  /** The redirect is undone after a builtin, a function or a compound command. */
  Shell,
  /** The redirect lasts as long as the subshell. */
  Subshell,
  /** The redirect is for a program, whose process ends with the command. */
  Program,
}

const truncate = Open.Write | Open.Create | Open.Truncate;
const append = Open.Write | Open.Create | Open.Append;
const openFlags: Partial<Record<RedirectOp, number>> = {
  '<': Open.Read,
  '<>': Open.ReadWrite | Open.Create,
  '>>': append,
  '&>>': append,
};

/** Here-documents up to this size go through a pipe, which is sure to have the room. */
const smallDocument = 4096;

function failWith(subject: string, failure: number): never {
  return fail(`${subject}: ${sys.strerror(-failure)}`);
}

function openDocument(text: string): number {
  const ends = text.length <= smallDocument ? ungated.pipe() : null;
  const [reader, writer] = ends === null || typeof ends === 'number' ? [ungated.memfd(), -1] : ends;
  let result = Math.min(reader, 0);
  for (let offset = 0; result >= 0 && offset < text.length; offset += result) {
    result = ungated.write(writer < 0 ? reader : writer, text, offset);
  }
  if (writer >= 0) ungated.close(writer);
  else ungated.lseek(reader, 0, Seek.Start);
  if (result >= 0) return reader;
  ungated.close(reader);
  return failWith('cannot store the here-document', result);
}

function openPath(shell: ShellProcess, op: RedirectOp, path: string): number {
  if (shell.setup.restricted && op !== '<') fail(`${path}: restricted: cannot redirect output`);
  const embedded = op === '<' ? readEmbedded(path) : null;
  if (embedded !== null) return openDocument(embedded);
  const socket = path.startsWith('/dev/') ? /^\/dev\/(tcp|udp)\/([^/]+)\/(.+)$/.exec(path) : null;
  if (socket !== null) {
    const fd = sys.connect(socket[2], socket[3], socket[1] === 'udp');
    return typeof fd === 'string' ? fail(`${path}: ${fd}`) : fd;
  }
  let flags = openFlags[op] ?? truncate;
  if (shell.options.parse_proc) refuseNul(path);
  if (flags === truncate && op !== '>|' && shell.options.noclobber) {
    const mode = sys.mode(path);
    if (mode >= 0 && (mode & FileType.Mask) === FileType.Regular) {
      fail(`${path}: cannot overwrite existing file`);
    }
    flags = mode >= 0 ? Open.Write : Open.Write | Open.Create | Open.Exclusive;
  }
  for (;;) {
    const fd = ungated.open(path, flags | Open.CloseOnExec, 0o666);
    if (fd >= 0) return fd;
    if (fd !== -Errno.EINTR) return openStandardName(path, fd);
    shell.traps.dispatch();
  }
}

/** Names such as /dev/stderr work even where /dev or /proc is missing. */
function openStandardName(path: string, failure: number): number {
  const standard = ['/dev/stdin', '/dev/stdout', '/dev/stderr'].indexOf(path);
  const fd = standard >= 0 ? standard : Number(/^\/dev\/fd\/(\d+)$/.exec(path)?.[1] ?? -1);
  const copy = fd < 0 ? -1 : sys.fcntl(fd, Fcntl.Duplicate, 0);
  return copy >= 0 ? copy : failWith(path, failure);
}

/** Gives `{name}>` a new descriptor, which outlives the command. */
function allocate(shell: ShellProcess, name: string, from: number): void {
  const fd = sys.fcntl(from, Fcntl.Duplicate, firstPrivate);
  if (fd < 0) failWith(name, fd);
  if (shell.options.varredir_close) shell.fds.closeOnRestore(fd);
  try {
    contained(() => shell.vars.setReference(name, fd));
  } catch (error) {
    sys.close(fd);
    throw error;
  }
}

function descriptorIn(shell: ShellProcess, name: string): number {
  const { vars } = shell;
  const text = vars.textOf(Reference.parse(name) ?? undefined) ?? '';
  return /^\d+$/.test(text) ? Number(text) : fail(`${name}: ambiguous redirect`);
}

function copyOnto(from: number, to: number): void {
  const result = sys.dup2(from, to);
  if (result < 0) failWith(`${to}`, result);
}

function close(shell: ShellProcess, fd: number, isLasting: boolean): void {
  shell.fds.save(fd, isLasting);
  sys.close(fd);
  shell.observers.onClose?.(fd);
}

function duplicate(shell: ShellProcess, redirection: Redirection): void {
  const { op, fd, target, purpose } = redirection;
  const isLasting = purpose !== Purpose.Shell;
  if (target === '-')
    return close(shell, typeof fd === 'string' ? descriptorIn(shell, fd) : fd, isLasting);
  if (!/^\d+-?$/.test(target)) {
    if (op === '<&' || fd !== 1) fail(`${target}: ambiguous redirect`);
    return applyRedirection(shell, { ...redirection, op: '&>' });
  }
  const from = parseInt(target, 10);
  if (from === fd) return;
  if (from > 0x7fffffff || !shell.fds.isOpen(from))
    failWith(redirection.written().replace(/-$/, ''), -Errno.EBADF);
  // bash undoes a move only if it has the old descriptor to put back as well.
  const isUndone =
    isLasting || typeof fd === 'string' || !target.endsWith('-') || shell.fds.isOpen(fd);
  if (typeof fd === 'string') {
    allocate(shell, fd, from);
  } else {
    shell.fds.save(fd, isLasting);
    copyOnto(from, fd);
  }
  if (!target.endsWith('-')) return;
  if (isUndone) close(shell, from, isLasting);
  else {
    shell.fds.vacate(from);
    sys.close(from);
    shell.observers.onClose?.(from);
  }
}

function open(shell: ShellProcess, { op, target }: Redirection): number {
  if (!op.startsWith('<<')) return openPath(shell, op, target);
  const writers = shell.observers.documentWriters;
  if (writers === null || target.length <= smallDocument) return openDocument(target);
  const fd = documentWriters.startWriter(shell, target, writers);
  return fd >= 0 ? fd : failWith('cannot store the here-document', fd);
}

/** Adds the redirect to an unforked subshell's plan. Gives false if it needs real descriptors. */
function plan(shell: ShellProcess, subshell: Subshell, redirection: Redirection): boolean {
  const { op, fd, target, purpose } = redirection;
  const isLasting = purpose !== Purpose.Shell;
  const { fds } = shell;
  if (typeof fd === 'string' || fd >= firstPrivate) return false;
  if (op === '<&' || op === '>&') {
    const from = target === '-' ? null : Number(target);
    if (from !== null && !(/^\d{1,4}$/.test(target) && fds.isOpen(from))) return false;
    if (from !== fd) fds.addToPlan(fd, from, isLasting);
    return true;
  }
  if (!op.startsWith('<<') && target !== '/dev/null') {
    if (!isPlainPath(ungated, target) || (op !== '<' && !subshell.allowsEffects)) return false;
  }
  const file = fds.hide(open(shell, redirection)) ?? fail(`${target}: cannot be opened`);
  file.neverBlocks = true;
  const isFile = purpose === Purpose.Program && !op.startsWith('<<') && !target.startsWith('///');
  const flags = (openFlags[op] ?? Open.Write) & ~Open.Create;
  fds.addToPlan(fd, file, isLasting, isFile ? { path: target, flags } : null);
  if (op.startsWith('&')) fds.addToPlan(2, 1, isLasting);
  return true;
}

/** The redirect takes effect until the descriptors are restored. */
export function applyRedirection(shell: ShellProcess, redirection: Redirection): void {
  if (shell.inPlace !== null && plan(shell, shell.inPlace, redirection)) return;
  shell.separate();
  const { op, fd, purpose } = redirection;
  if (op === '<&' || op === '>&') return duplicate(shell, redirection);
  if (typeof fd === 'number') shell.fds.save(fd, purpose !== Purpose.Shell);
  const opened = open(shell, redirection);
  if (opened === fd) {
    sys.fcntl(fd, Fcntl.SetFd, 0);
  } else {
    try {
      if (typeof fd === 'string') allocate(shell, fd, opened);
      else copyOnto(opened, fd);
    } finally {
      sys.close(opened);
    }
  }
  if (op.startsWith('&')) duplicate(shell, { ...redirection, op: '>&', fd: 2, target: '1' });
  else if (typeof fd === 'number' && (op === '<' || op.startsWith('<<'))) shell.fds.noteOwnInput();
}
