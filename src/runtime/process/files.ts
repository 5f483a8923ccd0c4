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
