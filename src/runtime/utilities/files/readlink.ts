import { sys } from '../../os/sys.ts';
import { flag } from '../flags.ts';
import { quoteIfNeeded } from '../quoting.ts';
import { utility } from '../utility.ts';
import { canonicalPath } from './canonical.ts';

export const readlink = utility({
  summary: 'Print where symlinks lead.',
  operands: 'FILE...',
  flags: {
    parents: flag(
      '-f --canonicalize',
      'print the whole real path; all but its last part must exist',
    ),
    all: flag('-e --canonicalize-existing', 'the same, but all of it must exist'),
    none: flag('-m --canonicalize-missing', 'the same, but none of it need exist'),
    noNewline: flag('-n --no-newline', 'omit the final newline'),
    quiet: flag('-q -s --quiet --silent', 'say nothing of failures, as by default'),
    verbose: flag('-v --verbose', 'report failures'),
    zero: flag('-z --zero', 'end each path with NUL'),
  },
  arity: [1, Infinity],
  standsInWith: ['parents', 'all'],
  run(io, args) {
    const { flags, operands } = args;
    const existence = args.last('parents', 'all', 'none');
    const ending = flags.noNewline && operands.length === 1 ? '' : flags.zero ? '\0' : '\n';
    for (const path of operands) {
      if (io.host.isStandIn && !existence) canonicalPath(io, path, 'none', true);
      const result = existence ? canonicalPath(io, path, existence, true) : sys.readlink(path);
      if (typeof result === 'string') io.print(result + ending);
      else if (args.last('quiet', 'verbose') === 'verbose') io.error(quoteIfNeeded(path), result);
      else io.failed = true;
    }
  },
});
