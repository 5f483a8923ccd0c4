/** Runs tasks in processes of their own, several at a time, and hands on their results in order. */

import type { Shell } from '../../runtime/interpreter/shell.ts';
import type { PrivateFd } from '../../runtime/process/descriptors.ts';
import { Job } from '../../runtime/process/jobs.ts';
import { Role, Subshell } from '../../runtime/process/subshell.ts';
import { cleanupsOf } from '../../runtime/ysh/core/cleanups.ts';
import { readToEnd } from '../../runtime/ysh/core/files.ts';
import { endProcessTrees } from '../../runtime/ysh/core/process-tree.ts';
import { makeTempDir, removeTree } from '../../runtime/ysh/core/temp-dirs.ts';
import { rewind, scratchFile } from '../../runtime/ysh/streams/spool.ts';

/** It gets an empty directory, which is removed once the task has ended and `inspect` has seen it. */
export interface Task<T> {
  body(directory: string): number;
  inspect(result: Result, directory: string): T;
}

export interface Result {
  status: number;
  /** Standard output and standard error together. */
  output: string;
}

interface Child {
  index: number;
  job: Job;
  directory: string;
  output: PrivateFd;
}

export class Children {
  private running: Child[] = [];

  constructor(
    private readonly shell: Shell,
    private readonly limit: number,
  ) {}

  run<T>(tasks: Task<T>[], onResult: (result: T, index: number) => void): void {
    const results = new Map<number, T>();
    const runAll = (): void => {
      for (let started = 0, handed = 0; handed < tasks.length;) {
        for (; started < tasks.length && this.running.length < this.limit; started++) {
          this.running.push(this.start(tasks[started], started));
        }
        for (const child of this.awaitSome()) {
          results.set(child.index, this.collect(child, tasks[child.index]));
        }
        for (let next = results.get(handed); next !== undefined; next = results.get(handed)) {
          results.delete(handed);
          onResult(next, handed++);
        }
      }
    };
    cleanupsOf(this.shell).guard(runAll, () => this.abandon());
  }

  private start(task: Task<unknown>, index: number): Child {
    const { shell } = this;
    const { fds } = shell;
    const directory = makeTempDir(shell.vars.get('TMPDIR') || '/tmp', shell.directory.current);
    const [job, output, input, mark] = [
      new Job(null),
      scratchFile(shell),
      scratchFile(shell),
      fds.mark,
    ];
    try {
      fds.connect(input, 0);
      fds.connect(output, 1);
      fds.connect(output, 2);
      new Subshell(shell, Role.Foreground, job).start(() => {
        shell.separate();
        return task.body(directory);
      });
    } finally {
      fds.restore(mark);
      fds.discard(input);
    }
    return { index, job, directory, output };
  }

  private awaitSome(): Child[] {
    const { shell } = this;
    while (!this.running.some(({ job }) => job.done)) {
      if (!shell.jobs.waitForAny()) shell.conclude(0);
    }
    const ended = this.running.filter(({ job }) => job.done);
    this.running = this.running.filter(({ job }) => !job.done);
    return ended;
  }

  private collect<T>({ job, directory, output }: Child, task: Task<T>): T {
    try {
      return task.inspect(
        { status: job.statuses()[0], output: readToEnd(rewind(output)) },
        directory,
      );
    } finally {
      this.shell.fds.discard(output);
      removeTree(directory);
    }
  }

  private abandon(): void {
    endProcessTrees(this.running.filter(({ job }) => !job.done).map(({ job }) => job.last.pid));
    for (const { directory } of this.running.splice(0)) removeTree(directory);
  }
}
