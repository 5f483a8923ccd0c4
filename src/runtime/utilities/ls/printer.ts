import { FileType } from '../../os/constants.ts';
import { type Failure, type FileStatus, sys } from '../../os/sys.ts';
import { Accounts } from '../accounts.ts';
import { parseCount } from '../counts.ts';
import { permissionLetters } from '../files/modes.ts';
import { hasType, isSymlink, statusOf, typeLetter } from '../files/status.ts';
import { type Io, usage } from '../io.ts';
import { escapeByte, quote } from '../quoting.ts';
import { formatMoment, now, zoneOf } from '../time/moments.ts';
import type { LsArguments } from './flags.ts';
import { humanSize, inColumns, withCommas } from './layout.ts';

export interface Listed {
  name: string;
  path: string;
  status: FileStatus;
}

const HALF_YEAR = 15_778_476;
const marks: Record<string, string | undefined> = { d: '/', l: '@', p: '|', s: '=' };
const timeStyles: Record<string, string | undefined> = {
  'full-iso': '%F %T.%N %z',
  'long-iso': '%F %H:%M',
};

function lineWidth(io: Io, given: string | null): number {
  if (given !== null) return parseCount(given, 'line width') || Infinity;
  const size = sys.windowSize(1);
  return (typeof size === 'number' ? 0 : size[1]) || Number(io.host.variable('COLUMNS')) || 80;
}

function deviceNumbers(device: number): string {
  return `${Math.floor(device / 256) % 4096}, ${(device % 256) + Math.floor(device / 2 ** 20) * 256}`;
}

/** Shows files in the format that the flags ask for. */
export class Printer {
  readonly format: 'long' | 'single' | 'down' | 'across' | 'commas';
  readonly time: 'atime' | 'ctime' | 'mtime';
  private readonly quoting: 'escape' | 'hide' | 'literal' | 'quoted';
  private readonly accounts: Accounts[];

  constructor(
    private readonly io: Io,
    private readonly args: LsArguments,
  ) {
    const isTerminal = sys.isatty(1);
    const last = args.last(
      'down',
      'across',
      'commas',
      'long',
      'numeric',
      'noOwner',
      'noGroup',
      'fullTime',
    );
    const isShort = last === undefined || last === 'down' || last === 'across' || last === 'commas';
    this.format = isShort
      ? (args.last('single', 'down', 'across', 'commas') ?? (isTerminal ? 'down' : 'single'))
      : 'long';
    this.time = args.last('atime', 'ctime') ?? 'mtime';
    const quoting = args.last('escape', 'literal', 'quoted') ?? 'literal';
    this.quoting = quoting === 'literal' && (isTerminal || args.flags.hide) ? 'hide' : quoting;
    this.accounts =
      isShort || args.flags.numeric ? [] : [new Accounts(io, 'user'), new Accounts(io, 'group')];
  }

  shown(name: string): string {
    const odd = this.io.isUtf8() ? /[\0-\x1f\x7f]/g : /[^ -~]/g;
    if (this.quoting === 'literal') return name;
    if (this.quoting === 'hide') return name.replace(odd, '?');
    const escaped = name
      .replace(this.quoting === 'quoted' ? /["\\]/g : /[ \\]/g, '\\$&')
      .replace(odd, escapeByte);
    return this.quoting === 'quoted' ? `"${escaped}"` : escaped;
  }

  printTotal(files: Listed[]): void {
    if (this.format !== 'long' && !this.args.flags.blocks) return;
    this.io.print(
      `total ${this.space(files.reduce((sum, { status }) => sum + status.blocks, 0))}\n`,
    );
  }

  /** Columns are made wide enough for the `others` too. */
  print(files: Listed[], others: Listed[]): void {
    const { io, format } = this;
    if (files.length === 0) return;
    const cells = files.map((file) => this.nameCell(file));
    for (const [textOf, side] of this.columns().reverse()) {
      const texts = [...files, ...others].map(({ status }) => textOf(status));
      const width =
        format === 'commas' ? 0 : texts.reduce((most, text) => Math.max(most, text.length), 0);
      cells.forEach((cell, index) => {
        cells[index] =
          `${side === 'left' ? texts[index].padEnd(width) : texts[index].padStart(width)} ${cell}`;
      });
    }
    if (format === 'long' || format === 'single') return io.print(`${cells.join('\n')}\n`);
    const width = lineWidth(io, this.args.flags.width);
    io.print(
      format === 'commas' ? withCommas(cells, width) : inColumns(cells, width, format === 'across'),
    );
  }

  private columns(): [textOf: (status: FileStatus) => string, side: 'left' | 'right'][] {
    const { flags } = this.args;
    const isLong = this.format === 'long';
    const all: [boolean, (status: FileStatus) => string, 'left' | 'right'][] = [
      [flags.inode, ({ inode }) => inode, 'right'],
      [flags.blocks, ({ blocks }) => this.space(blocks), 'right'],
      [
        isLong,
        (status) => typeLetter(status).replace('f', '-') + permissionLetters(status.mode),
        'left',
      ],
      [isLong, ({ links }) => String(links), 'right'],
      [
        isLong && !flags.noOwner,
        ({ uid }) => this.accounts.at(0)?.nameOf(uid) ?? String(uid),
        flags.numeric ? 'right' : 'left',
      ],
      [
        isLong && !flags.noGroup,
        ({ gid }) => this.accounts.at(1)?.nameOf(gid) ?? String(gid),
        flags.numeric ? 'right' : 'left',
      ],
      [flags.context, () => '?', 'left'],
      [isLong, (status) => this.size(status), 'right'],
      [isLong, (status) => this.date(status), 'left'],
    ];
    return all.filter(([isShown]) => isShown).map(([, textOf, side]) => [textOf, side]);
  }

  private space(blocks: number): string {
    return this.args.flags.human ? humanSize(blocks * 512) : String(Math.ceil(blocks / 2));
  }

  private size(status: FileStatus): string {
    if (hasType(status, FileType.Character) || hasType(status, FileType.Block))
      return deviceNumbers(status.rawDevice);
    return this.args.flags.human ? humanSize(status.size) : String(status.size);
  }

  private date(status: FileStatus): string {
    const { timeStyle, fullTime } = this.args.flags;
    const moment = { seconds: status[this.time], nanos: status[`${this.time}Nanos`] };
    const age = now().seconds - moment.seconds;
    const style =
      timeStyle ??
      (fullTime ? 'full-iso' : age >= 0 && age < HALF_YEAR ? '+%b %e %H:%M' : '+%b %e  %Y');
    const format = style.startsWith('+')
      ? style.slice(1)
      : (timeStyles[style] ?? usage(`invalid time style ${quote(style)}`));
    return formatMoment(format, moment, zoneOf(this.io));
  }

  private nameCell({ name, path, status }: Listed): string {
    if (this.format !== 'long' || !isSymlink(status)) return this.shown(name) + this.mark(status);
    return `${this.shown(name)} -> ${this.shown(String(sys.readlink(path)))}${this.args.flags.classify ? this.mark(statusOf(path, true)) : ''}`;
  }

  private mark(status: FileStatus | Failure): string {
    const style = this.args.last('classify', 'slash');
    if (style === undefined || typeof status === 'number') return '';
    const mark =
      marks[typeLetter(status)] ??
      (hasType(status, FileType.Regular) && status.mode & 0o111 ? '*' : '');
    return style === 'classify' || mark === '/' ? mark : '';
  }
}
