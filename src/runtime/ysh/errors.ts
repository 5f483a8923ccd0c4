/** What `try` learns of an error. */

import { ErrExit, Reach, ShellError } from '../errors.ts';
import type { Dict } from '../value/value.ts';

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

/** The value of `_error`, or null for what `try` must let through, such as `exit`. */
export function describeError(error: unknown): Dict | null {
  if (error instanceof ErrExit) return errorWithCode(error.status);
  if (!(error instanceof ShellError)) return null;
  const fields: Dict = new Map(error instanceof StructuredError ? error.fields : null);
  return fields.set('code', error.status).set('message', error.message);
}

export function errorWithCode(code: number): Dict {
  const fields: Dict = new Map();
  return fields.set('code', code);
}

/** An error that ends a script, though it is not an expression's. */
export function fatal(message: string, status = 1, hint?: string): ShellError {
  return new ShellError(message, { status, hint, reach: Reach.Shell });
}
