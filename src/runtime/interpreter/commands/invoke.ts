/** Finds what a command's name means, and runs it. */

import { dropsLine, MildError, Reach, ShellError, refuseNul } from '../../value/errors.ts';
import { commandUsage, synopsis } from '../builtin-usage.ts';
import {
  type Builtin,
  type CommandSlot,
  type Extras,
  type Invokable,
  UsageError,
} from '../callees.ts';
import { callFunction } from '../calls.ts';
import type { Shell } from '../shell.ts';
import { runExternal } from './external.ts';

/** YSH gives some builtins flags or a block, and its options take others away. */
function mayHaveVariant(shell: Shell, builtin: Builtin, args: string[], extras: Extras): boolean {
  if (shell.modes.restrictsBuiltins || extras.typed !== null) return true;
  if (args.length === 0 || args[0].charCodeAt(0) !== 45 || shell.dialect === 'bash') return false;
  return builtin.extendedByYsh && /^-(?:-\w|0)/.test(args[0]);
}

function notAllowed(shell: Shell, name: string): number {
  shell.report({ site: null, message: `${name}: not a command that Hay can run`, hint: null });
  return 127;
}

export function runBuiltin(
  shell: Shell,
  name: string,
  builtin: Builtin,
  args: string[],
  extras: Extras,
): number {
  if (shell.modes.sandbox?.allowsBuiltin(name, args, builtin.pure) === false)
    return notAllowed(shell, name);
  if (shell.observers.tracer?.isFresh(args) === true) {
    return shell.observers.tracer.builtin(name, args, () =>
      runBuiltin(shell, name, builtin, args, extras),
    );
  }
  if (mayHaveVariant(shell, builtin, args, extras))
    builtin = shell.services.ysh.variantOf(shell, name, builtin, args, extras);
  if (shell.inPlace !== null && !builtin.undoable) shell.separate();
  shell.current.builtinName = name;
  try {
    return builtin.run(shell, args, extras);
  } catch (error) {
    if (!(error instanceof ShellError)) throw error;
    // In POSIX mode, `command eval …` is how a script survives an error in the text.
    const isShielded = extras.plainly && builtin.special && shell.options.posix;
    if (error.reach !== Reach.Command && !(isShielded && dropsLine(error))) throw error;
    const isUsage = error instanceof UsageError;
    if (isUsage && args[0] === '--help') {
      shell.print(`${name}: ${commandUsage(name, builtin).join('\n')}\n`);
      return error.status;
    }
    if (isUsage) error.hint ??= `usage: ${synopsis(name, builtin)}`;
    shell.current.builtinName = name;
    if (error.site === null && !error.isReported) shell.complain(error, error.hint);
    else shell.report(error);
    // A script may try a flag, as in `set -o pipefail || :`.
    const isTried = isUsage && shell.nesting.conditionDepth > 0;
    const isSpared = extras.plainly || isTried || error instanceof MildError;
    const isFatal = builtin.special && shell.options.posix && !isSpared;
    return isFatal && !shell.setup.interactive ? shell.exit(error.status) : error.status;
  }
}

/** A builtin or a program, but not a function. */
export function runPlainly(
  shell: Shell,
  slot: CommandSlot,
  args: string[],
  extras: Extras,
): number {
  if (slot.builtin !== null) return runBuiltin(shell, slot.name, slot.builtin, args, extras);
  if (shell.modes.sandbox?.allowsPrograms() === false) return notAllowed(shell, slot.name);
  if (extras.typed !== null) return refuseTyped(shell, slot.name);
  if (shell.options.parse_proc) args.forEach(refuseNul);
  const standIn = shell.options.ysh_rewrite_extern
    ? shell.services.ysh.standInFor(shell, slot, args)
    : null;
  if (standIn !== null) return runBuiltin(shell, slot.name, standIn, args, extras);
  return runExternal(shell, slot, args, extras.last);
}

function refuseTyped(shell: Shell, name: string): never {
  throw new ShellError(`${name} is not a proc, so it takes no typed arguments (OILS-ERR-200)`, {
    hint: shell.services.ysh.libraryHint('proc', name),
    reach: Reach.Shell,
  });
}

/** Gives a status or a Flow. */
export function invoke(shell: Shell, slot: CommandSlot, args: string[], extras: Extras): number {
  const proc = slot.builtin?.special === true ? null : shell.commands.findProc?.(slot.name);
  return invokeFound(shell, slot, proc ?? null, args, extras);
}

/** This is like `invoke`, for when it is known which proc the name means, if any. */
export function invokeFound(
  shell: Shell,
  slot: CommandSlot,
  proc: Invokable | null,
  args: string[],
  extras: Extras,
): number {
  const { func, builtin } = slot;
  if ((proc || func) && shell.modes.checksEachCall)
    return shell.services.ysh.callWatched(shell, slot, proc, args, extras);
  if (proc) return proc.invoke(args, extras.typed);
  if (func === null || (builtin?.special === true && shell.options.posix)) {
    return runPlainly(shell, slot, args, extras);
  }
  return extras.typed === null
    ? callFunction(shell, func, args, extras.last)
    : refuseTyped(shell, slot.name);
}
