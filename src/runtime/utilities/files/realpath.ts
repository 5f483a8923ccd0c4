import type { Failure } from '../../os/sys.ts';
import { flag, option } from '../flags.ts';
import { fatal, reason } from '../io.ts';
import { isWithin, relativePath } from '../paths.ts';
import { quoteIfNeeded } from '../quoting.ts';
import { utility } from '../utility.ts';
import { canonicalPath } from './canonical.ts';

export const realpath = utility({
  summary: 'Print paths in full, without symlinks. All but the last part must exist.',
  operands: 'FILE...',
  flags: {
    all: flag('-e --canonicalize-existing', 'all of the path must exist'),
    none: flag('-m --canonicalize-missing', 'none of it need exist'),
    logical: flag('-L --logical', 'resolve .. before symlinks'),
    physical: flag('-P --physical', 'resolve symlinks as they come, as by default'),
    keepLinks: flag('-s --strip --no-symlinks', 'leave symlinks as they are'),
    relativeTo: option('--relative-to', 'DIR', 'print the way from DIR'),
    relativeBase: option('--relative-base', 'DIR', 'print the way only to paths within DIR'),
    quiet: flag('-q --quiet', 'say nothing of failures'),
    zero: flag('-z --zero', 'end each path with NUL'),
  },
  arity: [1, Infinity],
  standsInWith: ['all'],
  run(io, args) {
    const { flags, operands } = args;
    const existence = args.last('all', 'none') ?? 'parents';
    const manner = args.last('logical', 'physical', 'keepLinks') ?? 'physical';
    const resolve = (path: string): string | Failure => {
      const first = canonicalPath(io, path, existence, manner === 'physical');
      return manner === 'logical' && typeof first === 'string'
        ? canonicalPath(io, first, existence, true)
        : first;
    };
    const directory = (path: string | null): string | null => {
      const result =
        path === null ? null : resolve(existence === 'all' && path !== '' ? `${path}/` : path);
      return typeof result === 'number'
        ? fatal(`${quoteIfNeeded(path ?? '')}: ${reason(result)}`)
        : result;
    };
    const from = directory(flags.relativeTo ?? flags.relativeBase);
    const base = directory(flags.relativeBase) ?? '/';
    for (const path of operands) {
      const result = resolve(path);
      if (typeof result === 'string') {
        const isRelative = from !== null && isWithin(base, from) && isWithin(base, result);
        io.print((isRelative ? relativePath(from, result) : result) + (flags.zero ? '\0' : '\n'));
      } else if (flags.quiet) io.failed = true;
      else io.error(quoteIfNeeded(path), result);
    }
  },
});
