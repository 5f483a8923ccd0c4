import { Errno } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import type { CommandSite } from '../state/current-command.ts';
import { childEnvironment } from '../state/environment.ts';
import defer * as failures from './exec-failure.ts';
import { Job } from './jobs.ts';
import type { ShellProcess } from './shell-process.ts';
import { type Program, spawnPlan } from './spawn-plan.ts';
import { Role, Subshell } from './subshell.ts';

export function programAt(shell: ShellProcess, path: string, argv: readonly string[]): Program {
  return {
    path,
    argv,
    environment: childEnvironment(shell).concat(shell.options.no_exported ? [] : `_=${path}`),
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
  const failure = sys.exec(path, argv, environment, spawnPlan(shell, null, null));
  return failure === -Errno.ENOEXEC
    ? failures.runAsScript(shell, program)
    : failures.explain(shell, path, failure);
}

/** Whether the running command is a simple one that is all of a job, or of a stage of a pipeline. */
export function isWholeSubshell({ current, nesting }: ShellProcess): boolean {
  const site: Partial<CommandSite> | null = current.site;
  return current.stage !== null && site?.node === current.stage && nesting.ending;
}

/** Whether the running command may take the place of the shell or subshell. */
export function canReplaceShell(shell: ShellProcess, isLast: boolean): boolean {
  const { nesting, options, traps } = shell;
  if (nesting.isProgram) return true;
  if (!isLast || !nesting.ending || options.no_fork_last) return false;
  // No inherited trap runs after such a command, so `$!` is the program itself.
  if (isWholeSubshell(shell)) return true;
  const site: Partial<CommandSite> | null = traps.hooked ? shell.current.site : null;
  if (site?.node && shell.current.loneCommands.has(site.node)) return true;
  // The traps for signals and for EXIT that an unforked subshell sees are its parent's.
  if (shell.inPlace !== null) return traps.hooks.err === null && traps.hooks.return === null;
  const reportsFailure = options.verbose_errexit && nesting.subshellDepth === 0;
  return !traps.armed && shell.observers.atExit.length === 0 && !reportsFailure;
}

/** Runs `start` in a subshell, and waits for its status. */
export function inChild(shell: ShellProcess, start: () => number): number {
  const job = new Job(shell.current.site as CommandSite | null);
  new Subshell(shell, Role.Foreground, job).start(start);
  shell.jobs.waitFor(job);
  return job.statuses()[0];
}

/** Runs `start`, which applies a program's redirects and starts it, in the program's own process. */
export function inProgramProcess(
  shell: ShellProcess,
  start: () => number,
  argv: readonly string[] | null = null,
): number {
  const job = new Job(shell.current.site as CommandSite | null);
  const subshell = new Subshell(shell, Role.Program, job);
  subshell.start(start);
  if (argv !== null && subshell.hasForked) shell.observers.onSpawn?.(argv);
  shell.jobs.waitFor(job);
  return job.statuses()[0];
}

/** Runs a program that the kernel has refused as a script, or says why it cannot run. */
function afterFailure(
  shell: ShellProcess,
  program: Program,
  failure: number,
  replace: boolean,
): number {
  if (failure !== -Errno.ENOEXEC) return failures.explain(shell, program.path, failure);
  const asScript = (): number => {
    shell.separate();
    return failures.runAsScript(shell, program);
  };
  return replace ? asScript() : inChild(shell, asScript);
}

/** With `replace`, the program takes the place of the shell or subshell. */
export function runProgram(shell: ShellProcess, program: Program, replace: boolean): number {
  if (!replace) shell.separate();
  else if (shell.traps.pending[0] !== 0) shell.inPlace?.heedSignals();
  const { inPlace, jobs } = shell;
  if (inPlace !== null) return afterFailure(shell, program, inPlace.spawn(program), true);
  if (replace) return execProgram(shell, program);
  shell.input.release();
  const job = new Job(shell.current.site as CommandSite | null);
  jobs.controlOf(job)?.beforeChild(job);
  const plan = spawnPlan(shell, job, jobs.control);
  const pid = sys.spawn(program.path, program.argv, program.environment, plan);
  if (pid < 0) {
    // Even a child that failed to start has taken the terminal.
    jobs.controlOf(job)?.takeTerminal();
    return afterFailure(shell, program, pid, false);
  }
  jobs.adopt(pid, job, program.argv);
  jobs.waitFor(job);
  return job.statuses()[0];
}
