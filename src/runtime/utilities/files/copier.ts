import { Access, Errno, FileType, Open, Seek, WORKING_DIRECTORY } from '../../os/constants.ts';
import { type Failure, type FileStatus, sys } from '../../os/sys.ts';
import { DescriptorSource, writeFully } from '../host.ts';
import type { Io } from '../io.ts';
import { joinPath } from '../paths.ts';
import { quote } from '../quoting.ts';
import { Draft } from './draft.ts';
import { replaceWith } from './ln.ts';
import { currentUmask } from './modes.ts';
import {
  compareModified,
  hasType,
  isDirectory,
  isSameFile,
  isSymlink,
  statusOf,
} from './status.ts';

export type Attribute = 'mode' | 'ownership' | 'timestamps' | 'links' | 'xattr';

export interface Copying {
  recursive: boolean;
  follows: 'all' | 'operands' | 'none';
  preserves: ReadonlySet<Attribute>;
  /** What to do about a target that exists. */
  existing: 'replace' | 'ask' | 'keep';
  onlyNewer: boolean;
  /** When to replace a target rather than write to it. */
  removes: 'always' | 'ifUnwritable' | 'never';
  makes: 'copies' | 'links' | 'symlinks';
  verbose: boolean;
}

const identity = ({ device, inode }: FileStatus): string => `${device} ${inode}`;

function pour(from: number, to: number): number {
  const source = new DescriptorSource(from, false);
  for (;;) {
    const chunk = source.read(1 << 16);
    if (typeof chunk === 'number') return chunk;
    const result = writeFully(to, chunk);
    if (chunk === '' || result < 0) return result;
  }
}

/** Copies files and trees, for `cp` and for `mv` between file systems. Methods give false after an error. */
export class Copier {
  /** The copy of each file that has several names. */
  private readonly copies = new Map<string, string>();
  /** The directories being read and those being filled, which must not be entered again. */
  private readonly open = new Set<string>();
  private readonly written = new Set<string>();

  constructor(
    private readonly io: Io,
    private readonly how: Copying,
  ) {}

  copy(source: string, target: string, isOperand: boolean): boolean {
    const { io, how } = this;
    const status = statusOf(
      source,
      how.follows === 'all' || (isOperand && how.follows === 'operands'),
    );
    if (typeof status === 'number') return io.error(`cannot stat ${quote(source)}`, status);
    if (isDirectory(status)) return this.copyDirectory(source, target, status);
    const hasContent = hasType(status, FileType.Regular) || (!how.recursive && !isSymlink(status));
    const old = statusOf(target, false);
    if (typeof old !== 'number') {
      const reached = hasContent ? statusOf(target, true) : old;
      if (how.existing === 'keep') return true;
      if (isSameFile(status, reached) || isSameFile(sys.stat(source), old)) {
        return (
          how.makes === 'links' ||
          io.error(`${quote(source)} and ${quote(target)} are the same file`)
        );
      }
      if (isDirectory(reached))
        return io.error(`cannot overwrite directory ${quote(target)} with non-directory`);
      if (isOperand && this.written.has(target))
        return io.error(`will not overwrite just-created ${quote(target)} with ${quote(source)}`);
      if (how.onlyNewer && typeof reached !== 'number' && compareModified(status, reached) <= 0)
        return true;
      if (how.existing === 'ask' && !io.confirm(`overwrite ${quote(target)}?`)) return true;
    }
    if (isOperand) this.written.add(target);
    if (how.verbose) io.print(`${quote(source)} -> ${quote(target)}\n`);
    const twin = this.copies.get(identity(status));
    if (twin !== undefined) return this.create(target, true, (at) => sys.link(twin, at, false));
    if (how.makes !== 'copies') {
      const link = (at: string): number =>
        how.makes === 'links' ? sys.link(source, at, !isSymlink(status)) : sys.symlink(source, at);
      return this.create(target, how.removes !== 'never', link);
    }
    const isCopied = hasContent
      ? this.copyContent(source, target, status, old)
      : this.copyNode(source, target, status);
    if (isCopied && how.preserves.has('links') && status.links > 1)
      this.copies.set(identity(status), target);
    return isCopied && this.preserve(source, target, status);
  }

  private create(target: string, mayReplace: boolean, make: (at: string) => number): boolean {
    let result = this.io.changed(make(target));
    if (result === -Errno.EEXIST && mayReplace) result = replaceWith(target, make);
    return result === 0 || this.io.error(`cannot create ${quote(target)}`, result);
  }

  private copyNode(source: string, target: string, status: FileStatus): boolean {
    const link = isSymlink(status) ? sys.readlink(source) : null;
    if (typeof link === 'number')
      return this.io.error(`cannot read symbolic link ${quote(source)}`, link);
    return this.create(target, true, (at) =>
      link === null ? sys.mknod(at, status.mode, status.rawDevice) : sys.symlink(link, at),
    );
  }

