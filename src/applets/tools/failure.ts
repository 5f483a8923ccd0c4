// How a tool ends when something goes wrong: one line, and never a stack trace.
import { getSystemErrorMap } from 'node:util';

/** A failure that the user can act on. The status is 1. */
export class ToolError extends Error {}

/** A wrong command line. The status is 2. */
export class UsageError extends Error {}

const brokenPipeStatus = 141;

export function reportFailure(error: unknown): never {
  if (isSystemError(error) && error.code === 'EPIPE') process.exit(brokenPipeStatus);
  process.stderr.write(`oils-for-unix ${process.argv[2]}: ${describeError(error)}\n`);
  process.exit(error instanceof ToolError || isSystemError(error) ? 1 : 2);
}

export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return `internal error: ${String(error)}`;
  if (process.env.OILS_DEBUG === '1') return error.stack ?? error.message;
  if (error instanceof ToolError || error instanceof UsageError) return error.message;
  if (!isSystemError(error)) return `internal error: ${error.message}`;
  const reason = getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
  return error.path === undefined ? reason : `${error.path}: ${reason}`;
}

function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}
