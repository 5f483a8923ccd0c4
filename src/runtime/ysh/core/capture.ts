/** `io.captureStdout()` and `io.captureAll()`. */

import type { Shell } from '../../interpreter/shell.ts';
import { captureOutput } from '../../process/capture.ts';
import { type Dict, dictOf } from '../../value/value.ts';
import { rewind, scratchFile } from '../streams/spool.ts';
import type { Block } from './code.ts';
import { StructuredError } from './errors.ts';
import { readToEnd } from './files.ts';
import { refuseIfPure } from './purity.ts';

export function captureStdout(shell: Shell, code: Block): string {
  refuseIfPure(shell, 'Command subs');
  const { output, status } = captureOutput(shell, () => code.runEnclosed(null));
  if (status === 0) return output.replaceAll('\0', '').replace(/(?<!\n)\n+$/, '');
  const message = `captureStdout(): command failed with status ${status}`;
  throw new StructuredError(message, 4, dictOf([['status', status]]));
}

export function captureAll(shell: Shell, code: Block): Dict {
  refuseIfPure(shell, 'Command subs');
  const { fds } = shell;
  const [errors, mark] = [scratchFile(shell), fds.mark];
  try {
    fds.connect(errors, 2);
    // The status is part of the result, so the shell should add no complaint to the output.
    const { output, status } = captureOutput(shell, () => {
      shell.setOption('verbose_errexit', false);
      return code.runEnclosed(null);
    });
    return dictOf([
      ['stdout', output],
      ['stderr', readToEnd(rewind(errors))],
      ['status', status],
    ]);
  } finally {
    fds.restore(mark);
    fds.discard(errors);
  }
}
