import { FileType, Seek } from '../os/constants.ts';
import { type Failure, sys } from '../os/sys.ts';
import { hasType, isSameFile } from './files/status.ts';
import type { Host } from './host.ts';
import { Input } from './input.ts';
import { quoteIfNeeded } from './quoting.ts';

const OUTPUT_BUFFER = 1 << 16;
const ownLocales = ['C', 'POSIX', 'C.UTF-8', 'C.utf8'];

/** Ends a utility with a message. Without a `status`, the utility's usual one applies. */
export class Fatal extends Error {
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

/** A wrong command line; the message is followed by a pointer to `--help`. */
export class UsageError extends Fatal {}

export function fatal(message: string, status?: number): never {
  throw new Fatal(message, status);
}

export function usage(message: string, status?: number): never {
  throw new UsageError(message, status);
}

export function reason(failure: Failure): string {
  return sys.strerror(-failure);
}

/** One run of a utility: its streams, its messages and its locale. */
export class Io {
  /** Whether an error has been reported. */
  failed = false;
  /** The exit status. Unless a utility sets it, it only says whether an error was reported. */
  status: number | null = null;
  private output = '';
  private readonly flushOutput = (): void => this.flush();

  constructor(
    /** What messages start with. */
    readonly name: string,
    readonly host: Host,
    private readonly writeErrorStatus: number,
  ) {}

  /** Output is held until there is much of it, or until the utility might wait. */
  print(text: string): void {
    this.output += text;
    if (this.output.length >= OUTPUT_BUFFER) this.flush();
  }

  flush(): void {
    const { output } = this;
    if (output === '') return;
    this.output = '';
    const result = this.host.write(output);
    if (result < 0) fatal(`write error: ${reason(result)}`, this.writeErrorStatus);
  }

  /** Writes a message that does not count as a failure. */
  warn(message: string): void {
    this.flush();
    this.host.writeError(`${this.name}: ${message}\n`);
  }

  /** Reports a failure and carries on. Gives false, for callers that say whether they succeeded. */
  error(message: string, failure?: Failure): false {
    this.warn(failure === undefined ? message : `${message}: ${reason(failure)}`);
    this.failed = true;
    return false;
  }

  /** Asks on the standard error, and reads the answer from the standard input. */
  confirm(question: string): boolean {
    this.flush();
    this.host.writeError(`${this.name}: ${question} `);
    const source = this.host.standardInput();
    let answer = '';
    for (let byte = source.read(1); typeof byte === 'string'; byte = source.read(1)) {
      if (byte === '' || byte === '\n') break;
      answer += byte;
    }
    return /^[yY]/.test(answer);
  }

  /** Takes the result of every system call that changes a file, and gives it back. */
  changed(result: number): number {
    if (result >= 0) this.host.commit();
    return result;
  }

  /** `-` is the standard input. */
  open(path: string): Input | Failure {
    const source = path === '-' ? this.host.standardInput() : this.host.open(path);
    return typeof source === 'number' ? source : new Input(source, this.flushOutput);
  }

  /** Reads each file in turn, or else the standard input, and reports those that cannot be read. */
  eachInput(paths: readonly string[], use: (input: Input, path: string) => void): void {
    for (const path of paths.length === 0 ? ['-'] : paths) {
      const input = this.open(path);
      if (typeof input !== 'number') {
        use(input, path);
        input.close();
      }
      const failure = typeof input === 'number' ? input : input.failure;
      if (failure < 0) this.error(quoteIfNeeded(path), failure);
    }
  }

  /** Whether reading would meet the utility's own output, and so go on until the disk is full. */
  isOutputFile({ source: { fd } }: Input): boolean {
    const stat = fd < 0 ? fd : sys.fstat(fd);
    if (typeof stat === 'number' || !hasType(stat, FileType.Regular)) return false;
    return isSameFile(stat, sys.fstat(1)) && sys.lseek(fd, 0, Seek.Current) < stat.size;
  }

  /** The name of the locale for one category, such as `LC_CTYPE`. */
  locale(category: string): string {
    const { host } = this;
    return host.variable('LC_ALL') || host.variable(category) || host.variable('LANG') || 'C';
  }

  isUtf8(): boolean {
    const name = this.locale('LC_CTYPE').toLowerCase();
    return name.includes('utf-8') || name.includes('utf8');
  }

  /** The utilities have only the C locale's order, classes and words, with or without UTF-8. */
  hasOwnLocale(category: string): boolean {
    const name = this.locale(category);
    if (name === 'C' || name === 'POSIX') return true;
    // If LANG names a locale that is not installed, the C library ignores the other variables too.
    return ownLocales.includes(name) && ownLocales.includes(this.locale('LANG'));
  }

  /** A text that differs whenever the matching of patterns might. */
  localeKey(): string {
    return (
      this.host.variable('LC_ALL') ||
      `${this.locale('LC_CTYPE')} ${this.locale('LC_COLLATE')} ${this.locale('LANG')}`
    );
  }

  /** The result depends on a category of the locale. */
  dependOn(category: string): void {
    if (!this.hasOwnLocale(category)) this.host.doubt();
  }
}
