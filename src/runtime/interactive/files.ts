import { Open } from '../os/constants.ts';
import type { Failure } from '../os/sys.ts';
import { sys } from '../os/sys.ts';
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

/** Stops at the first error. */
export function readRest(fd: number): string {
  let text = '';
  for (let chunk; typeof (chunk = sys.read(fd, 1 << 20)) === 'string' && chunk !== '';) {
    text += chunk;
  }
  return text;
}

export function readText(path: string): string | null {
  const text = withFile(path, Open.Read, readRest);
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
