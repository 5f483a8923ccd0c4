/**
 * The shell's only door to the system, implemented in native/.
 *
 * Strings hold one byte per code unit. A failed call returns the negated errno. No call restarts
 * itself: a caught signal makes a blocking call return -EINTR, so that traps can run.
 */

import { behindDoor } from './door.ts';

export type Failure = number;

export interface Stat {
  mode: number;
  size: number;
  uid: number;
  gid: number;
  device: number;
  /** A string, since inode numbers use all 64 bits. */
  inode: string;
  /** This is in seconds since the epoch. The nanoseconds are apart, since a double cannot hold both. */
  mtime: number;
  mtimeNanos: number;
  atime: number;
  atimeNanos: number;
}

/** All that the kernel tells about a file. */
export interface FileStatus extends Stat {
  ctime: number;
  ctimeNanos: number;
  links: number;
  /** Each block is 512 bytes. */
  blocks: number;
  /** The device that a special file stands for. */
  rawDevice: number;
}

export interface DirEntries {
  /** The names are in no order, and lack `.` and `..`. */
  names: string[];
  /** The d_type of each name. */
  types: number[];
}

/** What a child does between vfork and exec. */
export interface SpawnPlan {
  /** These are pairs of `from, to` for dup2. A `from` of -1 closes `to`, and -2 is the next file. */
  dups: readonly number[];
  /** The files to open for `dups`, and the flags for each. */
  files: readonly string[];
  fileFlags: readonly number[];
  /** The descriptor of a directory to change to, or -1. */
  directory: number;
  /** The process group to join: 0 for a new one, -1 to stay. */
  group: number;
  /** A terminal to hand to that group, or -1. */
  terminal: number;
  /** Signals to ignore. Caught signals always return to their default. */
  ignored: readonly number[];
  /** Signals that the shell ignores for its own sake, to be reset. */
  defaults: readonly number[];
  /** These are triples of `resource, soft, hard`, in which Infinity is no limit. */
  limits: readonly number[];
}

export enum Disposition {
  Default,
  Ignore,
  /** Sets the signal's entry in `pending`, and entry 0. */
  Catch,
  /** Changes nothing; only reports. */
  Query,
}

export interface Sys {
  // Descriptors
  open(path: string, flags: number, mode: number): number;
  close(fd: number): number;
  /** Gives up to `limit` bytes, and at most 1 MB. The text is empty at the end of the file. */
  read(fd: number, limit: number): string | Failure;
  /** One write of `bytes` from `offset` on; returns the count written. */
  write(fd: number, bytes: string, offset: number): number;
  /** Reads byte by byte, through `delimiter` and never past it; less on a signal, or after 64 KB. */
  readThrough(fd: number, delimiter: number): string | Failure;
  lseek(fd: number, offset: number, whence: number): number;
  dup2(from: number, to: number): number;
  fcntl(fd: number, command: number, argument: number): number;
  /** Both ends are close-on-exec. */
  pipe(): [reader: number, writer: number] | Failure;
  /** Opens a close-on-exec file with no name, in memory if the kernel allows. */
  memfd(): number;
  /** The index of the first ready descriptor, or `fds.length` on time-out. -1 waits for ever. */
  poll(fds: readonly number[], events: number, milliseconds: number): number;
  /** This is like `poll`, but gives -EINTR if a signal is pending, even one that came just before. */
  pollOrSignal(fds: readonly number[], events: number, milliseconds: number): number;
  flock(fd: number, operation: number): number;
  fsync(fd: number): number;
  ftruncate(fd: number, size: number): number;
  fchmod(fd: number, mode: number): number;
  /** A connected TCP or UDP socket, or the reason that there is none. */
  connect(host: string, port: string, datagram: boolean): number | string;
  /** Reads a Unix socket, and also gives the descriptors that came with the bytes. */
  receive(fd: number, limit: number): [bytes: string, fds: number[]] | Failure;

  // Files
  stat(path: string): Stat | Failure;
  lstat(path: string): Stat | Failure;
  fstat(fd: number): Stat | Failure;
  /** Gives just the mode from `stat`, which is all that most callers want. */
  mode(path: string): number;
  /** Checks the access of the effective user and group. */
  access(path: string, mode: number): number;
  readdir(path: string): DirEntries | Failure;
  realpath(path: string): string | Failure;
  chdir(path: string): number;
  fchdir(fd: number): number;
  getcwd(): string | Failure;
  umask(mask: number): number;
  mkdir(path: string, mode: number): number;
  unlink(path: string): number;
  rename(from: string, to: string): number;
  /** A file linked into the executable, such as `stdlib/ysh/math.ysh`. */
  embedded(path: string): string | Failure;
  embeddedPaths(): string[];

