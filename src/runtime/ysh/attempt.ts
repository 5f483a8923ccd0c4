/** One run of the block of `try`. */

import { OrderedDict, shapeOf } from '../../lang/data/dict.ts';
import { asShellError } from '../compile/evaluate.ts';
import { ErrExit } from '../errors.ts';
import { type Dict, dictOf, type Value } from '../value/value.ts';
import { StructuredError } from './errors.ts';
import type { Ysh } from './interpreter.ts';

const codeOnly = shapeOf(['code']) ?? undefined;

function errorWithCode(code: number): Dict {
  return new OrderedDict<Value>(codeOnly, [code]);
}

export class Attempt {
  private readonly conditionDepth: number;
  private readonly tryDepth: number;
  private readonly loopDepth: number;
  private readonly errexit: boolean;
  private readonly mark: number;

  constructor(private readonly ysh: Ysh) {
    const { shell } = ysh;
    this.conditionDepth = shell.conditionDepth;
    this.tryDepth = shell.tryDepth++;
    this.loopDepth = shell.loopDepth;
    this.errexit = shell.options.errexit;
    this.mark = shell.fds.mark;
    shell.conditionDepth = 0;
    if (!this.errexit) shell.setOption('errexit', true);
  }

  succeed(): void {
    this.ysh.error = errorWithCode(0);
  }

  /** Sets `_error`, or lets through what is no error, such as `exit`. */
  recover(thrown: unknown): void {
    const { ysh } = this;
    const error = thrown instanceof ErrExit ? null : asShellError(thrown);
    if (thrown instanceof ErrExit) ysh.error = errorWithCode(thrown.status);
    else if (error === null) throw thrown;
    else {
      const fields = dictOf(error instanceof StructuredError ? error.fields : null);
      ysh.error = fields.set('code', error.status).set('message', error.message);
    }
    ysh.shell.fds.restore(this.mark);
  }

  end(): void {
    const { shell } = this.ysh;
    if (shell.options.errexit !== this.errexit) shell.setOption('errexit', this.errexit);
    shell.conditionDepth = this.conditionDepth;
    shell.tryDepth = this.tryDepth;
    shell.loopDepth = this.loopDepth;
  }
}
