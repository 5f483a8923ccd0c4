/** YSH's own kinds of error. */

import { Reach, ShellError } from '../../value/errors.ts';
import type { Dict } from '../../value/value.ts';

/** The status of `error`, unless it is given another. */
export const DEFAULT_CODE = 10;

/** An error that adds fields of its own to `_error`. */
export class StructuredError extends ShellError {
  constructor(
    message: string,
    status: number,
    readonly fields: Dict | null = null,
  ) {
    super(message, { status, reach: Reach.Shell });
  }
}

/** Text that a decoder cannot read, or a value that an encoder cannot write. */
export function badData(message: string, fields: Dict | null = null): StructuredError {
  return new StructuredError(message, 4, fields);
}

/** An error that ends a script, though it is not an expression's. */
export function fatal(message: string, status = 1, hint?: string): ShellError {
  return new ShellError(message, { status, hint, reach: Reach.Shell });
}
