/** What the child processes of the test runner do. Each loads its file into a new shell. */

import { Parser } from '../../lang/parse/parser.ts';
import { type Site, Source } from '../../lang/text/source.ts';
import { enter } from '../../runtime/builtins/process/cd.ts';
import { noExtras } from '../../runtime/interpreter/callees.ts';
import { invoke } from '../../runtime/interpreter/commands/invoke.ts';
import { runCommands } from '../../runtime/interpreter/evaluate.ts';
import type { Shell } from '../../runtime/interpreter/shell.ts';
import { Open } from '../../runtime/os/constants.ts';
import { sys } from '../../runtime/os/sys.ts';
import { readFile } from '../../runtime/process/files.ts';
import { writeAll } from '../../runtime/process/output.ts';
import { statusAfterError } from '../../runtime/process/reports.ts';
import { Hook } from '../../runtime/process/traps.ts';
import { newShell } from '../new-shell.ts';
import { fail } from '../../runtime/value/errors.ts';
import { Proc } from '../../runtime/ysh/core/callables.ts';
import { endProcessTrees } from '../../runtime/ysh/core/process-tree.ts';
import type { Invocation } from '../invocation.ts';
import { startPlainly } from '../shell/main.ts';

/** Unlike `source`, this fails on a syntax error, and does not mind the last command's status. */
function load(shell: Shell, file: string): void {
  const text = readFile(file);
  if (typeof text === 'number') fail(`${file}: ${sys.strerror(-text)}`);
  shell.directory.remember(file, null);
  shell.calls.frame = { name: 'source', kind: 'source', file, site: null, args: [], caller: null };
  runCommands(shell, new Parser(new Source(file, text), shell));
  shell.calls.frame = null;
  shell.current.site = null;
}

/** Ends the jobs that are left. A teardown that ends with `exit 0` must not turn a failure into a pass. */
function endTest({ jobs, traps, trapRunner }: Shell, status: number): void {
  jobs.reap();
  const left = jobs.table.filter((job) => !job.done).flatMap(({ processes }) => processes);
  endProcessTrees(left.map(({ pid }) => pid).filter((pid) => jobs.waitable.has(pid)));
  const beforeTrap = traps.running.has(Hook.Exit) ? trapRunner.defaultStatus('exit') : 0;
  if (status === 0 && beforeTrap !== 0) sys.exit(beforeTrap);
}

function withLoaded(invocation: Invocation, file: string, use: (shell: Shell) => number): never {
  const shell = newShell();
  startPlainly(shell, { ...invocation, applet: file.endsWith('.ysh') ? 'ysh' : 'osh' });
  shell.observers.atExit.push((status) => endTest(shell, status));
  try {
    load(shell, file);
    return shell.exit(use(shell));
  } catch (error) {
    return shell.exit(statusAfterError(shell, error));
  }
}

/** Writes the names to `path` as JSON, in the order written. Those that other files define come last. */
export function listTests(invocation: Invocation, file: string, path: string): never {
  return withLoaded(invocation, file, (shell) => {
    const sites = new Map<string, Site>();
    for (const { name, body } of shell.commands.functions()) sites.set(name, body.site);
    for (const { name, value } of shell.vars.main.cells.values()) {
      if (value instanceof Proc) sites.set(name, value.definition.site);
    }
    const rank = ({ source, span }: Site): number =>
      span.start + (source.name === file ? 0 : 2 ** 32);
    const tests = [...sites].filter(([name]) => /^test[-_]/.test(name));
    tests.sort(([, a], [, b]) => rank(a) - rank(b));
    const names = JSON.stringify(tests.map(([name]) => name));
    const fd = sys.open(path, Open.Write | Open.Create | Open.CloseOnExec, 0o600);
    const result = fd < 0 ? fd : writeAll(shell, fd, names);
    return result < 0 ? fail(`${path}: ${sys.strerror(-result)}`) : 0;
  });
}

export function runTest(
  invocation: Invocation,
  file: string,
  name: string,
  directory: string,
): never {
  return withLoaded(invocation, file, (shell) => {
    enter(shell, directory, false);
    shell.setOption('errexit', true);
    shell.setOption('verbose_errexit', true);
    return invoke(shell, shell.commands.slot(name), [], noExtras);
  });
}
