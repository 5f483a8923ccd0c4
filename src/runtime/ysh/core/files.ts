/** Reading the files that YSH's commands are given. */

import { usage } from '../../builtins/builtin.ts';
import { fail } from '../../value/errors.ts';
import { Errno, Open, Poll } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { readChunk } from '../streams/lines.ts';

/** A larger string would be born into the old generation, where garbage lingers. */
const CHUNK_SIZE = 1 << 16;

export function chunkReader(fd: number, name: string): (size?: number) => string {
  return (size = CHUNK_SIZE) => {
    for (;;) {
      const chunk = sys.read(fd, size);
      if (typeof chunk === 'string') return chunk;
      if (chunk === -Errno.EAGAIN) sys.poll([fd], Poll.In, -1);
      else if (chunk !== -Errno.EINTR) fail(`${name}: ${sys.strerror(-chunk)}`);
    }
  };
}

/** `use` gets a reader that gives '' at the end of the file. */
export function withFile<T>(shell: Shell, path: string, use: (read: () => string) => T): T {
  shell.separate();
  const fd = sys.open(path, Open.Read | Open.CloseOnExec, 0);
  const file = shell.fds.hide(fd) ?? fail(`${path}: ${sys.strerror(-fd)}`);
  try {
    return use(chunkReader(file.fd, path));
  } finally {
    shell.fds.discard(file);
  }
}

/** Like `withFile`, for a command that reads stdin unless it is given a file. */
export function withInput<T>(
  shell: Shell,
  [path = '-', ...others]: string[],
  use: (read: () => string, name: string) => T,
): T {
  if (others.length > 0) usage('takes at most one file');
  if (path === '-') return use(() => readChunk(shell), '(stdin)');
  return withFile(shell, path, (read) => use(read, path));
}

export function readToEnd(read: () => string): string {
  const pieces: string[] = [];
  for (let piece = read(); piece !== ''; piece = read()) pieces.push(piece);
  return pieces.join('');
}
