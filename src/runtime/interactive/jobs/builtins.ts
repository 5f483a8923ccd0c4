import { builtin, eachOperand, flag, lastFlagAmong } from '../../builtins/builtin.ts';
import { noExtras } from '../../interpreter/callees.ts';
import { invoke } from '../../interpreter/commands/invoke.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Signal } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { findJob, jobText } from '../../process/job-specs.ts';
import type { Job } from '../../process/jobs.ts';
import { fail } from '../../value/errors.ts';
import { type Control, controlOf } from './control.ts';
import { changedJobs, describeJob, jobLabel, markSeen, State, stateOf } from './listing.ts';

function requireControl(shell: Shell): Control {
  return controlOf(shell) ?? fail('no job control');
}

function jobNamed(shell: Shell, spec: string): Job {
  return findJob(shell, spec) ?? fail(`${spec || 'current'}: no such job`);
}

function resumable(shell: Shell, spec: string): Job {
  shell.jobs.reap();
  const job = jobNamed(shell, spec);
  if (job.done) fail('job has terminated');
  return job.group === 0 ? fail(`job ${job.id} started without job control`) : job;
}

/** A script hears of a job that a signal ended on standard error, and not from `jobs`. */
function forgetKilled({ jobs }: Shell): void {
  jobs.reap();
  for (const job of jobs.table.filter(({ done, last }) => done && last.signal !== 0)) {
    jobs.remove(job);
    if (job.last.signal !== Signal.TERM && !jobs.inherited) jobs.reportSignal(job, job.last);
  }
}

export const jobs = builtin({
  flags: {
    long: flag('-l', 'show process ids too'),
    changed: flag('-n', 'only jobs that have changed since they were last shown'),
    pids: flag('-p', "show only the id of each job's first process"),
    running: flag('-r', 'only running jobs'),
    stopped: flag('-s', 'only stopped jobs'),
    execute: flag('-x', 'run a command, with process group ids in place of each %JOB'),
  },
  operands: '[JOB...]',
  undoable: true,
  run({ shell, flags, args, operands }) {
    // Prompts count jobs with `$(jobs -p)`, and mostly there are none.
    if (shell.jobs.table.length === 0 && operands.length === 0) return 0;
    shell.separate();
    const leader = (job: Job): string => `${job.processes[0].pid}`;
    if (flags.execute) {
      const [name = ':', ...words] = operands.map((word) =>
        word[0] === '%' ? leader(jobNamed(shell, word)) : word,
      );
      return invoke(shell, shell.commands.slot(name), words, noExtras);
    }
    if (!shell.setup.interactive) forgetKilled(shell);
    const changed = changedJobs(shell);
    const shown: Job[] = [];
    const onlyPids = lastFlagAmong('lp', args, operands) === 'p';
    const show = (job: Job): void => {
      if (flags.changed && !changed.includes(job)) return;
      if ((flags.running && !job.running) || (flags.stopped && stateOf(job) !== State.Stopped))
        return;
      if (job.done && shell.jobs.inherited) return;
      shell.print(onlyPids ? `${leader(job)}\n` : describeJob(shell, job, flags.long));
      if (!onlyPids) shown.push(job);
    };
    if (operands.length === 0) shell.jobs.table.forEach(show);
    const status = eachOperand(shell, operands, (spec) => show(jobNamed(shell, spec)));
    for (const job of shown) markSeen(shell, job);
    return status;
  },
});

export const fg = builtin({
  operands: '[JOB]',
  run({ shell, operands }) {
    const control = requireControl(shell);
    const job = resumable(shell, operands.at(0) ?? '');
    shell.print(`${jobText(job)}\n`);
    control.resume(job, false);
    return job.statuses().at(-1) ?? 0;
  },
});

export const bg = builtin({
  operands: '[JOB...]',
  run({ shell, operands }) {
    const control = requireControl(shell);
    return eachOperand(shell, operands.length > 0 ? operands : [''], (spec) => {
      const job = resumable(shell, spec);
      if (job.running) return shell.complain(`job ${job.id} already in background`);
      const label = shell.options.posix ? `[${job.id}]` : jobLabel(shell, job).trimEnd();
      shell.print(`${label} ${jobText(job)} &\n`);
      shell.jobs.makeWaitable(job, true);
      control.resume(job, true);
    });
  },
});

export const disown = builtin({
  flags: {
    all: flag('-a', 'all jobs'),
    keep: flag('-h', 'keep the job in the table, but never send it SIGHUP'),
    running: flag('-r', 'only running jobs'),
  },
  operands: '[JOB | PID...]',
  run({ shell, flags, operands }) {
    const { table, waitable } = shell.jobs;
    const release = (job: Job): void => {
      if (flags.running && !job.running) return;
      job.keepsRunning = true;
      if (flags.keep) return;
      shell.jobs.remove(job);
      for (const { pid } of job.processes) waitable.delete(pid);
    };
    if (operands.length === 0 && (flags.all || flags.running)) [...table].forEach(release);
    else if (operands.length === 0) release(jobNamed(shell, ''));
    return eachOperand(shell, operands, (spec) => {
      const owner = table.find((job) => job.processes.some(({ pid }) => `${pid}` === spec));
      release(owner ?? jobNamed(shell, spec));
    });
  },
});

export const suspend = builtin({
  flags: { force: flag('-f', 'even a login shell, or one without job control') },
  run({ shell, flags }) {
    if (!flags.force && shell.jobs.control === null) fail('cannot suspend: no job control');
    if (!flags.force && shell.options.login_shell) fail('cannot suspend a login shell');
    sys.kill(shell.jobs.control === null ? sys.getpid() : 0, Signal.STOP);
    return 0;
  },
});