  // Trees of files. A `directory` is a descriptor or WORKING_DIRECTORY; `follow` is about a final symlink.
  statusAt(directory: number, path: string, follow: boolean): FileStatus | Failure;
  openDirectoryAt(directory: number, path: string, follow: boolean): number;
  /** The names are in no order, and lack `.` and `..`. */
  namesIn(directory: number): string[] | Failure;
  readlink(path: string): string | Failure;
  removeAt(directory: number, path: string, isDirectory: boolean): number;
  link(existing: string, path: string, follow: boolean): number;
  symlink(target: string, path: string): number;
  mknod(path: string, mode: number, rawDevice: number): number;
  chmodAt(directory: number, path: string, mode: number, follow: boolean): number;
  /** An id of -1 stays as it is. */
  chownAt(directory: number, path: string, uid: number, gid: number, follow: boolean): number;
  /** `times` has the seconds and nanoseconds of access, and then of modification. See `Nanos`. */
  setTimes(path: string, times: readonly number[], follow: boolean): number;
  /** Copies extended attributes, which include access control lists. */
  copyAttributes(from: string, to: string): number;
  /** What a pipe holds, left unread, if its last writer closes it in time; otherwise -EAGAIN. */
  peekFinishedPipe(fd: number, milliseconds: number): string | Failure;
  systemNames(): [system: string, host: string, release: string, version: string, machine: string];
  /** Puts the bytes of the text at the start of `into`. */
  copyBytes(text: string, into: Uint8Array): void;

  // Processes
  /** The child starts with no signal pending. */
  fork(): number;
  spawn(path: string, argv: readonly string[], env: readonly string[], plan: SpawnPlan): number;
  /** Starts a child that only exits. */
  spawnExit(status: number): number;
  /** Returns only on failure. */
  exec(path: string, argv: readonly string[], env: readonly string[], plan: SpawnPlan): Failure;
  wait(pid: number, options: number): [pid: number, rawStatus: number] | Failure;
  /** This is like `wait`, but gives -EINTR if a signal is pending, even one that came just before. */
  waitOrSignal(pid: number, options: number): [pid: number, rawStatus: number] | Failure;
  exit(status: number): never;
  kill(pid: number, signal: number): number;
  /** Returns the previous disposition. */
  sigaction(signal: number, disposition: Disposition): number;
  getpid(): number;
  getppid(): number;
  getpgid(pid: number): number;
  setpgid(pid: number, group: number): number;
  credentials(): [uid: number, euid: number, gid: number, egid: number, ...groups: number[]];
  /** Makes the effective user and group the real ones. */
  dropPrivileges(): number;
  /** Infinity is no limit. */
  getrlimit(resource: number): [soft: number, hard: number] | Failure;
  setrlimit(resource: number, soft: number, hard: number): number;
  /** Microseconds of CPU. */
  times(): [user: number, system: number, childUser: number, childSystem: number];

  // Terminals
  isatty(fd: number): boolean;
  ttyname(fd: number): string | Failure;
  tcgetpgrp(fd: number): number;
  /** Never stops the caller with SIGTTOU. */
  tcsetpgrp(fd: number, group: number): number;
  /** terminal-modes.ts reads and changes what this gives. */
  tcgetattr(fd: number): string | Failure;
  tcsetattr(fd: number, modes: string): number;
  windowSize(fd: number): [rows: number, columns: number] | Failure;

  // Rows of tables
  /**
   * Fills `offsets` with the place of each tab, and then the length of the line. It gives true if the
   * line starts with a tab, has just enough of them, and has no space at either end of a cell.
   */
  findTabs(line: string, offsets: Int32Array): boolean;
  /** Puts a tab before each whole line, and in place of each separator. */
  tabbedRows(lines: string, separator: number): string;

  // The rest
  /** Microseconds since the epoch. */
  now(): number;
  /** Microseconds on a clock that never goes back. */
  monotonic(): number;
  /** 32 bits from the kernel. */
  random(): number;
  uname(): [hostname: string, machine: string];
  /** `zone` is the value of TZ, or null for the system's. */
  strftime(format: string, seconds: number, zone: string | null): string;
  /** The count of bytes read, the year, and `struct tm` from `tm_mon` to `tm_yday`, largest unit first. */
  strptime(text: string, format: string): number[] | Failure;
  /** Gives the seconds by which the zone's clocks are ahead of UTC at that time. */
  utcOffset(seconds: number, zone: string | null): number;
  /** A function of C's math.h, which ignores the arguments that it does not take. */
  math(name: string, x: number, y: number, z: number): number;
  /** C's `%e %f %g %a` on a long double, with the count of bytes of `text` that were a number. */
  formatFloat(format: string, text: string): [formatted: string, consumed: number];
  /** Replaces each byte by its entry among the 256 of `table`, or drops it if that is negative. */
  mapBytes(text: string, table: Int16Array): string;
  /** Gives the digest in hexadecimal. */
  sha256(bytes: string): string;
  /** Tells the engine that the script has hot code, so that optimising will pay. */
  wakeOptimisers(): void;
  strerror(errno: number): string;
  strsignal(signal: number): string;
}

/**
 * The calls as the host defines them, before any module runs. Only the code that implements
 * unforked subshells may go round the door in this way.
 */
export const ungated: Sys = (globalThis as typeof globalThis & { nativeSys: Sys }).nativeSys;

export const sys: Sys = behindDoor(ungated);