  private copyContent(
    source: string,
    target: string,
    status: FileStatus,
    old: FileStatus | Failure,
  ): boolean {
    const from = sys.open(source, Open.Read | Open.CloseOnExec, 0);
    if (from < 0) return this.io.error(`cannot open ${quote(source)} for reading`, from);
    try {
      const { removes } = this.how;
      const exists = typeof old !== 'number';
      const isRemoved =
        exists &&
        (removes === 'always' ||
          (removes === 'ifUnwritable' && sys.access(target, Access.Write) < 0));
      const mode = status.mode & (this.how.preserves.has('mode') ? 0o700 : 0o777);
      let result: number | null = null;
      if (isRemoved) result = replaceWith(target, (at) => this.write(from, at, mode, true));
      else if (exists && hasType(status, FileType.Regular) && status.size > 0)
        result = this.replaceWhole(from, target);
      result ??= this.write(from, target, mode, !exists);
      return result === 0 || this.io.error(`cannot copy to ${quote(target)}`, result);
    } finally {
      sys.close(from);
    }
  }

  /** A new file that cannot be finished is removed. */
  private write(from: number, target: string, mode: number, isNew: boolean): number {
    const flags =
      Open.Write | Open.CloseOnExec | (isNew ? Open.Create | Open.Exclusive : Open.Truncate);
    const to = this.io.changed(sys.open(target, flags, mode));
    if (to < 0) return to;
    const poured = pour(from, to);
    const closed = sys.close(to);
    if (isNew && (poured < 0 || closed < 0)) sys.unlink(target);
    return poured || closed;
  }

  /** Keeps the old text until the new one is whole. Null if the file can only be written in place. */
  private replaceWhole(from: number, target: string): number | null {
    const path = sys.realpath(target);
    const old = statusOf(target, true);
    if (typeof path === 'number' || typeof old === 'number' || !hasType(old, FileType.Regular))
      return null;
    // Other names of the file, and descriptors that a path such as /dev/stdout stands for, must see the new text.
    if (old.links !== 1 || /^\/(dev|proc)\//.test(target) || sys.access(path, Access.Write) < 0)
      return null;
    const draft = Draft.beside(path);
    if (typeof draft === 'number') return draft === -Errno.ENOSPC ? draft : null;
    try {
      if (!draft.imitate(old)) return null;
      const result = pour(from, draft.fd) || draft.publish();
      // A file that is a mount point cannot be replaced.
      if (result !== -Errno.EBUSY) return result;
      sys.lseek(from, 0, Seek.Start);
      return null;
    } finally {
      draft.discard();
    }
  }

  private copyDirectory(source: string, target: string, status: FileStatus): boolean {
    const { io, how } = this;
    if (!how.recursive) return io.error(`-r not specified; omitting directory ${quote(source)}`);
    if (this.open.has(identity(status)))
      return io.error(`cannot copy a directory, ${quote(source)}, into itself`);
    const made = io.changed(
      sys.mkdir(target, (status.mode & (how.preserves.has('mode') ? 0o1700 : 0o1777)) | 0o700),
    );
    const own = statusOf(target, false);
    if (typeof own === 'number') return io.error(`cannot create directory ${quote(target)}`, made);
    if (!isDirectory(own))
      return io.error(
        `cannot overwrite non-directory ${quote(target)} with directory ${quote(source)}`,
      );
    if (isSameFile(own, status))
      return io.error(`${quote(source)} and ${quote(target)} are the same file`);
    if (how.verbose && made === 0) io.print(`${quote(source)} -> ${quote(target)}\n`);
    const entries = sys.readdir(source);
    if (typeof entries === 'number') return io.error(`cannot access ${quote(source)}`, entries);
    const entered = [identity(status), identity(own)].filter((each) => !this.open.has(each));
    for (const each of entered) this.open.add(each);
    const results = entries.names
      .sort()
      .map((name) => this.copy(joinPath(source, name), joinPath(target, name), false));
    for (const each of entered) this.open.delete(each);
    const missing = 0o700 & ~(status.mode & ~currentUmask());
    if (made === 0 && missing !== 0)
      sys.chmodAt(WORKING_DIRECTORY, target, own.mode & 0o7777 & ~missing, true);
    return this.preserve(source, target, status) && !results.includes(false);
  }

  /** As in GNU's programs, an owner that cannot be kept is no error, but costs the set-ID bits. */
  private preserve(source: string, target: string, status: FileStatus): boolean {
    const { preserves } = this.how;
    const follow = !isSymlink(status);
    const own = (uid: number): boolean =>
      sys.chownAt(WORKING_DIRECTORY, target, uid, status.gid, follow) === 0;
    const isDisowned = preserves.has('ownership') && !own(status.uid);
    if (isDisowned) own(-1);
    if (preserves.has('xattr')) sys.copyAttributes(source, target);
    const mode = status.mode & (isDisowned ? 0o1777 : 0o7777);
    let result =
      preserves.has('mode') && follow ? sys.chmodAt(WORKING_DIRECTORY, target, mode, true) : 0;
    if (preserves.has('timestamps'))
      result ||= sys.setTimes(
        target,
        [status.atime, status.atimeNanos, status.mtime, status.mtimeNanos],
        follow,
      );
    return result === 0 || this.io.error(`preserving the attributes of ${quote(target)}`, result);
  }
}
