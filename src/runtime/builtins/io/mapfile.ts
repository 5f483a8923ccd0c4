import { singleQuote } from '../../../lang/text/quote.ts';
import { runText } from '../../interpreter/evaluate.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { lineOf } from '../../state/line-numbers.ts';
import { fail } from '../../value/errors.ts';
import { builtin, countOperand, flag, option } from '../builtin.ts';
import { checkArrayName, descriptorOperand } from './read.ts';

/** With no limit, nothing needs to be left for the next reader, so a pipe is read in blocks. */
function* records(shell: Shell, fd: number, delimiter: string, toEnd: boolean): Generator<string> {
  const all = toEnd ? shell.input.rest(fd) : '';
  for (let at = 0; ;) {
    const record = toEnd
      ? all.slice(at, (at = all.indexOf(delimiter, at) + 1 || all.length))
      : shell.input.through(fd, delimiter);
    if (record === '') return;
    yield record;
  }
}

export const mapfile = builtin({
  flags: {
    trim: flag('-t', 'drop the delimiter from each line'),
    delimiter: option('-d', 'DELIM', 'end lines at DELIM'),
    count: option('-n', 'COUNT', 'read at most COUNT lines'),
    origin: option('-O', 'INDEX', 'start at INDEX, and keep the other elements'),
    skip: option('-s', 'COUNT', 'skip the first COUNT lines'),
    fd: option('-u', 'FD', 'read from descriptor FD'),
    callback: option('-C', 'CODE', 'run CODE, with the index and the line, now and then'),
    quantum: option('-c', 'COUNT', 'do so every COUNT lines'),
  },
  operands: '[ARRAY]',
  undoable: true,
  run({ shell, flags, operands }) {
    const { vars } = shell;
    const fd = descriptorOperand(shell, flags.fd);
    const limit = countOperand(flags.count ?? '0', 'line count');
    const origin = countOperand(flags.origin ?? '0', 'array origin');
    const quantum =
      countOperand(flags.quantum ?? '5000', 'callback quantum') ||
      fail('0: invalid callback quantum');
    let skip = countOperand(flags.skip ?? '0', 'line count');
    const delimiter = flags.delimiter === null ? '\n' : flags.delimiter[0] || '\0';
    const name = operands.at(0) ?? 'MAPFILE';
    checkArrayName(shell, name);

    if (flags.origin === null) vars.setArray(name, []);
    const cell = vars.writable(vars.target(name));

    let count = 0;
    for (const record of records(shell, fd, delimiter, limit === 0 && flags.callback === null)) {
      if (skip-- > 0) continue;
      const [line] = (
        flags.trim && record.endsWith(delimiter) ? record.slice(0, -1) : record
      ).split('\0', 1);
      const index = origin + count++;
      if (flags.callback !== null && count % quantum === 0) {
        runText(
          shell,
          `${flags.callback} ${index} ${singleQuote(line)}`,
          lineOf(shell.current.site),
        );
      }
      vars.arrayIn(cell).set(index, vars.convert(cell, line, undefined));
      // Closing the input is how a callback stops the reading.
      if (count === limit || (flags.callback !== null && !shell.fds.isOpen(fd))) break;
    }
    return 0;
  },
});
