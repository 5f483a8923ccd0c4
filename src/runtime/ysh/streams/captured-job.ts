/** A child process whose output waits until its turn comes. */

import type { Shell } from '../../interpreter/shell.ts';
import { Poll, Signal } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import type { PrivateFd } from '../../process/descriptors.ts';
import { Job } from '../../process/jobs.ts';
import { Role, Subshell } from '../../process/subshell.ts';
import type { Run } from '../../state/flow.ts';
import { Spool } from './spool.ts';

/** No pipe holds more, unless root has raised the system's limit. */
const LARGEST_PIPE = 1 << 20;
/** Hundreds of jobs may be waiting, each with so much in memory. */
const MOST_IN_MEMORY = 1 << 16;

/** The child writes to a pipe, since opening `/dev/stdout` would empty a file. */
export class CapturedJob {
  readonly job = new Job(null);
  /** Null once nothing more will come. */
  pipe: PrivateFd | null;
  private readonly spool: Spool;

  constructor(
    private readonly shell: Shell,
    role: Role,
    descriptors: number[],
    body: Run,
  ) {
    const { fds, traps, jobs } = shell;
    this.spool = new Spool(shell, MOST_IN_MEMORY);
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
    else if (typeof text === 'string') this.spool.add(text);
  }

  /** Gives a reader of the output of a job that is done. What it has left running is not waited for. */
  output(): () => string {
    this.drain();
    return this.spool.replay();
  }

  private closePipe(): void {
    if (this.pipe !== null) this.shell.fds.discard(this.pipe);
    this.pipe = null;
  }

  close(): void {
    this.drain();
    if (this.pipe !== null && this.job.done) discardRest(this.shell, this.pipe);
    this.closePipe();
    this.spool.close();
  }
}

/** What a job has left running would die at its next write, if nothing read the pipe. */
function discardRest(shell: Shell, pipe: PrivateFd): void {
  new Subshell(shell, Role.Background, new Job(null)).start(() => {
    shell.separate();
    sys.close(1);
    sys.close(2);
    for (let text = sys.read(0, LARGEST_PIPE); typeof text === 'string' && text !== '';)
      text = sys.read(0, LARGEST_PIPE);
    return 0;
  }, pipe);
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
