/** How jobs are described. */

import { printCommand } from '../../../lang/syntax/print-bash.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Signal } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { jobsByRecency, jobText } from '../../process/job-specs.ts';
import type { Job } from '../../process/jobs.ts';
import { signalName } from '../../process/signals.ts';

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

function stateText({ options, setup }: Shell, job: Job, isLong: boolean): string {
  const { status, signal, dumpedCore } = job.processes.find(({ stopped }) => stopped) ?? job.last;
  if (job.running) return 'Running';
  if (!job.done && !isLong) {
    if (options.posix) return `Stopped(SIG${signalName(signal)})`;
    // A person needs to know that a job is waiting for the terminal.
    const wantsTerminal = signal === Signal.TTIN || signal === Signal.TTOU;
    if (!wantsTerminal || !setup.interactive) return 'Stopped';
  }
  if (signal !== 0) return sys.strsignal(signal) + (dumpedCore ? ' (core dumped)' : '');
  if (status === 0) return 'Done';
  return options.posix ? `Done(${status ?? 0})` : `Exit ${status ?? 0}`;
}

export function jobLabel(shell: Shell, job: Job): string {
  return `[${job.id}]${'+-'[jobsByRecency(shell).indexOf(job)] ?? ' '}`;
}

export function describeJob(shell: Shell, job: Job, withPid = false): string {
  const pid = (stage: number): string => (withPid ? `${job.processes[stage].pid}`.padStart(5) : '');
  const state = `${stateText(shell, job, withPid)} `.padEnd(24);
  const lines = (withPid ? stageTexts(job) : [jobText(job)]).map((text, i) =>
    i === 0
      ? `${jobLabel(shell, job)} ${pid(i)} ${state}${text}`
      : `     ${pid(i)} ${'| '.padStart(24)}${text}`,
  );
  return `${lines.join('\n')}${job.running ? ' &' : ''}\n`;
}

/** Gives the command of each of the job's processes. */
function stageTexts(job: Job): string[] {
  const { site, processes } = job;
  if (site?.node.kind !== 'pipeline' || site.node.stages.length !== processes.length)
    return [jobText(job)];
  return site.node.stages.map((stage) => printCommand(stage, site.source));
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
