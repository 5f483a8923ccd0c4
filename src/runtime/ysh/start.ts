/** What YSH sets up when it is turned on, and the files that its command line has it evaluate. */

import { ParseError } from '../../lang/parse/error.ts';
import { Parser } from '../../lang/parse/parser.ts';
import { Source } from '../../lang/text/source.ts';
import { asShellError, runCommands } from '../compile/evaluate.ts';
import { ShellError } from '../errors.ts';
import { sys } from '../os/sys.ts';
import { readFile } from '../process/files.ts';
import type { Shell } from '../shell.ts';
import { childEnvironment } from '../state/environment.ts';
import type { Value } from '../value/value.ts';
import { defineArgv, defineEnv } from './environment.ts';
import { fatal } from './errors.ts';
import { yshOf } from './interpreter.ts';
import { IMPURE_STATUS, purely } from './purity.ts';
import { richPs4 } from './tracing.ts';

/**
 * The shell that starts as YSH gives its `environment`, before it has its arguments. Null takes
 * the exported variables, once a `ysh:` group has been set.
 */
export function initialize(shell: Shell, environment: readonly string[] | null): void {
  const { options, vars } = shell;
  shell.separate();
  if (options.env_obj) defineEnv(shell, () => environment ?? childEnvironment(shell));
  if (environment !== null) yshOf(shell).defaults.set('PATH', vars.get('PATH') ?? null);
  if (options.init_ysh_globals && environment === null) defineArgv(shell);
  if (options.xtrace_rich && vars.get('PS4') === '+ ') vars.main.fixed('PS4').value = richPs4;
}

/** For `no_init_globals`. */
export function dropBashVariables({ vars }: Shell): void {
  for (const name of ['SHELLOPTS', 'BASHOPTS', 'BASH_VERSION', 'BASH_VERSINFO']) {
    Object.assign(vars.main.fixed(name), { value: undefined, flags: 0 });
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
  const { frame: caller } = shell;
  shell.frame = { name: 'source', kind: 'source', file: path, site: null, args: [], caller };
  try {
    yshOf(shell).withArguments(path, null, () => (isPure ? purely(shell, run) : run()));
  } catch (error) {
    if (error instanceof ParseError)
      throw Object.assign(asShellError(error) ?? error, { status: 1 });
    if (!(error instanceof ShellError) || !isPure || error.status !== IMPURE_STATUS) throw error;
    shell.report(error);
    shell.status = error.status;
  } finally {
    shell.frame = caller;
  }
}
