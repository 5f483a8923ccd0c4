/** How jobs are named and described. */

import { printCommand } from '../../../lang/syntax/print-bash.ts';
import { fail } from '../../errors.ts';
import { Signal } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import type { Job } from '../../process/jobs.ts';
import type { Shell } from '../../shell.ts';

export enum State {
  Running,
  Stopped,
  Done,
}

/** The state in which the user last saw each job; a job starts out seen running. */
const seen = new WeakMap<Job, State>();

export function stateOf(job: Job): State {
  return job.done ? State.Done : job.running ? State.Running : State.Stopped;
}

export function jobText({ site }: Job): string {
  return site === null ? '' : printCommand(site.node, site.source);
}

/** The current job comes first: the one last stopped, or else the one last started. */
function ranked({ jobs }: Shell): Job[] {
  const stopped = (job: Job): number => Number(stateOf(job) === State.Stopped);
  return jobs.table.toSorted(
    (a, b) => stopped(b) - stopped(a) || b.touched - a.touched || b.id - a.id,
  );
}

/** `%1`, `%+`, `%-`, `%name` or `%?text`. */
export function findJob(shell: Shell, spec: string): Job {
  const name = spec.replace(/^%/, '');
  const jobs = ranked(shell);
  let found: Job[];
  if (/^[%+]?$/.test(name)) found = jobs.slice(0, 1);
  else if (name === '-') found = jobs.slice(0, 2).slice(-1);
  else if (/^\d+$/.test(name)) found = jobs.filter((job) => job.id === Number(name));
  else if (name.startsWith('?')) found = jobs.filter((job) => jobText(job).includes(name.slice(1)));
  else found = jobs.filter((job) => jobText(job).startsWith(name));
  if (found.length > 1) fail(`${name}: ambiguous job spec`);
  return found.at(0) ?? fail(`${spec || 'current'}: no such job`);
}

function stateText(job: Job): string {
  const { status, signal, dumpedCore } = job.processes.find(({ stopped }) => stopped) ?? job.last;
  if (job.running) return 'Running';
  if (signal === Signal.TSTP || signal === Signal.STOP) return 'Stopped';
  if (signal !== 0) return sys.strsignal(signal) + (dumpedCore ? ' (core dumped)' : '');
  return status === 0 ? 'Done' : `Exit ${status ?? 0}`;
}

export function jobLabel(shell: Shell, job: Job): string {
  return `[${job.id}]${'+-'[ranked(shell).indexOf(job)] ?? ' '}`;
}

export function describeJob(shell: Shell, job: Job, withPid = false): string {
  const pid = withPid ? String(job.processes[0].pid).padStart(5) : '';
  const state = `${stateText(job)} `.padEnd(24);
  return `${jobLabel(shell, job)} ${pid} ${state}${jobText(job)}${job.running ? ' &' : ''}\n`;
}

/** A job that has been seen to end leaves the table. */
export function markSeen(shell: Shell, job: Job): void {
  seen.set(job, stateOf(job));
  if (job.done) shell.jobs.remove(job);
}

export function changedJobs({ jobs }: Shell): Job[] {
  jobs.reap();
  return jobs.table.filter((job) => stateOf(job) !== (seen.get(job) ?? State.Running));
}

export function reportChanges(shell: Shell): void {
  const changed = changedJobs(shell);
  for (const job of changed) if (!job.running) shell.printError(describeJob(shell, job));
  for (const job of changed) markSeen(shell, job);
}
