import { Errno, Fcntl, FileType, Open, Seek } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { isSameFile } from '../files/status.ts';
import type { Io } from '../io.ts';
import { quote, quoteIfNeeded } from '../quoting.ts';
import { heading } from './ends.ts';

interface Followed {
  path: string;
  /** Negative while the file is missing. */
  fd: number;
}

/** `tail -f`: prints what is added to files. */
export class Follower {
  private readonly files: Followed[] = [];
  private lastShown: Followed | null = null;

  constructor(
    private readonly io: Io,
    private readonly showsNames: boolean,
    private readonly byName: boolean,
  ) {}

  add(path: string, fd: number): void {
    const stat = sys.fstat(fd);
    if (typeof stat === 'number') return;
    // A pipe on the standard input has ended for good.
    if (path === '-' && (stat.mode & FileType.Mask) !== FileType.Regular) return;
    this.lastShown = { path, fd: sys.fcntl(fd, Fcntl.DuplicateCloseOnExec, 3) };
    this.files.push(this.lastShown);
  }

  /** Waits for those of the paths that could not be opened. */
  expect(paths: readonly string[]): void {
    for (const path of paths) {
      if (path !== '-' && !this.files.some((file) => file.path === path))
        this.files.push({ path, fd: -1 });
    }
  }

  follow(pid: number | null, pause: () => void): void {
    while (this.files.length > 0) {
      const isLastRound = pid !== null && sys.kill(pid, 0) === -Errno.ESRCH;
      for (const file of this.files) {
        if (file.fd >= 0) this.printNews(file);
        if (file.fd < 0 || this.byName) this.reopen(file);
      }
      this.io.flush();
      // With no events asked for, the output is ready only if its reader has gone.
      if (isLastRound || sys.poll([1], 0, 0) === 0) return;
      pause();
    }
  }

  private printNews(file: Followed): void {
    const { io } = this;
    const stat = sys.fstat(file.fd);
    const isRegular = typeof stat !== 'number' && (stat.mode & FileType.Mask) === FileType.Regular;
    if (isRegular && stat.size < sys.lseek(file.fd, 0, Seek.Current)) {
      io.warn(`${quoteIfNeeded(file.path)}: file truncated`);
      sys.lseek(file.fd, 0, Seek.Start);
    }
    for (;;) {
      const chunk = sys.read(file.fd, 1 << 16);
      if (typeof chunk === 'number' || chunk === '') return;
      if (this.showsNames && file !== this.lastShown)
        io.print(heading(file.path, this.lastShown === null));
      this.lastShown = file;
      io.print(chunk);
      io.flush();
    }
  }

  private reopen(file: Followed): void {
    if (file.path === '-' || isSameFile(sys.stat(file.path), sys.fstat(file.fd))) return;
    const fd = sys.open(file.path, Open.Read | Open.NonBlocking | Open.CloseOnExec, 0);
    if (fd < 0) return;
    this.io.warn(
      `${quote(file.path)} has ${file.fd < 0 ? 'appeared' : 'been replaced'};  following new file`,
    );
    if (file.fd >= 0) sys.close(file.fd);
    file.fd = fd;
  }
}
