import { Errno, Open, WORKING_DIRECTORY } from '../../os/constants.ts';
import { type Failure, type Stat, sys } from '../../os/sys.ts';
import { directoryName, joinPath } from '../paths.ts';

const alphabet = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

export function randomLetters(count: number): string {
  let letters = '';
  while (letters.length < count) letters += alphabet[sys.random() % alphabet.length];
  return letters;
}

/** A name that is almost surely free, in the directory of `path`. */
export function temporaryNameBeside(path: string): string {
  return joinPath(directoryName(path), `.unfinished-${randomLetters(12)}`);
}

/** The next text of a file, which takes the file's name only once it is complete. */
export class Draft {
  private isOpen = true;

  private constructor(
    readonly fd: number,
    readonly temporaryPath: string,
    private readonly path: string,
  ) {}

  static beside(path: string): Draft | Failure {
    const temporaryPath = temporaryNameBeside(path);
    const fd = sys.open(
      temporaryPath,
      Open.Write | Open.Create | Open.Exclusive | Open.CloseOnExec,
      0o600,
    );
    return fd < 0 ? fd : new Draft(fd, temporaryPath, path);
  }

  /** Takes on the owner, mode and attributes of the file that it replaces. Gives false if some were refused. */
  imitate({ uid, gid, mode }: Stat): boolean {
    const { temporaryPath } = this;
    const isOwned = sys.chownAt(WORKING_DIRECTORY, temporaryPath, uid, gid, false) === 0;
    if (!isOwned) sys.chownAt(WORKING_DIRECTORY, temporaryPath, -1, gid, false);
    const hasAttributes = sys.copyAttributes(this.path, temporaryPath) === 0;
    return sys.fchmod(this.fd, mode & (isOwned ? 0o7777 : 0o777)) === 0 && isOwned && hasAttributes;
  }

  /** Gives 0, or a negated errno. */
  publish(): number {
    this.isOpen = false;
    // Some file systems report a full disk only when the file is closed.
    const closed = sys.close(this.fd);
    return closed < 0 && closed !== -Errno.EINTR
      ? closed
      : sys.rename(this.temporaryPath, this.path);
  }

  /** Does nothing once the draft has been published. */
  discard(): void {
    if (this.isOpen) sys.close(this.fd);
    this.isOpen = false;
    sys.unlink(this.temporaryPath);
  }
}
