import { Errno, FileType } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import type { UnforkedSubshell } from './shell-state.ts';
import { Rule, type Rules } from './subshell-rules.ts';

export function isDirectory(path: string): boolean {
  const mode = sys.mode(path);
  return mode >= 0 && (mode & FileType.Mask) === FileType.Directory;
}

export function sameFile(a: string, b: string): boolean {
  const [left, right] = [sys.stat(a), sys.stat(b)];
  if (typeof left === 'number' || typeof right === 'number') return false;
  return left.device === right.device && left.inode === right.inode;
}

/** Drops `.` and `..` from an absolute path by its spelling. Null if a `..` follows no directory. */
function normalize(path: string): string | null {
  if (!/\/(\.|\/|$)/.test(path)) return path;
  const root = /^\/\/(?!\/)/.test(path) ? '//' : '/';
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..') {
      if (!isDirectory(root + names.join('/'))) return null;
      names.pop();
    } else if (name !== '' && name !== '.') {
      names.push(name);
    }
  }
  return root + names.join('/');
}

/** The working directory as the user reached it, through symbolic links, and the `pushd` stack. */
export class Directory {
  /** The path is empty if it is unknown. */
  current = '';
  /** The stack lacks the current directory, and has the most recent one first. */
  stack: string[] = [];
  private readonly origins = new Map<string, string>();
  /** The embedded script that a bundle's own name stands for. */
  readonly embedded = new Map<string, string>();

  static readonly rules: Rules<Directory, 'origins'> = {
    origins: Rule.Journalled,
    current: Rule.Restored,
    stack: Rule.ForksFirst,
    embedded: Rule.Fixed,
  };

  /** Gives the first value of PWD, which keeps its spelling if it names this directory. */
  start(inherited: string | undefined): string {
    const trusted = inherited?.startsWith('/') === true && sameFile(inherited, '.');
    const logical = trusted ? normalize(inherited) : null;
    // A `..` that follows a symbolic link may lead elsewhere once it is dropped.
    const isRight = logical !== null && (logical === inherited || sameFile(logical, '.'));
    this.current = isRight ? logical : (this.physical() ?? '');
    return trusted ? inherited : this.current;
  }

  /** The absolute path of a script's folder, as it was when `remember` was told of the script. */
  folderOf(name: string): string {
    const file = this.embedded.get(name) ?? name;
    const folder = file.slice(0, file.lastIndexOf('/') + 1);
    if (file.startsWith('///')) return folder.slice(0, -1);
    const path = file.startsWith('/')
      ? folder
      : `${this.origins.get(file) ?? this.current}/${folder}`;
    return normalize(path) ?? path;
  }

  remember(file: string, inPlace: UnforkedSubshell | null): void {
    if (file.startsWith('/')) return;
    const old = this.origins.get(file);
    inPlace?.onLeaving(() =>
      old === undefined ? this.origins.delete(file) : this.origins.set(file, old),
    );
    this.origins.set(file, this.current);
  }

  physical(): string | null {
    const path = sys.getcwd();
    return typeof path === 'string' ? path : null;
  }

  /**
   * Gives 0, or a negated errno. Setting PWD and OLDPWD is the caller's job. Unless `isStrict`, a
   * path that leads nowhere by its spelling is tried as the kernel reads it.
   */
  change(given: string, physical: boolean, isStrict: boolean): number {
    // A YSH string may hold a NUL, and the kernel reads no further than that.
    const [path] = given.split('\0', 1);
    const base = this.current.endsWith('/') ? this.current : `${this.current}/`;
    const absolute = path.startsWith('/') ? path : base + path;
    const known = path.startsWith('/') || this.current !== '';
    const logical = physical || !known ? null : normalize(absolute);
    if (logical !== null) {
      const failure = sys.chdir(logical);
      if (failure === 0) this.current = logical;
      if (failure === 0 || (isStrict && failure === -Errno.ENOENT)) return failure;
    }
    const result = sys.chdir(path);
    if (result === 0) this.current = this.physical() ?? absolute;
    return result;
  }
}
