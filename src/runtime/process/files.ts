import { Errno, Open } from '../os/constants.ts';
import { sys, type Failure } from '../os/sys.ts';

/** Paths that start so name a file of the embedded library. */
const embeddedPrefix = '///';

export function readToEnd(fd: number): string | Failure {
  let text = '';
  for (;;) {
    const chunk = sys.read(fd, 1 << 20);
    if (chunk === '') return text;
    if (typeof chunk === 'string') text += chunk;
    else if (chunk !== -Errno.EINTR) return chunk;
  }
}

export function readFile(path: string): string | Failure {
  if (path.startsWith(embeddedPrefix)) {
    const text = sys.embedded(`stdlib/${path.slice(embeddedPrefix.length)}`);
    if (typeof text === 'string') return text;
  }
  const fd = sys.open(path, Open.Read | Open.CloseOnExec, 0);
  if (fd < 0) return fd;
  const text = readToEnd(fd);
  sys.close(fd);
  return text;
}
