import { Reach, ShellError } from '../../value/errors.ts';

/** A table that cannot be read or written fails its command, and not the whole script. */
export function tableError(message: string, hint?: string): ShellError {
  return new ShellError(message, { hint, reach: Reach.Command });
}
