import { parseSize } from '../counts.ts';
import { option } from '../flags.ts';
import { utility } from '../utility.ts';
import { endFlags, heading, takeAllButEnd, takeStart } from './ends.ts';

export const head = utility({
  summary: 'Print the first ten lines of each file.',
  operands: '[FILE...]',
  flags: {
    lines: option('-n --lines', '[-]N', 'the first N lines, or all but the last N'),
    bytes: option('-c --bytes', '[-]N', 'the first N bytes, or all but the last N'),
    ...endFlags,
  },
  modernize(args) {
    const old = /^-(\d+)(c?)$/.exec(args.at(0) ?? '');
    return old ? [`-${old[2] || 'n'}`, old[1], ...args.slice(1)] : args;
  },
  standsInWith: ['lines', 'bytes', 'quiet', 'verbose'],
  run(io, args) {
    const { flags, operands } = args;
    const unit = args.last('lines', 'bytes') ?? 'lines';
    const text = flags[unit] ?? '10';
    const fromEnd = text.startsWith('-');
    const count = parseSize(fromEnd ? text.slice(1) : text, `number of ${unit}`);
    if (count > 1e9 || args.given.length > 2) io.host.doubt();
    const amount = { count, delimiter: unit === 'bytes' ? null : flags.zero ? '\0' : '\n' };
    const naming = args.last('quiet', 'verbose') ?? (operands.length > 1 ? 'verbose' : 'quiet');
    let files = 0;
    io.eachInput(operands, (input, path) => {
      if (naming === 'verbose') io.print(heading(path, files++ === 0));
      if (fromEnd) input.putBack(takeAllButEnd(input, amount, (part) => io.print(part)));
      else takeStart(input, amount, (part) => io.print(part));
    });
  },
});
