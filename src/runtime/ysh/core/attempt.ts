/** One run of the block of `try`. */

import { shapeOf } from '../../../lang/data/dict.ts';
import { asShellError } from '../../process/reports.ts';
import type { LocalFrame } from '../../state/scope.ts';
import { ErrExit, type ShellError } from '../../value/errors.ts';
import { Dict, dictOf } from '../../value/value.ts';
import { StructuredError } from './errors.ts';
import type { Ysh } from './interpreter.ts';

const codeAndMessage = shapeOf(['code', 'message']) ?? undefined;

function describe(error: ShellError): Dict {
  const { status, message } = error;
  const fields = error instanceof StructuredError ? error.fields : null;
  if (fields === null) return new Dict(codeAndMessage, status, message);
  return dictOf(fields).set('code', status).set('message', message);
}

export class Attempt {
  private readonly conditionDepth: number;
  private readonly tryDepth: number;
  private readonly loopDepth: number;
  private readonly errexit: boolean;
  private readonly mark: number;
  private readonly frame: LocalFrame | null;

  constructor(private readonly ysh: Ysh) {
    const { shell } = ysh;
    this.conditionDepth = shell.nesting.conditionDepth;
    this.tryDepth = shell.nesting.tryDepth++;
    this.loopDepth = shell.nesting.loopDepth;
    this.errexit = shell.options.errexit;
    this.mark = shell.fds.mark;
    this.frame = ysh.vars.frame;
    shell.nesting.conditionDepth = 0;
    if (!this.errexit) shell.setOption('errexit', true);
  }

  /** Sets `_error`, or lets through what is no error, such as `exit`. Null stands for success. */
  end(thrown: unknown): void {
    const { shell } = this.ysh;
    if (!this.errexit || !shell.options.errexit) shell.setOption('errexit', this.errexit);
    shell.nesting.conditionDepth = this.conditionDepth;
    shell.nesting.tryDepth = this.tryDepth;
    shell.nesting.loopDepth = this.loopDepth;
    if (thrown === null) this.ysh.lastError = 0;
    else this.recover(thrown);
  }

  private recover(thrown: unknown): void {
    const { ysh } = this;
    ysh.vars.frame = this.frame;
    if (thrown instanceof ErrExit) {
      ysh.lastError = thrown.status;
      ysh.lastFailure = thrown;
    } else {
      const error = asShellError(thrown);
      if (error === null) throw thrown;
      error.site ??= ysh.shell.current.site;
      ysh.lastError = describe(error);
      ysh.causes.note(ysh.lastError, error);
    }
    ysh.shell.fds.restore(this.mark);
  }
}
