import { Errno } from '../os/constants.ts';
import { type SpawnPlan, sys } from '../os/sys.ts';
import type { CommandSite } from '../state/current-command.ts';
import { childEnvironment } from '../state/environment.ts';
import defer * as failures from './exec-failure.ts';
import { Job } from './jobs.ts';
import type { ShellProcess } from './shell-process.ts';
import { keyboardSignals, Role, Subshell } from './subshell.ts';

/** A program that has been found, ready to start. */
export interface Program {
  readonly path: string;
  readonly argv: readonly string[];
  readonly environment: readonly string[];
}

export function programAt(shell: ShellProcess, path: string, argv: readonly string[]): Program {
  return {
    path,
    argv,
    environment: childEnvironment(shell).concat(shell.options.no_exported ? [] : `_=${path}`),
  };
}

function planFor(shell: ShellProcess, job: Job | null): SpawnPlan {
  const { traps, jobs } = shell;
  const placement = job === null ? undefined : jobs.controlOf(job)?.placement(job);
  return {
    dups: [],
    group: placement?.group ?? -1,
    terminal: placement?.terminal ?? -1,
    ignored: job?.background === true && placement === undefined ? keyboardSignals : [],
    defaults: traps.shielded.filter((signal) => traps.actions.get(signal)?.text !== ''),
    limits: shell.jobs.childLimits,
  };
}

/** A program that replaces the shell is not nested in it. */
function leavingLevel(entry: string): string {
  return /^SHLVL=[1-9]\d*$/.test(entry) ? `SHLVL=${Number(entry.slice(6)) - 1}` : entry;
}

/** Replaces the shell. If that fails, says why and gives the status. */
export function execProgram(shell: ShellProcess, program: Program): number {
  shell.separate();
  shell.input.release();
  const { path, argv } = program;
  const environment =
    shell.nesting.subshellDepth === 0 ? program.environment.map(leavingLevel) : program.environment;
  shell.observers.tracer?.replacing(argv);
  const failure = sys.exec(path, argv, environment, planFor(shell, null));
  return failure === -Errno.ENOEXEC
    ? failures.runAsScript(shell, program)
    : failures.explain(shell, path, failure);
}

/** Whether the running command may take the place of the shell or subshell. */
export function canReplaceShell(shell: ShellProcess, isLast: boolean): boolean {
  if (!isLast || !shell.nesting.ending || shell.options.no_fork_last) return false;
  const reportsFailure = shell.options.verbose_errexit && shell.nesting.subshellDepth === 0;
  return (
    shell.inPlace !== null ||
    (!shell.traps.armed && shell.observers.atExit.length === 0 && !reportsFailure)
  );
}

/** Runs `start` in a subshell, and waits. */
export function inChild(shell: ShellProcess, start: () => number): number {
  shell.separate();
  const job = new Job(shell.current.site as CommandSite | null);
  new Subshell(shell, Role.Foreground, job).start(start);
  shell.jobs.waitFor(job);
  return job.statuses()[0];
}

export function runProgram(shell: ShellProcess, program: Program, replace: boolean): number {
  if (!replace) shell.separate();
  const { inPlace, jobs } = shell;
  if (replace && inPlace === null) return execProgram(shell, program);
  inPlace?.connectOutput();
  shell.input.release();
  const job = inPlace?.job ?? new Job(shell.current.site as CommandSite | null);
  const pid = sys.spawn(program.path, program.argv, program.environment, planFor(shell, job));
  if (pid === -Errno.ENOEXEC) {
    const asScript = (): number => {
      shell.separate();
      return failures.runAsScript(shell, program);
    };
    return replace ? asScript() : inChild(shell, asScript);
  }
  if (pid < 0) return failures.explain(shell, program.path, pid);
  shell.observers.tracer?.spawned(pid, program.argv);
  shell.observers.onSpawn?.(program.argv);
  inPlace?.handOver(pid);
  jobs.adopt(pid, job);
  jobs.waitFor(job);
  return job.statuses()[0];
}
