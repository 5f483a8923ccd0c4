/** Private builtins that stand in for programs: `builtin cat`, `builtin rm` and `builtin sleep`. */

import { builtin, eachOperand, flag, usage } from '../../builtins/builtin.ts';
import { Errno } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { fail } from '../../value/errors.ts';
import { withInput } from '../core/files.ts';

export const cat = builtin({
  operands: '[FILE...]',
  run({ shell, operands }) {
    const copy = (read: () => string): void => {
      for (let text = read(); text !== ''; text = read()) shell.print(text);
    };
    return eachOperand(shell, operands.length > 0 ? operands : ['-'], (path) =>
      withInput(shell, [path], copy),
    );
  },
});

export const rm = builtin({
  flags: { force: flag('-f', 'a file that is not there is no error') },
  operands: 'FILE...',
  run({ shell, flags, operands }) {
    if (shell.setup.restricted) fail('restricted');
    if (operands.length === 0 && !flags.force) usage('expected the name of a file');
    return eachOperand(shell, operands, (path) => {
      const result = sys.unlink(path);
      if (result < 0 && !(flags.force && result === -Errno.ENOENT))
        fail(`${path}: ${sys.strerror(-result)}`);
    });
  },
});

const LONGEST_WAIT = 2 ** 30;

export const sleep = builtin({
  operands: 'SECONDS',
  run({ shell, operands }) {
    const isNumber =
      operands.length === 1 && /^\+?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(operands[0]);
    if (!isNumber) usage('expected a number of seconds');
    shell.separate();
    const end = sys.monotonic() + Number(operands[0]) * 1e6;
    for (let left = end - sys.monotonic(); left > 0; left = end - sys.monotonic()) {
      sys.pollOrSignal([], 0, Math.min(Math.ceil(left / 1000), LONGEST_WAIT));
      const flow = shell.conclude(0);
      if (flow < 0) return flow;
    }
    return 0;
  },
});
