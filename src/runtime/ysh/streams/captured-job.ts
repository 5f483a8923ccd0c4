/** A child process whose output waits in a file until its turn comes. */

import type { Shell } from '../../interpreter/shell.ts';
import { Poll, Signal } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import type { PrivateFd } from '../../process/descriptors.ts';
import { Job } from '../../process/jobs.ts';
import { type Role, Subshell } from '../../process/subshell.ts';
import type { Run } from '../../state/flow.ts';
import { append, rewind, scratchFile } from './spool.ts';

/** No pipe holds more, unless root has raised the system's limit. */
const LARGEST_PIPE = 1 << 20;

/** The child writes to a pipe, since opening `/dev/stdout` would empty a file. */
export class CapturedJob {
  readonly job = new Job(null);
  /** Null once nothing more will come. */
  pipe: PrivateFd | null;
  private file: PrivateFd | null = null;

  constructor(
    private readonly shell: Shell,
    role: Role,
    descriptors: number[],
    body: Run,
  ) {
    const { fds, traps, jobs } = shell;
    if (!traps.handlers.has(Signal.CHLD)) traps.handle(Signal.CHLD, () => jobs.reap());
    const [reader, writer] = fds.pipe();
    this.pipe = reader;
    const { mark } = fds;
    try {
      for (const fd of descriptors) fds.connect(writer, fd);
      new Subshell(shell, role, this.job).start(() => {
        shell.separate();
        return body();
      });
    } finally {
      fds.restore(mark);
      fds.discard(writer);
    }
  }

  /** Takes what the pipe holds now, without waiting. */
  drain(): void {
    if (this.pipe === null || sys.poll([this.pipe.fd], Poll.In, 0) !== 0) return;
    const text = sys.read(this.pipe.fd, LARGEST_PIPE);
    if (text === '') this.closePipe();
    else if (typeof text === 'string')
      append(this.shell, (this.file ??= scratchFile(this.shell)), text);
  }

  /** Gives a reader of the output of a job that is done. What it has left running is not waited for. */
  output(): () => string {
    this.drain();
    return this.file === null ? (): string => '' : rewind(this.file);
  }

  private closePipe(): void {
    if (this.pipe !== null) this.shell.fds.discard(this.pipe);
    this.pipe = null;
  }

  close(): void {
    this.closePipe();
    if (this.file !== null) this.shell.fds.discard(this.file);
  }
}

/** Waits for output, for the end of a job, or for a signal. Gives true if `input` is ready instead. */
export function awaitProgress(shell: Shell, jobs: CapturedJob[], input: number[] = []): boolean {
  const open = jobs.flatMap((job) => (job.pipe === null ? [] : [{ job, fd: job.pipe.fd }]));
  const ready = sys.pollOrSignal([...open.map(({ fd }) => fd), ...input], Poll.In, -1);
  // A job that never stops writing must not keep the others waiting.
  for (const { job } of ready < 0 ? [] : open.slice(ready)) job.drain();
  if (shell.traps.pending[0] !== 0) shell.conclude(0);
  shell.jobs.reap();
  return ready >= open.length;
}
