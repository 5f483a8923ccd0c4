/**
 * A subshell runs in the shell's own process for as long as nobody could tell. Every system call
 * passes this door, which makes the subshell fork before a call that would give it away.
 */

import { FileType, Open } from './constants.ts';
import type { Sys } from './sys.ts';

/** The unforked subshell on whose behalf the calls are being made. */
export interface Doorkeeper {
  /** Forks, and returns only in the child. */
  separate(): void;
  /** Comes before a change that other processes can see. It may fork. */
  beforeEffect(): void;
  /** Arranges a return to the working directory. It may fork. */
  keepDirectory(): void;
  /** Whether such a return has been arranged. */
  readonly mustReturn: boolean;
  onLeaving(step: () => void): void;
  /** Takes charge of a descriptor that has just been opened, and gives the number to use. */
  adopt(fd: number): number;
  /** The descriptors that `adopt` gave, and that are still open. */
  readonly opened: number[];
}

/** Which code the process is running for is a fact about the process, not about one shell. */
export const door: { keeper: Doorkeeper | null } = { keeper: null };

enum Gate {
  /** The answer is the same in the shell as in its child. */
  Safe,
  /** The call is safe unless its path leads to the process itself. */
  ReadsPath,
  /** The same holds, and other processes can see what the call does. */
  ChangesPath,
  /** The same holds, and the call might lock a directory that the shell must return to. */
  ChangesMode,
  /** The call is safe on a descriptor that the subshell has opened. */
  OwnDescriptor,
  /** `journalled` below records what undoes the call. */
  Journalled,
  ForksFirst,
}

/** A call that is missing here is a type error. When in doubt, it forks first. */
const gates: Record<keyof Sys, Gate> = {
  getcwd: Gate.Safe,
  embedded: Gate.Safe,
  embeddedPaths: Gate.Safe,
  credentials: Gate.Safe,
  getrlimit: Gate.Safe,
  now: Gate.Safe,
  monotonic: Gate.Safe,
  random: Gate.Safe,
  uname: Gate.Safe,
  strftime: Gate.Safe,
  strptime: Gate.Safe,
  utcOffset: Gate.Safe,
  math: Gate.Safe,
  formatFloat: Gate.Safe,
  findTabs: Gate.Safe,
  tabbedRows: Gate.Safe,
  mapBytes: Gate.Safe,
  sha256: Gate.Safe,
  wakeOptimisers: Gate.Safe,
  strerror: Gate.Safe,
  strsignal: Gate.Safe,
  copyBytes: Gate.Safe,
  systemNames: Gate.Safe,

  stat: Gate.ReadsPath,
  lstat: Gate.ReadsPath,
  mode: Gate.ReadsPath,
  access: Gate.ReadsPath,
  readdir: Gate.ReadsPath,
  realpath: Gate.ReadsPath,
  readlink: Gate.ReadsPath,
  statusAt: Gate.ReadsPath,

  mkdir: Gate.ChangesPath,
  unlink: Gate.ChangesPath,
  rename: Gate.ChangesPath,
  symlink: Gate.ChangesPath,
  link: Gate.ChangesPath,
  chmodAt: Gate.ChangesMode,
  setTimes: Gate.ChangesPath,
  removeAt: Gate.ChangesPath,

  read: Gate.OwnDescriptor,
  write: Gate.OwnDescriptor,
  readThrough: Gate.OwnDescriptor,
  lseek: Gate.OwnDescriptor,
  fsync: Gate.OwnDescriptor,
  ftruncate: Gate.OwnDescriptor,
  fchmod: Gate.OwnDescriptor,
  fstat: Gate.OwnDescriptor,
  namesIn: Gate.OwnDescriptor,

  open: Gate.Journalled,
  openDirectoryAt: Gate.Journalled,
  close: Gate.Journalled,
  chdir: Gate.Journalled,
  umask: Gate.Journalled,

  dup2: Gate.ForksFirst,
  fcntl: Gate.ForksFirst,
  pipe: Gate.ForksFirst,
  memfd: Gate.ForksFirst,
  poll: Gate.ForksFirst,
  pollOrSignal: Gate.ForksFirst,
  flock: Gate.ForksFirst,
  connect: Gate.ForksFirst,
  receive: Gate.ForksFirst,
  fchdir: Gate.ForksFirst,
  mknod: Gate.ForksFirst,
  chownAt: Gate.ForksFirst,
  copyAttributes: Gate.ForksFirst,
  peekFinishedPipe: Gate.ForksFirst,
  fork: Gate.ForksFirst,
  spawn: Gate.ForksFirst,
  spawnExit: Gate.ForksFirst,
  exec: Gate.ForksFirst,
  wait: Gate.ForksFirst,
  waitOrSignal: Gate.ForksFirst,
  exit: Gate.ForksFirst,
  kill: Gate.ForksFirst,
  sigaction: Gate.ForksFirst,
  getpid: Gate.ForksFirst,
  getppid: Gate.ForksFirst,
  getpgid: Gate.ForksFirst,
  setpgid: Gate.ForksFirst,
  dropPrivileges: Gate.ForksFirst,
  setrlimit: Gate.ForksFirst,
  times: Gate.ForksFirst,
  isatty: Gate.ForksFirst,
  ttyname: Gate.ForksFirst,
  tcgetpgrp: Gate.ForksFirst,
  tcsetpgrp: Gate.ForksFirst,
  tcgetattr: Gate.ForksFirst,
  tcsetattr: Gate.ForksFirst,
  windowSize: Gate.ForksFirst,
};

