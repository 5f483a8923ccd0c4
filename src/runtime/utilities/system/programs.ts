/** Starting programs, for `env`, `xargs` and `find`. */

import { Errno } from '../../os/constants.ts';
import { type Failure, type SpawnPlan, sys } from '../../os/sys.ts';
import type { Io } from '../io.ts';

/** How much to give one program. Linux allows far more with the usual stack, which leaves room for the environment. */
export const MOST_ARGUMENT_BYTES = 1 << 17;

export interface Launch {
  argv: readonly string[];
  environment: readonly string[];
  /** As in a `SpawnPlan`. */
  dups?: readonly number[];
  /** The program takes the place of this process. */
  replaces?: boolean;
}

/** Searches PATH as C's `execvp` does. Gives the process id. */
export function startProgram(
  io: Io,
  { argv, environment, dups = [], replaces = false }: Launch,
): number | Failure {
  io.host.doubt();
  io.flush();
  const plan: SpawnPlan = {
    dups,
    group: -1,
    terminal: -1,
    directory: -1,
    files: [],
    fileFlags: [],
    ignored: [],
    defaults: [],
    limits: [],
  };
  const start = (path: string, args: readonly string[]): number =>
    replaces ? sys.exec(path, args, environment, plan) : sys.spawn(path, args, environment, plan);
  const [name] = argv;
  const directories =
    environment.find((entry) => entry.startsWith('PATH='))?.slice(5) ?? '/bin:/usr/bin';
  const paths =
    name === '' || name.includes('/')
      ? [name]
      : directories.split(':').map((directory) => `${directory || '.'}/${name}`);
  let failure: number = -Errno.ENOENT;
  for (const path of paths) {
    const mode = sys.mode(path);
    const result = mode < 0 ? mode : start(path, argv);
    if (result === -Errno.ENOEXEC) return start('/bin/sh', ['sh', path, ...argv.slice(1)]);
    if (result === -Errno.EACCES) failure = result;
    else if (result !== -Errno.ENOENT && result !== -Errno.ENOTDIR) return result;
  }
  return failure;
}

export interface Outcome {
  pid: number;
  status: number;
  /** The signal that ended it, or 0. */
  signal: number;
}

/** A `pid` of -1 waits for any child. */
export function waitFor(pid: number): Outcome {
  for (;;) {
    const result = sys.wait(pid, 0);
    if (typeof result !== 'number')
      return { pid: result[0], status: result[1] >> 8, signal: result[1] & 0x7f };
    if (result !== -Errno.EINTR) return { pid, status: 0, signal: 0 };
  }
}

/** The status for a program that could not be started. */
export function statusForFailure(failure: Failure): number {
  return failure === -Errno.ENOENT ? 127 : 126;
}
