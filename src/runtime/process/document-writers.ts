/**
 * Under `xtrace_rich`, a process writes each long here-document that a program reads, and shows
 * in the trace as it does in Oils. At other times a file in memory saves that process.
 */

import { Fcntl } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { Job } from './jobs.ts';
import { writeAll } from './output.ts';
import type { ShellProcess } from './shell-process.ts';
import { Role, Subshell } from './subshell.ts';

/** Runs a program whose redirects the shell applies, and then waits for its writers. */
export function withWriters(shell: ShellProcess, run: () => number): number {
  const { observers } = shell;
  const outer = observers.documentWriters;
  const writers: Job[] = [];
  observers.documentWriters = writers;
  try {
    return run();
  } finally {
    observers.documentWriters = outer;
    for (const job of writers) shell.jobs.waitFor(job);
  }
}

/** Gives the descriptor from which the text can be read, or a negated errno. */
export function startWriter(shell: ShellProcess, text: string, writers: Job[]): number {
  const [reader, writer] = shell.fds.pipe();
  const job = new Job(null);
  const write = (): number => (writeAll(shell, 1, text) === 0 ? 0 : 1);
  new Subshell(shell, Role.Document, job).start(write, null, writer);
  writers.push(job);
  const fd = sys.fcntl(reader.fd, Fcntl.DuplicateCloseOnExec, 0);
  shell.fds.discard(reader);
  return fd;
}
