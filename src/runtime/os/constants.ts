// Linux's numbers. Those below are the same on x86-64 and arm64.

export enum Errno {
  EPERM = 1,
  ENOENT = 2,
  ESRCH = 3,
  EINTR = 4,
  EIO = 5,
  ENOEXEC = 8,
  EBADF = 9,
  ECHILD = 10,
  EAGAIN = 11,
  ENOMEM = 12,
  EACCES = 13,
  EBUSY = 16,
  EEXIST = 17,
  EXDEV = 18,
  ENOTDIR = 20,
  EISDIR = 21,
  EINVAL = 22,
  EMFILE = 24,
  ENOSPC = 28,
  ESPIPE = 29,
  EPIPE = 32,
  ENOTEMPTY = 39,
  ELOOP = 40,
}

export enum Open {
  Read = 0,
  Write = 1,
  ReadWrite = 2,
  Create = 0o100,
  Exclusive = 0o200,
  Truncate = 0o1000,
  Append = 0o2000,
  NonBlocking = 0o4000,
  CloseOnExec = 0o2000000,
  /** O_TMPFILE; on arm64 this value is refused, and callers fall back on memory. */
  Nameless = 0o20200000,
  Path = 0o10000000,
}

/** AT_FDCWD: in place of a directory's descriptor. */
export const WORKING_DIRECTORY = -100;

/** These stand in place of the nanoseconds of a time to set. */
export enum Nanos {
  Now = 0x3fffffff,
  Unchanged = 0x3ffffffe,
}

export enum Fcntl {
  Duplicate = 0,
  GetFd = 1,
  SetFd = 2,
  GetFlags = 3,
  SetFlags = 4,
  DuplicateCloseOnExec = 1030,
  GetPipeSize = 1032,
}

export enum Seek {
  Start,
  Current,
  End,
}

export enum Access {
  Exists = 0,
  Execute = 1,
  Write = 2,
  Read = 4,
}

export enum FileType {
  Mask = 0o170000,
  Fifo = 0o010000,
  Character = 0o020000,
  Directory = 0o040000,
  Block = 0o060000,
  Regular = 0o100000,
  Symlink = 0o120000,
  Socket = 0o140000,
}

export enum EntryType {
  Unknown = 0,
  Directory = 4,
  Symlink = 10,
}

export enum Poll {
  In = 1,
  Out = 4,
}

export enum Wait {
  NoHang = 1,
  Stopped = 2,
  Continued = 8,
}

export enum Signal {
  HUP = 1,
  INT = 2,
  QUIT = 3,
  KILL = 9,
  PIPE = 13,
  TERM = 15,
  CHLD = 17,
  CONT = 18,
  STOP = 19,
  TSTP = 20,
  TTIN = 21,
  TTOU = 22,
  WINCH = 28,
  /** The C library reserves this number, so the host can use its flag: the heap is nearly full. */
  OutOfMemory = 32,
}

export enum Resource {
  FileSize = 1,
  OpenFiles = 7,
}
