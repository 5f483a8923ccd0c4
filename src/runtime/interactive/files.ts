import { Open } from '../os/constants.ts';
import type { Failure } from '../os/sys.ts';
import { sys } from '../os/sys.ts';
import { readFile, readToEnd } from '../process/files.ts';
import { writeAll } from '../process/output.ts';
import type { Shell } from '../shell.ts';

const PRIVATE = 0o600;

export function withFile<T>(path: string, flags: number, use: (fd: number) => T): T | Failure {
  const fd = sys.open(path, flags | Open.CloseOnExec, PRIVATE);
  if (fd < 0) return fd;
  try {
    return use(fd);
  } finally {
    sys.close(fd);
  }
}

export function readRest(fd: number): string {
  const text = readToEnd(fd);
  return typeof text === 'string' ? text : '';
}

export function readText(path: string): string | null {
  const text = readFile(path);
  return typeof text === 'string' ? text : null;
}

/** Makes a file that only its owner can read. Gives 0, or a negated errno. */
export function createFile(shell: Shell, path: string, text: string): number {
  const flags = Open.Write | Open.Create | Open.Exclusive;
  return withFile(path, flags, (fd) => writeAll(shell, fd, text) || sys.fsync(fd));
}

export function namesIn(directory: string): string[] {
  const entries = sys.readdir(directory);
  return typeof entries === 'number' ? [] : entries.names.sort();
}
