import { type FileStatus, sys } from '../../os/sys.ts';
import { isDirectory, isSameFile, statusOf } from '../files/status.ts';
import type { Io } from '../io.ts';
import { joinPath } from '../paths.ts';
import { quote } from '../quoting.ts';
import { compareBytes } from '../text/sort-keys.ts';
import { compareVersions } from '../text/versions.ts';
import { utility } from '../utility.ts';
import { type LsArguments, lsFlags } from './flags.ts';
import { type Listed, Printer } from './printer.ts';

function extension({ name }: Listed): string {
  return name.includes('.') ? name.slice(name.lastIndexOf('.')) : '';
}

class Lister {
  private readonly printer: Printer;
  private readonly ancestors: FileStatus[] = [];
  private hasPrinted = false;

  constructor(
    private readonly io: Io,
    private readonly args: LsArguments,
  ) {
    this.printer = new Printer(io, args);
  }

  listOperands(): void {
    const { flags, operands } = this.args;
    const listed = this.sorted(
      (operands.length === 0 ? ['.'] : operands).flatMap((path) => this.operand(path)),
    );
    const opens = ({ status }: Listed): boolean => isDirectory(status) && !flags.directory;
    const [files, directories] = [listed.filter((file) => !opens(file)), listed.filter(opens)];
    this.printer.print(files, directories);
    this.hasPrinted = files.length > 0;
    for (const directory of directories)
      this.listDirectory(directory, flags.recursive || operands.length > 1);
  }

  private operand(path: string): Listed[] {
    const { flags } = this.args;
    const entersLinks = !flags.directory && !flags.classify && this.printer.format !== 'long';
    const follow =
      flags.followAll || flags.followOperands || (entersLinks && isDirectory(sys.stat(path)));
    return this.inspect(path, path, follow);
  }

  private inspect(name: string, path: string, follow: boolean): Listed[] {
    const status = statusOf(path, follow);
    if (typeof status !== 'number') return [{ name, path, status }];
    this.complain(`cannot access ${quote(path)}`, status);
    return [];
  }

  /** Trouble with an operand is worse than trouble within a directory. */
  private complain(message: string, failure?: number): void {
    this.io.error(message, failure);
    if (this.ancestors.length === 0) this.io.status = 2;
  }

  private listDirectory({ path, status }: Listed, hasHeading: boolean): void {
    const { flags } = this.args;
    if (this.ancestors.some((ancestor) => isSameFile(ancestor, status)))
      return this.complain(`${path}: not listing already-listed directory`);
    const entries = sys.readdir(path);
    if (typeof entries === 'number')
      return this.complain(`cannot open directory ${quote(path)}`, entries);
    if (hasHeading) this.io.print(`${this.hasPrinted ? '\n' : ''}${this.printer.shown(path)}:\n`);
    this.hasPrinted = true;
    const dots = this.args.last('all', 'raw', 'almostAll');
    const names = entries.names.filter((name) => dots !== undefined || !name.startsWith('.'));
    if (dots === 'all' || dots === 'raw') names.unshift('.', '..');
    this.ancestors.push(status);
    const files = this.sorted(
      names.flatMap((name) => this.inspect(name, joinPath(path, name), flags.followAll)),
    );
    this.printer.printTotal(files);
    this.printer.print(files, []);
    for (const file of flags.recursive ? files : []) {
      if (isDirectory(file.status) && file.name !== '.' && file.name !== '..')
        this.listDirectory(file, true);
    }
    this.ancestors.pop();
  }

  private sorted(files: Listed[]): Listed[] {
    const { flags } = this.args;
    const { time, format } = this.printer;
    const order =
      this.args.last('byTime', 'bySize', 'byExtension', 'byVersion', 'unsorted', 'raw') ??
      (time !== 'mtime' && format !== 'long' ? 'byTime' : 'byName');
    if (order === 'unsorted' || order === 'raw') return files;
    const compare: (a: Listed, b: Listed) => number = {
      byName: () => 0,
      byTime: ({ status: a }: Listed, { status: b }: Listed) =>
        b[time] - a[time] || b[`${time}Nanos`] - a[`${time}Nanos`],
      bySize: (a: Listed, b: Listed) => b.status.size - a.status.size,
      byExtension: (a: Listed, b: Listed) => compareBytes(extension(a), extension(b)),
      byVersion: (a: Listed, b: Listed) => compareVersions(a.name, b.name),
    }[order];
    files.sort(
      (a, b) => (compare(a, b) || compareBytes(a.name, b.name)) * (flags.reverse ? -1 : 1),
    );
    if (!flags.directoriesFirst) return files;
    const directories = new Set(files.filter(({ path }) => isDirectory(sys.stat(path))));
    return [...directories, ...files.filter((file) => !directories.has(file))];
  }
}

export const ls = utility({
  summary: 'List files, and what directories hold.',
  operands: '[FILE...]',
  flags: lsFlags,
  errorStatus: 2,
  run(io, args) {
    new Lister(io, args).listOperands();
    if (io.failed) io.status ??= 1;
  },
});
