import { FileType, Poll, Seek } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { parseCount, parseSize } from '../counts.ts';
import { flag, option, optional } from '../flags.ts';
import type { Input } from '../input.ts';
import { fatal, type Io } from '../io.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';
import {
  type Amount,
  endFlags,
  heading,
  printRest,
  startOfEnd,
  takeAllButEnd,
  takeStart,
} from './ends.ts';
import { Follower } from './tail-follow.ts';

/** Moves a large file to somewhere shortly before its last `amount`. */
function skipAhead({ source: { fd } }: Input, amount: Amount): void {
  const stat = fd < 0 ? -1 : sys.fstat(fd);
  if (typeof stat === 'number' || (stat.mode & FileType.Mask) !== FileType.Regular) return;
  const origin = sys.lseek(fd, 0, Seek.Current);
  let start = stat.size;
  for (
    let end = '', step = 1 << 16;
    start > origin && startOfEnd(end, amount) < 0;
    step = 1 << 20
  ) {
    const length = Math.min(step, start - origin);
    start -= length;
    sys.lseek(fd, start, Seek.Start);
    const chunk = sys.read(fd, length);
    end = typeof chunk === 'string' ? chunk + end : end;
  }
  sys.lseek(fd, Math.max(start, origin), Seek.Start);
}

function printEnd(io: Io, input: Input, amount: Amount, fromStart: boolean): void {
  if (fromStart) {
    takeStart(input, { ...amount, count: amount.count - 1 }, () => undefined);
    return printRest(io, input);
  }
  skipAhead(input, amount);
  io.print(takeAllButEnd(input, amount, () => undefined));
}

export const tail = utility({
  summary: 'Print the last ten lines of each file.',
  operands: '[FILE...]',
  flags: {
    lines: option('-n --lines', '[+]N', 'the last N lines, or all from line N on'),
    bytes: option('-c --bytes', '[+]N', 'the last N bytes, or all from byte N on'),
    follow: flag('-f', 'then print what is added to the files'),
    followBy: optional(
      '--follow',
      'HOW',
      "the same; with 'name', move on to a file that takes the name",
    ),
    retry: flag('--retry', 'wait for files that are missing'),
    followName: flag('-F', 'the same as --follow=name --retry'),
    pid: option('--pid', 'PID', 'stop following when this process has ended'),
    interval: option('-s --sleep-interval', 'SECONDS', 'how often to look at the files'),
    ...endFlags,
  },
  modernize(args) {
    const old = /^(?:-|(\+))(\d+)([cl]?)(f?)$/.exec(args.at(0) ?? '');
    if (!old || args.length > 2 || (args.length === 2 && /^-./.test(args[1]))) return args;
    return [
      `-${old[4]}${old[3] === 'c' ? 'c' : 'n'}`,
      (old.at(1) ?? '') + old[2],
      ...args.slice(1),
    ];
  },
  standsInWith: ['lines', 'bytes', 'quiet'],
  run(io, args) {
    const { flags, operands } = args;
    const unit = args.last('lines', 'bytes') ?? 'lines';
    const text = flags[unit] ?? '10';
    const count = parseSize(/^[-+]/.test(text) ? text.slice(1) : text, `number of ${unit}`);
    if (count === 0 || count > 1e9 || args.given.length > 1) io.host.doubt();
    const amount = { count, delimiter: unit === 'bytes' ? null : flags.zero ? '\0' : '\n' };
    const naming = args.last('quiet', 'verbose') ?? (operands.length > 1 ? 'verbose' : 'quiet');
    const byName = flags.followName || flags.followBy === 'name';
    const follows = byName || flags.follow || flags.followBy !== null;
    const follower = follows ? new Follower(io, naming === 'verbose', byName) : null;
    let files = 0;
    io.eachInput(operands, (input, path) => {
      if (naming === 'verbose') io.print(heading(path, files++ === 0));
      printEnd(io, input, amount, text.startsWith('+'));
      follower?.add(path, input.source.fd);
    });
    if (follower === null) return;
    if (flags.retry || flags.followName) follower.expect(operands);
    const seconds = Number(flags.interval ?? 0.1);
    if (!(seconds >= 0)) fatal(`invalid number of seconds: ${quote(flags.interval ?? '')}`);
    const pid = flags.pid === null ? null : parseCount(flags.pid, 'PID');
    follower.follow(pid, () => sys.poll([], Poll.In, seconds * 1000));
  },
});
