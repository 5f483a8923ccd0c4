import { Signal } from '../os/constants.ts';
import type { SpawnPlan } from '../os/sys.ts';
import type { Job, JobControl } from './jobs.ts';
import type { ShellProcess } from './shell-process.ts';

/** A program that has been found, and is ready to start. */
export interface Program {
  readonly path: string;
  readonly argv: readonly string[];
  readonly environment: readonly string[];
}

/** `control` is the job control of the shell that starts the job. */
export function signalsIgnoredBy(job: Job, control: JobControl | null): number[] {
  // The shell could not tell that a substitution had stopped, and would wait for ever.
  if (control !== null) return job.site === null ? [Signal.TSTP] : [];
  // Without process groups, the keyboard would reach a job in the background too.
  return job.background ? [Signal.INT, Signal.QUIT] : [];
}

/** Says what a program's process does before it starts. One that replaces the shell has no job. */
export function spawnPlan(
  { traps, jobs, fds }: ShellProcess,
  job: Job | null,
  control: JobControl | null,
  directory: number = -1,
): SpawnPlan {
  const placement = job?.site ? control?.placement(job) : undefined;
  const { dups, files, fileFlags } = fds.plan.forSpawn();
  return {
    dups,
    files,
    fileFlags,
    directory,
    group: placement?.group ?? -1,
    terminal: placement?.terminal ?? -1,
    ignored: job === null ? [] : signalsIgnoredBy(job, control),
    defaults: traps.shielded.filter((signal) => traps.actions.get(signal)?.text !== ''),
    limits: jobs.childLimits,
  };
}
