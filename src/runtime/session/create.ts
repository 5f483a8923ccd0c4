/** Puts a shell together: each layer is given what it needs from those above it. */

import { changeCase } from '../expand/characters.ts';
import defer * as interactive from '../interactive/index.ts';
import { evaluateArithmetic } from '../interpreter/arith/arith.ts';
import { subscriptFromText } from '../interpreter/arith/subscripts.ts';
import { runScript } from '../interpreter/script.ts';
import type { Services } from '../interpreter/services.ts';
import { Shell } from '../interpreter/shell.ts';
import defer * as jit from '../jit/index.ts';
import type { Program } from '../process/spawn-plan.ts';
import defer * as conversion from '../value/convert.ts';
import defer * as ysh from '../ysh/index.ts';
import defer * as yshJit from '../ysh/jit/index.ts';
import { builtins } from './builtins.ts';
import { defineSpecialVariables } from './special-variables.ts';
import { startShell } from './start.ts';

function becomeNewShell(old: Shell, { path, argv, environment }: Program): never {
  old.traps.enterSubshell();
  old.fds.closeOlderThan(Infinity);
  const shell = createShell();
  const dialect = old.dialect === 'ysh' ? 'osh' : old.dialect;
  const executable = old.vars.get('BASH') ?? old.params.zero;
  startShell(shell, { dialect, executable, environment, pending: old.traps.pending });
  shell.jobs.childLimits = old.jobs.childLimits;
  shell.params.zero = path;
  shell.params.set(argv.slice(1));
  return runScript(shell, { kind: 'file', path });
}

export function createShell(): Shell {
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
    },
    settingInEnv: (name) => ysh.setting(shell, name),
    entriesOfEnv: (exported) => ysh.childEnvironment(shell, exported),
    runTrap: (signal) => shell.trapRunner.run(signal),
    runExitTrap: (status) => shell.trapRunner.runExit(status),
    becomeNewShell: (program) => becomeNewShell(shell, program),
  };
  const shell = new Shell(services);
  defineSpecialVariables(shell);
  return shell;
}
