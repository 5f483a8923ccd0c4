import { asAssignment } from '../../../lang/syntax/assignment.ts';
import type { Simple } from '../../../lang/syntax/commands.ts';
import type { Word } from '../../../lang/syntax/words.ts';
import { canReplaceShell, inProgramProcess, isWholeSubshell } from '../../process/external.ts';
import defer * as documentWriters from '../../process/document-writers.ts';
import { Purpose } from '../../process/redirect.ts';
import { reportBeforeRestoring } from '../../process/reports.ts';
import { findProgram } from '../../process/search.ts';
import { isDirectory } from '../../state/directory.ts';
import type { Run } from '../../state/flow.ts';
import { Reach, ShellError, widen } from '../../value/errors.ts';
import { type CommandSlot, type Extras, noExtras, type TypedArgs } from '../callees.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import defer * as trace from '../trace.ts';
import { compileArguments, isDeclaration } from '../words/arguments.ts';
import defer * as lists from '../words/list-references.ts';
import { plainText } from '../words/words.ts';
import { compileAssignment } from './assignments.ts';
import { invoke } from './invoke.ts';
import { compileRedirects, descriptorOf, type Redirects } from './redirects.ts';
import { TemporaryBindings } from './temporary-bindings.ts';

/** The command's name, if no expansion could change it. */
export function fixedName(words: readonly Word[]): string | null {
  const text = words.length === 0 ? null : plainText(words[0]);
  return text === '[' || (text !== null && !/[*?[({~]/.test(text)) ? text : null;
}

/** Sets `$_` and `$?` after a command that gave `result`. */
export function finishCommand(shell: Shell, name: string, args: string[], result: number): number {
  shell.params.lastArg = args.length === 0 ? name : args[args.length - 1];
  return result < 0 ? result : shell.finish(result);
}

/** A command with no name: its assignments last, and its redirects only open and close. */
function compileNameless(c: Compiler, node: Simple, redirect: Redirects | null): Run {
  const { shell } = c;
  const assignments = node.assignments.map((assignment) => compileAssignment(c, assignment));
  return () => {
    try {
      for (let i = 0; i < assignments.length; i++) assignments[i]();
    } catch (error) {
      throw widen(error, Reach.LineOrPosixShell);
    }
    shell.params.lastArg = '';
    if (redirect === null) return shell.finish(shell.status.substitution);
    const { mark } = shell.fds;
    const succeeded = redirect(Purpose.Shell);
    shell.fds.restore(mark);
    return shell.finish(succeeded ? shell.status.substitution : 1);
  };
}

/** A command that has more than its words: bindings, redirects or typed arguments. */
class DressedCommand {
  private readonly shell: Shell;
  private readonly bindings: TemporaryBindings | null;
  private readonly typed: (() => TypedArgs) | null;
  private readonly hasDocument: boolean;
  /** How many of the redirects are of standard input. */
  private readonly inputs: number;

  constructor(
    c: Compiler,
    node: Simple,
    private readonly redirect: Redirects | null,
    private readonly extras: Extras,
  ) {
    this.shell = c.shell;
    this.inputs = node.redirects.filter((each) => descriptorOf(each) === 0).length;
    this.bindings = node.assignments.length > 0 ? new TemporaryBindings(c, node.assignments) : null;
    this.hasDocument = node.redirects.some(({ op }) => op.startsWith('<<'));
    this.typed =
      node.typedArgs !== null || node.block !== null
        ? c.shell.services.ysh.compileTypedArgs(c, node)
        : null;
  }

  run(slot: CommandSlot, args: string[]): number {
    const { shell, bindings } = this;
    const typed = this.typed?.() ?? null;
    const values = bindings?.expand(slot.builtin?.special === true);
    if (shell.modes.needsSlowPath) trace.traceWords(shell, [slot.name, ...args]);
    if (bindings !== null && slot.builtin?.special === true && shell.options.strict_env_binding) {
      throw new ShellError(
        `${slot.name} is a special builtin, so it takes no NAME=value (OILS-ERR-302)`,
        {
          reach: Reach.Shell,
        },
      );
    }
    if (this.redirect === null || typed !== null || !this.isProgram(slot, args)) {
      // A job such as `serve >log &` must not keep a copy of the output that someone waits on.
      const isLasting = this.extras.last && isWholeSubshell(shell);
      return this.invoke(slot, args, values, typed, isLasting ? Purpose.Subshell : Purpose.Shell);
    }
    if (this.hasDocument && shell.observers.tracer !== null) {
      shell.separate();
      const run = (): number => this.invoke(slot, args, values, null, Purpose.Shell);
      return documentWriters.withWriters(shell, run);
    }
    const start = (): number => this.invoke(slot, args, values, null, Purpose.Program);
    if (canReplaceShell(shell, this.extras.last)) return start();
    // The shell itself remembers where the program is.
    if (bindings?.binds('PATH') !== true) findProgram(shell, slot);
    return inProgramProcess(shell, start, [slot.name, ...args]);
  }

  private invoke(
    slot: CommandSlot,
    args: string[],
    values: (string | null)[] | undefined,
    typed: TypedArgs | null,
    purpose: Purpose,
  ): number {
    const { shell, bindings, redirect } = this;
    const { fds, vars, nesting } = shell;
    const isSpecial = slot.builtin?.special === true && shell.options.posix;
    const { mark } = fds;
    const { depth } = vars;
    const { inputsOfCalls } = nesting;
    try {
      if (redirect !== null && !redirect(purpose)) {
        if (isSpecial && !shell.setup.interactive) shell.exit(1);
        return 1;
      }
      if (values !== undefined) bindings?.bind(values, isSpecial);
      nesting.inputsOfCalls += this.inputs;
      const isBare = typed === null && redirect === null;
      return invoke(
        shell,
        slot,
        args,
        isBare ? this.extras : { ...this.extras, typed, redirectMark: mark },
      );
    } catch (error) {
      throw reportBeforeRestoring(shell, error, mark);
    } finally {
      nesting.inputsOfCalls = inputsOfCalls;
      if (vars.depth > depth)
        bindings?.release(
          values ?? [],
          slot.func === null && slot.builtin?.assignsPastBindings === true,
        );
      fds.restore(mark);
    }
  }

  /** An interactive shell may take the name for a job or a directory instead. */
  private isProgram(slot: CommandSlot, args: string[]): boolean {
    const { name, func, builtin } = slot;
    const { commands, setup, options, services } = this.shell;
    if (func !== null || builtin !== null || commands.findProc?.(name)) return false;
    if (options.ysh_rewrite_extern && services.ysh.standInFor(this.shell, slot, args)) return false;
    return !name.startsWith('%') && !(setup.interactive && options.autocd && isDirectory(name));
  }
}

/** `set -k`: an assignment anywhere among the words is a binding. */
function withKeywordBindings(shell: Shell, node: Simple): Simple | null {
  const found = node.words.map(asAssignment);
  if (isDeclaration(shell, node.words) || found.every((assignment) => assignment === null))
    return null;
  const assignments = [...node.assignments, ...found.flatMap((assignment) => assignment ?? [])];
  return { ...node, assignments, words: node.words.filter((_, i) => found[i] === null) };
}

export function compileSimple(c: Compiler, node: Simple, last: boolean): Run {
  const { shell } = c;
  const site = c.commandSite(node);
  const redirect = node.redirects.length > 0 ? compileRedirects(c, node.redirects) : null;
  const body =
    node.words.length === 0
      ? compileNameless(c, node, redirect)
      : compileNamed(c, node, redirect, last);
  const watched = (): number => {
    const rearranged = shell.options.keyword ? withKeywordBindings(shell, node) : null;
    if (rearranged !== null) return compileSimple(c, rearranged, last)();
    const words = shell.modes.hasListReferences
      ? lists.withListsSpelledOut(shell.vars, node.words)
      : null;
    if (words !== null) return compileSimple(c, { ...node, words }, last)();
    // The shell that started a stage has run the DEBUG trap for it.
    return (shell.current.stage === node ? null : trace.announce(shell, null)) ?? body();
  };
  return () => {
    shell.current.site = site;
    shell.status.substitution = 0;
    return shell.modes.needsSlowPath ? watched() : body();
  };
}

function computedSlot(shell: Shell, name: string): CommandSlot {
  if (shell.options.strict_control_flow && shell.commands.builtin(name)?.controlsFlow === true) {
    const message = `strict_control_flow: ${name} must be written out, not computed`;
    throw new ShellError(message, { reach: Reach.Shell });
  }
  return shell.commands.slot(name);
}

function compileNamed(c: Compiler, node: Simple, redirect: Redirects | null, last: boolean): Run {
  const { shell } = c;
  const name = fixedName(node.words);
  const fixed = name === null ? null : shell.commands.slot(name);
  const fields = compileArguments(c, node.words, name === null ? 0 : 1);
  const extras = last ? { ...noExtras, last } : noExtras;
  const isBare =
    redirect === null && node.assignments.length === 0 && !node.typedArgs && !node.block;
  const dressed = isBare ? null : new DressedCommand(c, node, redirect, extras);
  return () => {
    const args = fields();
    if (fixed === null && args.length === 0) {
      if (!shell.options.strict_argv) return compileNameless(c, node, redirect)();
      throw new ShellError('the command expands to nothing', { reach: Reach.Shell });
    }
    const slot = fixed ?? computedSlot(shell, args.shift() ?? '');
    if (dressed !== null) return finishCommand(shell, slot.name, args, dressed.run(slot, args));
    if (shell.modes.needsSlowPath) trace.traceWords(shell, [slot.name, ...args]);
    return finishCommand(shell, slot.name, args, invoke(shell, slot, args, extras));
  };
}
