import { noExtras } from '../builtins/builtin.ts';
import type { CommandSite } from '../interpreter/compiler.ts';
import { callFunction } from '../interpreter/commands/functions.ts';
import { invoke } from '../interpreter/commands/invoke.ts';
import { Errno } from '../os/constants.ts';
import { sys, type SpawnPlan } from '../os/sys.ts';
import type { Shell } from '../interpreter/shell.ts';
import type { CommandSlot } from '../state/commands.ts';
import { isDirectory } from '../state/directory.ts';
import { childEnvironment } from '../state/environment.ts';
import defer * as failures from './exec-failure.ts';
import { Job } from './jobs.ts';
import { findProgram } from './search.ts';
import { keyboardSignals, Role, Subshell } from './subshell.ts';

/** A program that has been found, ready to start. */
export interface Program {
  readonly path: string;
  readonly argv: readonly string[];
  readonly environment: readonly string[];
}

export function programAt(shell: Shell, path: string, argv: readonly string[]): Program {
  return {
    path,
    argv,
    environment: childEnvironment(shell).concat(shell.options.no_exported ? [] : `_=${path}`),
  };
}

function planFor(shell: Shell, job: Job | null): SpawnPlan {
  const { traps, jobs } = shell;
  const placement = job === null ? undefined : jobs.controlOf(job)?.placement(job);
  return {
    dups: [],
    group: placement?.group ?? -1,
    terminal: placement?.terminal ?? -1,
    ignored: job?.background === true && placement === undefined ? keyboardSignals : [],
    defaults: traps.shielded.filter((signal) => traps.actions.get(signal)?.text !== ''),
    limits: shell.childLimits,
  };
}

/** A program that replaces the shell is not nested in it. */
function leavingLevel(entry: string): string {
  return /^SHLVL=[1-9]\d*$/.test(entry) ? `SHLVL=${Number(entry.slice(6)) - 1}` : entry;
}

/** Replaces the shell. If that fails, says why and gives the status. */
export function execProgram(shell: Shell, program: Program): number {
  shell.separate();
  shell.input.release();
  const { path, argv } = program;
  const environment =
    shell.subshellDepth === 0 ? program.environment.map(leavingLevel) : program.environment;
  shell.tracer?.replacing(argv);
  const failure = sys.exec(path, argv, environment, planFor(shell, null));
  return failure === -Errno.ENOEXEC
    ? failures.runAsScript(shell, program)
    : failures.explain(shell, path, failure);
}

/** Whether the running command may take the place of the shell or subshell. */
export function canReplaceShell(shell: Shell, isLast: boolean): boolean {
  if (!isLast || !shell.ending || shell.options.no_fork_last) return false;
  const reportsFailure = shell.options.verbose_errexit && shell.subshellDepth === 0;
  return (
    shell.inPlace !== null || (!shell.traps.armed && shell.atExit.length === 0 && !reportsFailure)
  );
}

/** Runs `start` in a subshell, and waits. */
function inChild(shell: Shell, start: () => number): number {
  shell.separate();
  const job = new Job(shell.site as CommandSite | null);
  new Subshell(shell, Role.Foreground, job).start(start);
  shell.jobs.waitFor(job);
  return job.statuses()[0];
}

export function runProgram(shell: Shell, program: Program, replace: boolean): number {
  if (!replace) shell.separate();
  const { inPlace, jobs } = shell;
  if (replace && inPlace === null) return execProgram(shell, program);
  inPlace?.connectOutput();
  shell.input.release();
  const job = inPlace?.job ?? new Job(shell.site as CommandSite | null);
  const pid = sys.spawn(program.path, program.argv, program.environment, planFor(shell, job));
  if (pid === -Errno.ENOEXEC) {
    const asScript = (): number => (shell.separate(), failures.runAsScript(shell, program));
    return replace ? asScript() : inChild(shell, asScript);
  }
  if (pid < 0) return failures.explain(shell, program.path, pid);
  shell.tracer?.spawned(pid, program.argv);
  shell.onSpawn?.(program.argv);
  inPlace?.handOver(pid);
  jobs.adopt(pid, job);
  jobs.waitFor(job);
  return job.statuses()[0];
}

/** Runs a command that is neither a function nor a builtin. */
export function runExternal(
  shell: Shell,
  slot: CommandSlot,
  args: string[],
  last: boolean,
): number {
  const argv = [slot.name, ...args];
  if (shell.restricted && slot.name.includes('/')) return failures.refuse(shell, slot.name);
  if (shell.interactive && slot.name.startsWith('%')) {
    return invoke(shell, shell.commands.slot('fg'), argv, noExtras);
  }
  const path = slot.name === '' ? null : findProgram(shell, slot);
  if (shell.interactive && shell.options.autocd && isDirectory(path ?? slot.name)) {
    shell.printError(`cd -- ${argv.join(' ')}\n`);
    return invoke(shell, shell.commands.slot('cd'), ['--', ...argv], noExtras);
  }
  if (path !== null) {
    return runProgram(shell, programAt(shell, path, argv), canReplaceShell(shell, last));
  }
  const handler = shell.commands.func('command_not_found_handle');
  if (handler === null) return failures.notFound(shell, slot.name);
  return inChild(shell, () => callFunction(shell, handler, argv, false));
}