/** Matches /proc/self, /dev/fd and their like, however much of the path is left to the directory. */
const namesProcess = /(?:^|\/)(?:proc|(?:thread-)?self|fd|std(?:in|out|err))(?:\/|$)/;

/** Whether opening the path can neither block nor depend on which process opens it. */
export function isPlainPath(host: Sys, path: string): boolean {
  if (path === '/dev/null') return true;
  if (namesProcess.test(path)) return false;
  const stat = host.lstat(path);
  if (typeof stat === 'number') return !path.startsWith('/dev/');
  // A symbolic link may lead to /dev/stdout, as log files in containers often do.
  const type = stat.mode & FileType.Mask;
  return type === FileType.Regular || type === FileType.Directory;
}

function journalled(host: Sys): Partial<Sys> {
  return {
    open(path, flags, mode) {
      if (door.keeper !== null && !isPlainPath(host, path)) door.keeper.separate();
      if ((flags & (Open.Write | Open.ReadWrite | Open.Create)) !== 0) door.keeper?.beforeEffect();
      const fd = host.open(path, flags, mode);
      return fd < 0 || door.keeper === null ? fd : door.keeper.adopt(fd);
    },
    openDirectoryAt(directory, path, follow) {
      if (door.keeper !== null && namesProcess.test(path)) door.keeper.separate();
      const fd = host.openDirectoryAt(directory, path, follow);
      return fd < 0 || door.keeper === null ? fd : door.keeper.adopt(fd);
    },
    // The general guard spreads its arguments, which would slow every `echo`.
    write(fd, text, offset) {
      if (door.keeper !== null) admit(door.keeper, gates.write, [fd]);
      return host.write(fd, text, offset);
    },
    close(fd) {
      const index = door.keeper?.opened.indexOf(fd) ?? -1;
      if (index >= 0) door.keeper?.opened.splice(index, 1);
      else door.keeper?.separate();
      return host.close(fd);
    },
    chdir(path) {
      if (door.keeper !== null && namesProcess.test(path)) door.keeper.separate();
      door.keeper?.keepDirectory();
      return host.chdir(path);
    },
    umask(mask) {
      const old = host.umask(mask);
      door.keeper?.onLeaving(() => host.umask(old));
      return old;
    },
  };
}

function admit(keeper: Doorkeeper, gate: Gate, args: readonly unknown[]): void {
  if (gate === Gate.ChangesMode) {
    admit(keeper, keeper.mustReturn ? Gate.ForksFirst : Gate.ChangesPath, args);
  } else if (gate === Gate.OwnDescriptor) {
    if (!keeper.opened.some((fd) => fd === args[0])) keeper.separate();
  } else if (gate !== Gate.ReadsPath && gate !== Gate.ChangesPath) {
    keeper.separate();
  } else if (args.some((arg) => typeof arg === 'string' && namesProcess.test(arg))) {
    keeper.separate();
  } else if (gate === Gate.ChangesPath) {
    keeper.beforeEffect();
  }
}

/** There is no host where a tool or a test loads this code on plain Node. */
export function behindDoor(host: Sys | undefined): Sys {
  const gated: Record<string, unknown> = {};
  for (const [name, gate] of Object.entries(gates)) {
    const call = host?.[name as keyof Sys] as (...args: unknown[]) => unknown;
    const guarded = (...args: unknown[]): unknown => {
      if (door.keeper !== null) admit(door.keeper, gate, args);
      return call(...args);
    };
    gated[name] = gate === Gate.Safe ? call : guarded;
  }
  return { ...gated, ...(host && journalled(host)) } as Sys;
}
