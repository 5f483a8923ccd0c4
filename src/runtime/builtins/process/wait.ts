import { notAnIdentifier, quoting } from '../../../lang/text/message.ts';
import { pipelineStatus } from '../../interpreter/commands/pipelines.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Signal } from '../../os/constants.ts';
import defer * as specs from '../../process/job-specs.ts';
import type { Job, Process } from '../../process/jobs.ts';
import { Reference } from '../../state/cell.ts';
import { contained, fail } from '../../value/errors.ts';
import { builtin, eachOperand, flag, option } from '../builtin.ts';

interface Target {
  readonly process: Process;
  readonly job: Job | null;
}

/** A signal with a trap ends the waiting. */
class Trapped extends Error {
  constructor(readonly signal: number) {
    super();
  }
}

function waitUntil(shell: Shell, isOver: () => boolean): void {
  const { jobs, traps } = shell;
  while (!isOver()) {
    if (jobs.waitForAny()) continue;
    const signal = traps.firstTrapped();
    if (signal !== 0 && (signal !== Signal.CHLD || shell.options.posix)) throw new Trapped(signal);
    traps.dispatch();
  }
}

function isSettled({ process, job }: Target, toEnd: boolean): boolean {
  if (job === null || job.last !== process)
    return process.status !== null || (process.stopped && !toEnd);
  return toEnd ? job.done : !job.running;
}

function statusOf(shell: Shell, { process, job }: Target): number {
  if (job?.last !== process) return process.status ?? 128 + process.signal;
  if (job.done && shell.jobs.remove(job) && process.signal !== Signal.TERM)
    shell.jobs.reportSignal(job, process);
  return pipelineStatus(shell, job.statuses());
}

function findTarget(shell: Shell, text: string): Target {
  if (text.startsWith('%')) {
    const job =
      (shell.jobs.inherited ? undefined : specs.findJob(shell, text)) ??
      fail(`${text}: no such job`, 127);
    return { process: job.last, job };
  }
  if (!/^\d+$/.test(text)) fail(quoting`'${text}': not a pid or valid job spec`);
  return (
    shell.jobs.waitable.get(Number(text)) ?? fail(`pid ${text} is not a child of this shell`, 127)
  );
}

function targetOf(job: Job): Target {
  return { process: job.last, job };
}

function ownJobs({ jobs }: Shell): Target[] {
  return jobs.inherited ? [] : jobs.table.map(targetOf);
}

function waitForAll(shell: Shell): void {
  const { jobs } = shell;
  const last = jobs.waitable.get(jobs.lastBackground);
  for (const target of [...ownJobs(shell), ...(last ? [last] : [])]) {
    waitUntil(shell, () => isSettled(target, false));
  }
  for (const job of jobs.table.toReversed()) if (job.done) jobs.remove(job);
  for (const [pid, { process }] of jobs.waitable)
    if (process.status !== null) jobs.waitable.delete(pid);
}

function waitForNext(shell: Shell, operands: string[]): Target | undefined {
  const named: Target[] = [];
  eachOperand(shell, operands, (text) => named.push(findTarget(shell, text)));
  const listed = named.filter(({ job }) => job === null || shell.jobs.table.includes(job));
  const first = (test: (target: Target) => boolean): Target | undefined => {
    if (operands.length > 0) return listed.find(test);
    const job = shell.jobs.inherited
      ? undefined
      : shell.jobs.table.find((each) => test(targetOf(each)));
    return job && targetOf(job);
  };
  const isOver = (target: Target): boolean => isSettled(target, true);
  // Jobs whose work is over end in the order in which they started, whichever process is quicker.
  const isEnding = (target: Target): boolean =>
    isOver(target) || (target.job?.onlyExits === true && target.job.processes.length === 1);
  if (first(() => true) === undefined) return undefined;
  waitUntil(shell, () => first(isEnding) !== undefined);
  const next = first(isEnding);
  if (next !== undefined) waitUntil(shell, () => isOver(next));
  return next;
}

export const wait = builtin({
  flags: {
    next: flag('-n', 'wait for whichever job ends next'),
    toEnd: flag('-f', 'wait for the end, not for a stop'),
    variable: option('-p', 'VAR', 'set VAR to the process whose status is given'),
  },
  operands: '[PID|JOB...]',
  nests: true,
  extendedByYsh: true,
  run({ shell, flags: { next, toEnd, variable }, operands }) {
    const { vars } = shell;
    if (variable !== null) {
      const { name, subscript } = Reference.parse(variable) ?? fail(notAnIdentifier(variable));
      if (subscript === null) vars.unset(vars.resolve(vars.target(name)));
    }
    const collect = (target: Target): number => {
      if (variable !== null) contained(() => vars.setReference(variable, target.process.pid));
      // POSIX gives a status only once.
      if (shell.options.posix && target.process.status !== null)
        shell.jobs.waitable.delete(target.process.pid);
      return statusOf(shell, target);
    };
    try {
      if (next) {
        const target = waitForNext(shell, operands);
        return target === undefined ? 127 : collect(target);
      }
      if (operands.length === 0) waitForAll(shell);
      let status = 0;
      for (const text of operands) {
        const failure = eachOperand(shell, [text], () => {
          const target = findTarget(shell, text);
          waitUntil(shell, () => isSettled(target, toEnd));
          status = collect(target);
        });
        if (failure !== 0) status = failure;
      }
      return status;
    } catch (error) {
      if (error instanceof Trapped) return 128 + error.signal;
      throw error;
    }
  },
});
