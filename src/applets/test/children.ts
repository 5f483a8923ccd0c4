/** Runs tasks in processes of their own, several at a time, and hands on their results in order. */

import type { Shell } from '../../runtime/interpreter/shell.ts';
import { Role } from '../../runtime/process/subshell.ts';
import { cleanupsOf } from '../../runtime/ysh/core/cleanups.ts';
import { readToEnd } from '../../runtime/ysh/core/files.ts';
import { endProcessTrees } from '../../runtime/ysh/core/process-tree.ts';
import { makeTempDir, removeTree } from '../../runtime/ysh/core/temp-dirs.ts';
import { awaitProgress, CapturedJob } from '../../runtime/ysh/streams/captured-job.ts';
import { scratchFile } from '../../runtime/ysh/streams/spool.ts';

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
  directory: string;
  process: CapturedJob;
}

function isDone({ process }: Child): boolean {
  return process.job.done;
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
    const [input, mark] = [scratchFile(shell), fds.mark];
    try {
      fds.connect(input, 0);
      const process = new CapturedJob(shell, Role.Foreground, [1, 2], () => task.body(directory));
      return { index, directory, process };
    } finally {
      fds.restore(mark);
      fds.discard(input);
    }
  }

  private awaitSome(): Child[] {
    while (!this.running.some(isDone)) {
      awaitProgress(
        this.shell,
        this.running.map(({ process }) => process),
      );
    }
    const ended = this.running.filter(isDone);
    this.running = this.running.filter((child) => !isDone(child));
    return ended;
  }

  private collect<T>({ process, directory }: Child, task: Task<T>): T {
    try {
      const output = readToEnd(process.output());
      return task.inspect({ status: process.job.statuses()[0], output }, directory);
    } finally {
      process.close();
      removeTree(directory);
    }
  }

  private abandon(): void {
    endProcessTrees(
      this.running.filter((child) => !isDone(child)).map(({ process }) => process.job.last.pid),
    );
    for (const { directory } of this.running.splice(0)) removeTree(directory);
  }
}
