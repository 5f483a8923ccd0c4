/** Runs tasks in child processes, several at a time, and prints their output in order. */

import type { Run } from '../../state/flow.ts';
import { sys } from '../../os/sys.ts';
import type { PrivateFd } from '../../process/descriptors.ts';
import { Job } from '../../process/jobs.ts';
import { Role, Subshell } from '../../process/subshell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { endProcessTrees } from '../core/process-tree.ts';
import { rewind, scratchFile } from './spool.ts';

/** Each finished task holds a descriptor until those before it have printed. */
const MOST_WAITING = 200;

interface Task {
  job: Job;
  output: PrivateFd;
}

export class Pool {
  /** The status of the first task, in order of input, that failed. */
  private status = 0;
  private readonly tasks: Task[] = [];
  private printed = 0;
  private readonly showsProgress = sys.isatty(2);

  constructor(
    private readonly shell: Shell,
    private readonly limit: number,
  ) {}

  /** Waits for room and starts the task. False if one has failed, so that no more should start. */
  start(body: Run): boolean {
    const { jobs } = this.shell;
    jobs.reap();
    this.printFinished();
    while (this.running() >= this.limit || this.tasks.length >= this.limit + MOST_WAITING) {
      this.waitForOne();
    }
    const hasFailed = ({ job }: Task): boolean => job.done && job.statuses()[0] !== 0;
    if (this.status !== 0 || this.tasks.some(hasFailed)) return false;
    this.tasks.push(this.launch(body));
    return true;
  }

  /** Waits for every task that has started. */
  finish(): number {
    this.printFinished();
    while (this.tasks.length > 0) this.waitForOne();
    this.progress('');
    return this.status;
  }

  /** Ends the tasks that are still running, with the programs that they have started. */
  abandon(): void {
    const running = this.tasks.filter(({ job }) => !job.done);
    endProcessTrees(running.map(({ job }) => job.last.pid));
    for (const { output } of this.tasks.splice(0)) this.shell.fds.discard(output);
  }

  private running(): number {
    return this.tasks.filter(({ job }) => !job.done).length;
  }

  private launch(body: Run): Task {
    const { shell } = this;
    const { fds, jobs } = shell;
    const task = { job: new Job(null), output: scratchFile(shell) };
    const [mark, control] = [fds.mark, jobs.control];
    // The tasks stay in the shell's process group, so that one Ctrl-C reaches them all.
    jobs.control = null;
    try {
      fds.connect(task.output, 1);
      new Subshell(shell, Role.Background, task.job).start(body);
    } finally {
      fds.restore(mark);
      jobs.control = control;
    }
    return task;
  }

  private waitForOne(): void {
    const running = this.running();
    this.progress(`${this.printed + this.tasks.length - running} done, ${running} running`);
    if (!this.shell.jobs.waitForAny()) this.shell.conclude(0);
    this.printFinished();
  }

  private printFinished(): void {
    while (this.tasks.length > 0 && this.tasks[0].job.done) {
      const [{ job, output }] = this.tasks.splice(0, 1);
      this.progress('');
      const read = rewind(output);
      for (let text = read(); text !== ''; text = read()) this.shell.print(text);
      this.shell.fds.discard(output);
      this.status ||= job.statuses()[0];
      this.printed++;
    }
  }

  private progress(text: string): void {
    if (this.showsProgress) this.shell.printError(`\r\x1b[K${text}${text === '' ? '' : '\r'}`);
  }
}
