import { Access, Errno } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { flag } from '../flags.ts';
import type { Io } from '../io.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';
import { Copier, type Copying } from './copier.ts';
import { allAttributes } from './cp.ts';
import { temporaryNameBeside } from './draft.ts';
import { type Removal, remove } from './rm.ts';
import { compareModified, isDirectory, isSameFile, isSymlink } from './status.ts';
import { type Pair, pairUp, targetFlags } from './targets.ts';
import { operandEntry } from './tree.ts';

const faithfully: Copying = {
  recursive: true,
  follows: 'none',
  preserves: new Set(allAttributes),
  existing: 'replace',
  onlyNewer: false,
  removes: 'never',
  makes: 'copies',
  verbose: false,
};

const wholly: Removal = {
  recursive: true,
  emptyDirectories: true,
  verbose: false,
  ignoresMissing: true,
  asks: 'never',
};

/** The source and the old target both stay until the copy is whole. */
function moveAcross(io: Io, { source, target }: Pair): boolean {
  io.host.doubt();
  const temporary = temporaryNameBeside(target);
  const isCopied = new Copier(io, faithfully).copy(source, temporary, true);
  const result = isCopied ? sys.rename(temporary, target) : 0;
  if (result < 0) io.error(`cannot move ${quote(source)} to ${quote(target)}`, result);
  const isMoved = isCopied && result === 0;
  return remove(io, operandEntry(isMoved ? source : temporary, false), wholly) && isMoved;
}

function move(io: Io, pair: Pair): boolean {
  const [from, to] = [quote(pair.source), quote(pair.target)];
  const result = io.changed(sys.rename(pair.source, pair.target));
  if (result === -Errno.EXDEV && !/(^|\/)\.\.?\/*$/.test(pair.source)) return moveAcross(io, pair);
  if (result === -Errno.EINVAL)
    return io.error(`cannot move ${from} to a subdirectory of itself, ${to}`);
  if (result === -Errno.EISDIR)
    return io.error(`cannot overwrite directory ${to} with non-directory`);
  return result === 0 || io.error(`cannot move ${from} to ${to}`, result);
}

export const mv = utility({
  summary: 'Move or rename files.',
  operands: 'SOURCE... TARGET',
  flags: {
    force: flag('-f --force', 'never ask'),
    ask: flag('-i --interactive', 'ask before overwriting'),
    keep: flag('-n --no-clobber', 'never overwrite'),
    update: flag('-u --update', 'overwrite only older files'),
    ...targetFlags,
  },
  arity: [1, Infinity],
  standsInWith: ['force'],
  run(io, args) {
    const { flags, operands } = args;
    if (operands.length > 2) io.host.doubt();
    const manner = args.last('force', 'ask', 'keep');
    const moved = new Set<string>();
    const mayReplace = ({ source, target }: Pair): boolean => {
      const [stat, old] = [sys.lstat(source), sys.lstat(target)];
      if (typeof stat === 'number') return io.error(`cannot stat ${quote(source)}`, stat);
      if (typeof old === 'number') return true;
      if (manner === 'keep') return false;
      if (isSameFile(stat, old) || (isSymlink(stat) && isSameFile(sys.stat(source), old))) {
        return io.error(`${quote(source)} and ${quote(target)} are the same file`);
      }
      if (moved.has(target))
        return io.error(`will not overwrite just-created ${quote(target)} with ${quote(source)}`);
      if (flags.update && !isDirectory(stat) && compareModified(stat, old) <= 0) return false;
      const isProtected =
        manner === undefined && !isSymlink(old) && sys.access(target, Access.Write) < 0;
      if (isProtected) io.host.doubt();
      return (
        !(manner === 'ask' || (isProtected && sys.isatty(0))) ||
        io.confirm(`overwrite ${quote(target)}?`)
      );
    };
    for (const pair of pairUp(operands, flags, true)) {
      if (!mayReplace(pair) || !move(io, pair)) continue;
      moved.add(pair.target);
      if (flags.verbose) io.print(`renamed ${quote(pair.source)} -> ${quote(pair.target)}\n`);
    }
  },
});
