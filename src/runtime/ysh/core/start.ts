/** What YSH sets up when it is turned on, and the files that its command line has it evaluate. */

import { ParseError } from '../../../lang/parse/error.ts';
import { Parser } from '../../../lang/parse/parser.ts';
import { Source } from '../../../lang/text/source.ts';
import { runCommands } from '../../interpreter/evaluate.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { readFile } from '../../process/files.ts';
import { asShellError } from '../../process/reports.ts';
import { childEnvironment } from '../../state/environment.ts';
import { ShellError } from '../../value/errors.ts';
import type { Value } from '../../value/value.ts';
import { defineArgv, defineEnv } from './environment.ts';
import { fatal } from './errors.ts';
import { yshOf } from './interpreter.ts';
import { IMPURE_STATUS, purely } from './purity.ts';
import { richPs4 } from './tracing.ts';

/** For a shell that starts as YSH, before it has its arguments, and once a `ysh:` group is set. */
export function initialize(shell: Shell, isStarting: boolean): void {
  const { options, vars } = shell;
  shell.separate();
  const entries = (): readonly string[] =>
    options.no_exported ? shell.setup.firstEnvironment : childEnvironment(shell);
  if (options.env_obj) defineEnv(shell, entries);
  if (isStarting) {
    // A variable PATH would look like the environment's, and yet hold only the default.
    yshOf(shell).defaults.set('PATH', vars.get('PATH') ?? null);
    vars.unset(vars.find('PATH'));
  }
  if (options.init_ysh_globals && !isStarting) defineArgv(shell);
  if (options.xtrace_rich && vars.get('PS4') === '+ ') vars.main.fixed('PS4').value = richPs4;
}

/** For `no_init_globals`. */
export function dropBashVariables(shell: Shell): void {
  for (const name of ['SHELLOPTS', 'BASHOPTS', 'BASH_VERSION', 'BASH_VERSINFO']) {
    const cell = shell.vars.main.fixed(name);
    yshOf(shell).bashVariables.push(cell.copy());
    Object.assign(cell, { value: undefined, flags: 0 });
  }
}

export function builtinValue(shell: Shell, name: string): Value {
  return yshOf(shell).library.get(name) ?? null;
}

/** `--eval` and `--eval-pure`. A file that tries what purity forbids leaves its status in `$?`. */
export function evaluateFile(shell: Shell, path: string, isPure: boolean): void {
  const text = readFile(path);
  if (typeof text === 'number') throw fatal(`${path}: ${sys.strerror(-text)}`);
  const run = (): number => runCommands(shell, new Parser(new Source(path, text), shell));
  const { frame: caller } = shell.calls;
  shell.calls.frame = { name: 'source', kind: 'source', file: path, site: null, args: [], caller };
  try {
    yshOf(shell).withArguments(path, null, () => (isPure ? purely(shell, run) : run()));
  } catch (error) {
    if (error instanceof ParseError)
      throw Object.assign(asShellError(error) ?? error, { status: 1 });
    if (!(error instanceof ShellError) || !isPure || error.status !== IMPURE_STATUS) throw error;
    shell.report(error);
    shell.status.last = error.status;
  } finally {
    shell.calls.frame = caller;
  }
}
