/** How jobs are described. */

import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Signal } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { jobsByRecency, jobText } from '../../process/job-specs.ts';
import type { Job } from '../../process/jobs.ts';

export enum State {
  Running,
  Stopped,
  Done,
}

/** The state in which the user last saw each job; a job starts out seen running. */
const seenIn = perShell(() => new WeakMap<Job, State>());

export function stateOf(job: Job): State {
  return job.done ? State.Done : job.running ? State.Running : State.Stopped;
}

function stateText(job: Job, isPosix: boolean): string {
  const { status, signal, dumpedCore } = job.processes.find(({ stopped }) => stopped) ?? job.last;
  if (job.running) return 'Running';
  if (signal === Signal.TSTP || signal === Signal.STOP) return 'Stopped';
  if (signal !== 0) return sys.strsignal(signal) + (dumpedCore ? ' (core dumped)' : '');
  if (status === 0) return 'Done';
  return isPosix ? `Done(${status ?? 0})` : `Exit ${status ?? 0}`;
}

export function jobLabel(shell: Shell, job: Job): string {
  return `[${job.id}]${'+-'[jobsByRecency(shell).indexOf(job)] ?? ' '}`;
}

export function describeJob(shell: Shell, job: Job, withPid = false): string {
  const pid = withPid ? String(job.processes[0].pid).padStart(5) : '';
  const state = `${stateText(job, shell.options.posix)} `.padEnd(24);
  return `${jobLabel(shell, job)} ${pid} ${state}${jobText(job)}${job.running ? ' &' : ''}\n`;
}

/** A job that has been seen to end leaves the table. */
export function markSeen(shell: Shell, job: Job): void {
  seenIn(shell).set(job, stateOf(job));
  if (job.done) shell.jobs.remove(job);
}

export function changedJobs(shell: Shell): Job[] {
  const { jobs } = shell;
  jobs.reap();
  return jobs.table.filter((job) => stateOf(job) !== (seenIn(shell).get(job) ?? State.Running));
}

export function reportChanges(shell: Shell): void {
  const changed = changedJobs(shell);
  for (const job of changed) if (!job.running) shell.printError(describeJob(shell, job));
  for (const job of changed) markSeen(shell, job);
}
