import { Errno } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { flag } from '../flags.ts';
import type { Io } from '../io.ts';
import { baseName, directoryName, relativePath } from '../paths.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';
import { canonicalPath } from './canonical.ts';
import { temporaryNameBeside } from './draft.ts';
import { isDirectory, isSameFile, statusOf } from './status.ts';
import { type Pair, pairUp, targetFlags } from './targets.ts';

function relativeSource(io: Io, { source, target }: Pair): string {
  const [from, to] = [directoryName(target), source].map((path) =>
    canonicalPath(io, path, 'none', true),
  );
  return typeof from === 'string' && typeof to === 'string' ? relativePath(from, to) : source;
}

/** Whether two paths name one entry of one directory. */
function isSameEntry({ source, target }: Pair): boolean {
  return (
    baseName(source) === baseName(target) &&
    isSameFile(sys.stat(directoryName(source)), sys.stat(directoryName(target)))
  );
}

/** Makes a file under another name and renames it, so that `path` never goes missing. */
export function replaceWith(path: string, create: (at: string) => number): number {
  const temporary = temporaryNameBeside(path);
  const result = create(temporary) || sys.rename(temporary, path);
  sys.unlink(temporary);
  return result;
}

export const ln = utility({
  summary: 'Make links to files.',
  operands: 'SOURCE... [TARGET]',
  flags: {
    symbolic: flag('-s --symbolic', 'make symlinks'),
    force: flag('-f --force', 'replace files that exist'),
    interactive: flag('-i --interactive', 'ask before replacing a file'),
    linkItself: flag(
      '-n --no-dereference',
      'take a TARGET that is a symlink to a directory as a file',
    ),
    relative: flag('-r --relative', 'make symlinks that hold the way from their own directory'),
    logical: flag('-L --logical', 'link to the file that a SOURCE leads to'),
    physical: flag('-P --physical', 'link to a SOURCE that is a symlink itself, as by default'),
    ...targetFlags,
  },
  arity: [1, Infinity],
  standsInWith: ['symbolic', 'force'],
  run(io, args) {
    const { flags, operands } = args;
    if (operands.length !== 2) io.host.doubt();
    if (operands.length === 1 && flags.directory === null && !flags.noDirectory) operands.push('.');
    const follow = args.last('logical', 'physical') === 'logical';
    const manner = args.last('force', 'interactive');
    for (const pair of pairUp(operands, flags, !flags.linkItself)) {
      const { target } = pair;
      const source = flags.relative && flags.symbolic ? relativeSource(io, pair) : pair.source;
      const create = (at: string): number =>
        flags.symbolic ? sys.symlink(source, at) : sys.link(source, at, follow);
      let result = io.changed(create(target));
      if (result === -Errno.EEXIST && manner !== undefined) {
        io.host.doubt();
        const old = sys.lstat(target);
        if (isDirectory(old)) io.error(`${quote(target)}: cannot overwrite directory`);
        else if (
          isSameFile(statusOf(pair.source, flags.symbolic || follow), old) &&
          isSameEntry(pair)
        ) {
          io.error(`${quote(source)} and ${quote(target)} are the same file`);
        } else if (manner === 'force' || io.confirm(`replace ${quote(target)}?`))
          result = replaceWith(target, create);
        if (result === -Errno.EEXIST) continue;
      }
      if (result < 0)
        io.error(
          `failed to create ${flags.symbolic ? 'symbolic' : 'hard'} link ${quote(target)}`,
          result,
        );
      else if (flags.verbose)
        io.print(`${quote(target)} ${flags.symbolic ? '->' : '=>'} ${quote(source)}\n`);
    }
  },
});
