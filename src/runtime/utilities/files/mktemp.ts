import { Errno, Open } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { flag, option, optional } from '../flags.ts';
import { fatal } from '../io.ts';
import { joinPath } from '../paths.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';
import { randomLetters } from './draft.ts';

function createFile(path: string): number {
  const fd = sys.open(path, Open.Write | Open.Create | Open.Exclusive | Open.CloseOnExec, 0o600);
  return fd < 0 ? fd : sys.close(fd);
}

function checkFree(path: string): number {
  const stat = sys.lstat(path);
  return typeof stat !== 'number' ? -Errno.EEXIST : stat === -Errno.ENOENT ? 0 : stat;
}

export const mktemp = utility({
  summary: 'Make a file with a new name, and print the name. The last Xs of TEMPLATE are replaced.',
  operands: '[TEMPLATE]',
  flags: {
    directory: flag('-d --directory', 'make a directory'),
    dryRun: flag('-u --dry-run', 'only print a name'),
    quiet: flag('-q --quiet', 'say nothing of a failure'),
    parent: option('-p', 'DIR', 'make it in DIR'),
    temporary: optional('--tmpdir', 'DIR', 'make it in DIR, or else $TMPDIR, or else /tmp'),
    preferVariable: flag('-t', 'make it in $TMPDIR, or else the DIR of -p, or else /tmp'),
    suffix: option('--suffix', 'TEXT', 'end the name with TEXT'),
  },
  arity: [0, 1],
  standsInWith: ['directory', 'quiet', 'parent', 'preferVariable'],
  run(io, { flags, operands }) {
    const template = operands.at(0) ?? 'tmp.XXXXXXXXXX';
    const end = template.lastIndexOf('X') + 1;
    let start = end;
    while (start > 0 && template[start - 1] === 'X') start--;
    const suffix = flags.suffix ?? template.slice(end);
    if (end - start < 3) fatal(`too few X's in template ${quote(template)}`);
    if (flags.suffix !== null && end < template.length)
      fatal(`with --suffix, template ${quote(template)} must end in X`);
    if ((flags.preferVariable ? template + suffix : suffix).includes('/'))
      fatal(`invalid template ${quote(template)}: it contains a directory separator`);
    const [given, variable] = [flags.parent ?? flags.temporary, io.host.variable('TMPDIR')];
    let prefix = template.slice(0, start);
    if (given !== null || flags.preferVariable || operands.length === 0) {
      if (prefix.startsWith('/'))
        fatal(`invalid template ${quote(template)}: with a directory, it may not be absolute`);
      const parent = (flags.preferVariable ? variable || given : given || variable) || '/tmp';
      if (parent.endsWith('//')) io.host.doubt();
      prefix = joinPath(parent, prefix);
    }
    for (let tries = 1; ; tries++) {
      const path = prefix + randomLetters(end - start) + suffix;
      const result = flags.dryRun
        ? checkFree(path)
        : io.changed(flags.directory ? sys.mkdir(path, 0o700) : createFile(path));
      if (result === 0) return io.print(`${path}\n`);
      if (result === -Errno.EEXIST && tries < 10_000) continue;
      io.failed = true;
      const pattern = quote(prefix + template.slice(start, end) + suffix);
      if (!flags.quiet)
        io.error(
          `failed to create ${flags.directory ? 'directory' : 'file'} via template ${pattern}`,
          result,
        );
      return;
    }
  },
});
