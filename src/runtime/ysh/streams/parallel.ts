/** Runs tasks in child processes, several at a time, and prints their output in order. */

import type { Shell } from '../../interpreter/shell.ts';
import { Seek } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import type { PrivateFd } from '../../process/descriptors.ts';
import { Role } from '../../process/subshell.ts';
import { Flow, type Run } from '../../state/flow.ts';
import { endProcessTrees } from '../core/process-tree.ts';
import { awaitProgress, CapturedJob } from './captured-job.ts';
import { append, scratchFile } from './spool.ts';

/** Each finished task holds a descriptor until those before it have printed. */
const MOST_WAITING = 200;

export class Pool {
  /** The status of the first task, in order of input, that failed. */
  private status = 0;
  private readonly tasks: CapturedJob[] = [];
  private printed = 0;
  private readonly showsProgress = sys.isatty(2);
  /** A task that ends with `break` writes to this file, since every status has a meaning already. */
  private readonly breaks: PrivateFd;

  constructor(
    private readonly shell: Shell,
    private readonly limit: number,
  ) {
    this.breaks = scratchFile(shell);
    shell.fds.shareWithSubshells(this.breaks);
  }

  /** Waits for room and starts the task. False if one has failed or broken out, so that no more should start. */
  start(body: Run): boolean {
    this.shell.jobs.reap();
    this.printFinished();
    while (this.running().length >= this.limit || this.tasks.length >= this.limit + MOST_WAITING) {
      this.wait();
    }
    const hasFailed = ({ job }: CapturedJob): boolean => job.done && job.statuses()[0] !== 0;
    if (this.status !== 0 || this.tasks.some(hasFailed)) return false;
    if (sys.lseek(this.breaks.fd, 0, Seek.Current) > 0) return false;
    this.tasks.push(this.launch(body));
    return true;
  }

  /** Goes on printing until standard input has something to read. */
  awaitInput(): void {
    while (this.tasks.length > 0 && !this.wait([0]));
  }

  /** Waits for every task that has started. */
  finish(): number {
    this.printFinished();
    while (this.tasks.length > 0) this.wait();
    this.progress('');
    return this.status;
  }

  /** Ends the tasks that are still running, with the programs that they have started. */
  abandon(): void {
    endProcessTrees(this.running().map(({ job }) => job.last.pid));
    for (const task of this.tasks.splice(0)) task.close();
    this.shell.fds.discard(this.breaks);
  }

  private running(): CapturedJob[] {
    return this.tasks.filter(({ job }) => !job.done);
  }

  private launch(body: Run): CapturedJob {
    const { shell } = this;
    const { control } = shell.jobs;
    // The tasks stay in the shell's process group, so that one Ctrl-C reaches them all.
    shell.jobs.control = null;
    try {
      return new CapturedJob(shell, Role.Background, [1], () => {
        shell.nesting.loopDepth = 1;
        const result = body();
        if (result === Flow.Break) append(shell, this.breaks, 'x');
        return Math.max(0, result);
      });
    } finally {
      shell.jobs.control = control;
    }
  }

  /** Gives true if one of the descriptors is ready. */
  private wait(input: number[] = []): boolean {
    const running = this.running().length;
    this.progress(`${this.printed + this.tasks.length - running} done, ${running} running`);
    const isReady = !this.tasks[0].job.done && awaitProgress(this.shell, this.tasks, input);
    this.printFinished();
    return isReady;
  }

  private printFinished(): void {
    while (this.tasks.length > 0 && this.tasks[0].job.done) {
      const [task] = this.tasks.splice(0, 1);
      this.progress('');
      const read = task.output();
      for (let text = read(); text !== ''; text = read()) this.shell.print(text);
      task.close();
      this.status ||= task.job.statuses()[0];
      this.printed++;
    }
  }

  private progress(text: string): void {
    if (this.showsProgress) this.shell.printError(`\r\x1b[K${text}${text === '' ? '' : '\r'}`);
  }
}
