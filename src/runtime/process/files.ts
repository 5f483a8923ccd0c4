import { Errno, Open } from '../os/constants.ts';
import { type Failure, sys } from '../os/sys.ts';
import { writeAll } from './output.ts';
import type { ShellProcess } from './shell-process.ts';

/** Paths that start so name a file of the embedded library. */
const embeddedPrefix = '///';

export function readToEnd(fd: number): string | Failure {
  const chunks: string[] = [];
  for (;;) {
    const chunk = sys.read(fd, 1 << 18);
    // Text that is joined is quicker to index than text that is appended.
    if (chunk === '') return chunks.join('');
    if (typeof chunk === 'string') chunks.push(chunk);
    else if (chunk !== -Errno.EINTR) return chunk;
  }
}

/** The file of the library, or of a bundle, that `path` names. */
export function readEmbedded(path: string): string | null {
  if (!path.startsWith(embeddedPrefix)) return null;
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  const text = sys.embedded((names[0] === 'bundle' ? '' : 'stdlib/') + names.join('/'));
  return typeof text === 'string' ? text : null;
}

export function readFile(path: string): string | Failure {
  const embedded = readEmbedded(path);
  if (embedded !== null) return embedded;
  const fd = sys.open(path, Open.Read | Open.CloseOnExec, 0);
  if (fd < 0) return fd;
  const text = readToEnd(fd);
  sys.close(fd);
  return text;
}

/** A file that this creates is private to its owner. */
export function withFile<T>(path: string, flags: number, use: (fd: number) => T): T | Failure {
  const fd = sys.open(path, flags | Open.CloseOnExec, 0o600);
  if (fd < 0) return fd;
  try {
    return use(fd);
  } finally {
    sys.close(fd);
  }
}

/** Makes a file that must not exist yet. Gives 0, or a negated errno. */
export function createFile(shell: ShellProcess, path: string, text: string): number {
  const flags = Open.Write | Open.Create | Open.Exclusive;
  return withFile(path, flags, (fd) => writeAll(shell, fd, text) || sys.fsync(fd));
}
