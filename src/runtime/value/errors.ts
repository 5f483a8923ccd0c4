import { asMessage, type Message } from '../../lang/text/message.ts';
import type { Site } from '../../lang/text/source.ts';

/** How much of the program an error ends. */
export enum Reach {
  /** The command fails, and the next one runs. */
  Command,
  /** The rest of the top-level command is dropped. Each command of an `eval` counts as one. */
  Line,
  /** This is like `Line`, but in POSIX mode it is like `Shell`. */
  LineOrPosixShell,
  /** The top-level command of the script itself is dropped, with any `eval` or `source` in it. */
  ScriptLine,
  /** A shell that is not interactive exits. */
  Shell,
}

export interface ErrorDetails {
  status?: number;
  /** Where to point; by default, at the running command. */
  site?: Site | null;
  hint?: string | null;
  reach?: Reach;
}

export interface CallNote {
  readonly name: string;
  readonly site: Site | null;
}

/**
 * A fault of the script, as opposed to a bug of the shell. It is no `Error`, since scripts raise and
 * catch these in loops, and an `Error` is slow to make.
 */
export class ShellError {
  /** This is set while crash reports are wanted. */
  static onCreate: ((error: ShellError) => void) | null = null;
  readonly message: string;
  readonly bashMessage: string | undefined;
  status: number;
  site: Site | null;
  hint: string | null;
  reach: Reach;
  /** The procs and funcs that it has left, innermost first. */
  calls: CallNote[] | null = null;
  /** Whether the message has been written already. */
  isReported = false;

  constructor(problem: string | Message, details: ErrorDetails = {}) {
    const { message, bashMessage } = asMessage(problem);
    this.message = message;
    this.bashMessage = bashMessage;
    this.status = details.status ?? 1;
    this.site = details.site ?? null;
    this.hint = details.hint ?? null;
    this.reach = details.reach ?? Reach.Line;
    ShellError.onCreate?.(this);
  }
}

/** A mistake in arithmetic. As in bash, it drops the line without setting off errexit. */
export class ArithmeticError extends ShellError {}

/** A failure of a builtin that does not end a POSIX shell, even if the builtin is special. */
export class MildError extends ShellError {}

/** Unwinds to the end of the shell or subshell. */
export class Exit {
  constructor(readonly status: number) {}
}

/** The exit that errexit asks for. YSH's `try` catches it. */
export class ErrExit extends Exit {
  constructor(
    status: number,
    readonly site: Site | null,
  ) {
    super(status);
  }
}

/** Drops the rest of the top-level command, without a word, as after `set -n` or Ctrl-Z. */
export class Abandon extends Error {}

/** Ctrl-C in an interactive shell: unwinds to the prompt. */
export class Interrupt extends Error {}

/** Fails the running command. */
export function fail(message: string | Message, status: number = 1): never {
  throw new ShellError(message, { status, reach: Reach.Command });
}

export function failMildly(message: string | Message, status: number = 1): never {
  throw new MildError(message, { status, reach: Reach.Command });
}

export function dropsLine({ reach }: ShellError): boolean {
  return reach === Reach.Line || reach === Reach.LineOrPosixShell;
}

/** Makes an error that would only drop the line reach further. */
export function widen(error: unknown, reach: Reach): unknown {
  if (error instanceof ShellError && error.reach === Reach.Line) error.reach = reach;
  return error;
}

/** Gives an error a place, unless it has a nearer one. */
export function locate(error: unknown, site: Site): unknown {
  if (error instanceof ShellError) error.site ??= site;
  return error;
}

/**
 * Runs `action`, whose errors would drop the whole line, so that they only fail this command.
 * Faulty arithmetic is among them only if it is the command's `purpose`.
 */
export function contained<T>(action: () => T, purpose?: 'arithmetic'): T {
  try {
    return action();
  } catch (error) {
    const isContained = purpose === 'arithmetic' || !(error instanceof ArithmeticError);
    if (error instanceof ShellError && dropsLine(error) && isContained) error.reach = Reach.Command;
    throw error;
  }
}

const mostCallNotes = 12;

/** Records that an error, raised while `running` ran, is leaving the call of `name` at `site`. */
export function noteCall(
  error: unknown,
  running: Site | null,
  name: string,
  site: Site | null,
): unknown {
  if (!(error instanceof ShellError)) return error;
  error.site ??= running;
  if ((error.calls ??= []).length < mostCallNotes) error.calls.push({ name, site });
  return error;
}

/** The system would take the text to end at a NUL, so `rm -r "dir/$name"` might remove all of `dir`. */
export function refuseNul(text: string): void {
  if (!text.includes('\0')) return;
  const message = `a path or an argument cannot hold a NUL byte, as one does after '${text.split('\0')[0]}'`;
  throw new ShellError(message, { reach: Reach.Shell });
}
