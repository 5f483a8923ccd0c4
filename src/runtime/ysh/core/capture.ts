/** `io.captureStdout()` and `io.captureAll()`. */

import type { Shell } from '../../interpreter/shell.ts';
import { captureOutput } from '../../process/capture.ts';
import { type Dict, dictOf } from '../../value/value.ts';
import { rewind, scratchFile } from '../streams/spool.ts';
import type { Block } from './code.ts';
import { StructuredError } from './errors.ts';
import { readToEnd } from './files.ts';
import { refuseIfPure } from './purity.ts';

function capture(shell: Shell, code: Block): { output: string; status: number } {
  refuseIfPure(shell, 'Command subs');
  return captureOutput(shell, () => code.runEnclosed(null));
}

export function captureStdout(shell: Shell, code: Block): string {
  const { output, status } = capture(shell, code);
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
    const { output, status } = capture(shell, code);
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
