import { Errno } from '../../os/constants.ts';
import { type Failure, sys } from '../../os/sys.ts';
import type { Io } from '../io.ts';
import { directoryName, joinPath } from '../paths.ts';
import { isDirectory } from './status.ts';

/** Which parts of a path must exist. */
export type Existence = 'all' | 'parents' | 'none';

const MOST_LINKS = 256;

/** The absolute path without `.` and `..`, and, with `follow`, without symlinks. */
export function canonicalPath(
  io: Io,
  path: string,
  existence: Existence,
  follow: boolean,
): string | Failure {
  let resolved = path.startsWith('/') ? '/' : sys.getcwd();
  if (path === '') return -Errno.ENOENT;
  if (typeof resolved === 'number') return resolved;
  const waiting = path.split('/').reverse();
  for (let links = 0, name = waiting.pop(); name !== undefined; name = waiting.pop()) {
    if (name === '..') resolved = directoryName(resolved);
    if (name === '' || name === '.' || name === '..') continue;
    const next = joinPath(resolved, name);
    // What lies there depends on which process asks.
    if (next === '/proc') io.host.doubt();
    const target = follow ? sys.readlink(next) : -Errno.EINVAL;
    if (typeof target === 'string' && ++links <= MOST_LINKS) {
      if (links > 20) io.host.doubt();
      if (target.startsWith('/')) resolved = '/';
      waiting.push(...target.split('/').reverse());
      continue;
    }
    resolved = next;
    if (existence === 'none') continue;
    const stat = typeof target === 'string' ? -Errno.ELOOP : sys.stat(next);
    const isLast = waiting.every((rest) => rest === '');
    const mayBeMissing =
      existence === 'parents' && (isLast || (!follow && waiting.at(-1) !== '..'));
    if (typeof stat === 'number' && !(stat === -Errno.ENOENT && mayBeMissing)) return stat;
    if (typeof stat !== 'number' && waiting.length > 0 && !isDirectory(stat)) return -Errno.ENOTDIR;
  }
  return resolved;
}
