/** Puts a shell together: each layer is given what it needs from those above it. */

import { changeCase } from '../expand/characters.ts';
import defer * as interactive from '../interactive/index.ts';
import { evaluateArithmetic } from '../interpreter/arith/arith.ts';
import { subscriptFromText } from '../interpreter/arith/subscripts.ts';
import { runScript } from '../interpreter/script.ts';
import type { Services } from '../interpreter/services.ts';
import { spellsElementOf } from '../interpreter/words/arguments.ts';
import { Shell } from '../interpreter/shell.ts';
import defer * as jit from '../jit/index.ts';
import { sys } from '../os/sys.ts';
import type { Program } from '../process/spawn-plan.ts';
import defer * as conversion from '../value/convert.ts';
import defer * as ysh from '../ysh/index.ts';
import defer * as yshJit from '../ysh/jit/index.ts';
import { builtins } from './builtins.ts';
import { defineSpecialVariables } from './special-variables.ts';
import { startShell } from './start.ts';

/** Runs the `json` applet on a shell that has not started, and gives its status. */
export type JsonApplet = (shell: Shell, program: Program, pending: Uint8Array) => number;

/** Drops what `exec` would drop, and gives a shell to go on with. */
function successor(old: Shell, json: JsonApplet): Shell {
  old.traps.enterSubshell();
  old.fds.closeOlderThan(Infinity);
  return createShell(json);
}

function becomeNewShell(old: Shell, shell: Shell, { path, argv, environment }: Program): never {
  const dialect = old.dialect === 'ysh' ? 'osh' : old.dialect;
  const executable = old.vars.get('BASH') ?? old.params.zero;
  startShell(shell, { dialect, executable, environment, pending: old.traps.pending });
  shell.jobs.childLimits = old.jobs.childLimits;
  // bash resets every other option for such a script.
  if (!old.options.globskipdots) shell.setOption('globskipdots', false);
  shell.params.zero = path;
  shell.params.set(argv.slice(1));
  return runScript(shell, { kind: 'file', path });
}

export function createShell(json: JsonApplet): Shell {
  const services: Services = {
    builtins,
    jit,
    ysh,
    yshJit,
    interactive,
    evaluator: {
      arithmetic: (text) => evaluateArithmetic(shell, text),
      subscript: (text) => subscriptFromText(shell, text),
      changeCase: (text, flags) => changeCase(text, flags, shell.locale.utf8),
      stringify: (value) => conversion.stringify(value),
      joiner: () => shell.splitter().joiner,
      warn: (message) => shell.warn(message),
      spellsElementOf: (name) => spellsElementOf(shell, name),
      isBash: () => shell.dialect === 'bash',
    },
    settingInEnv: (name) => ysh.setting(shell, name),
    entriesOfEnv: (exported) => ysh.childEnvironment(shell, exported),
    runTrap: (signal) => shell.trapRunner.run(signal),
    runExitTrap: (status) => shell.trapRunner.runExit(status),
    becomeNewShell: (program) => becomeNewShell(shell, successor(shell, json), program),
    becomeJsonApplet: (program) =>
      sys.exit(json(successor(shell, json), program, shell.traps.pending)),
  };
  const shell = new Shell(services);
  defineSpecialVariables(shell);
  return shell;
}
