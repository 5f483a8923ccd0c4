import type { For, ForArith, While } from '../../../lang/syntax/commands.ts';
import type { Arith } from '../../../lang/syntax/words.ts';
import { type Message, notAnIdentifier } from '../../../lang/text/message.ts';
import { Attr, type Cell, isName, Reference } from '../../state/cell.ts';
import type { CommandSite } from '../../state/current-command.ts';
import { Flow, isReturn, type Run } from '../../state/flow.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import { tiered, type Tiered, tieredTest, upgradeWhenHot } from '../tiers.ts';
import defer * as trace from '../trace.ts';
import defer * as lists from '../words/list-references.ts';
import { compileFields } from '../words/words.ts';
import { compileArithStep, Step, stepSite } from './conditions.ts';

/** Whether a loop goes round again, after a command in it gave `flow`. */
export function continues(shell: Shell, flow: number): boolean {
  return flow === Flow.Continue && shell.nesting.loopsLeft === 1;
}

/** Leaves a loop whose last command gave `result`; the Flow of a `break N` carries on outward. */
export function leaveLoop(shell: Shell, result: number): number {
  shell.nesting.loopDepth--;
  if (result >= 0) {
    shell.status.last = result;
    return result;
  }
  return isReturn(result) || --shell.nesting.loopsLeft > 0 ? result : shell.status.last;
}

/** Generated code does not look for signals, so each turn of a loop does. */
function runTurn(shell: Shell, body: Tiered): number {
  shell.inPlace?.tick();
  const flow = shell.traps.pending[0] === 0 ? 0 : shell.traps.dispatch();
  return flow < 0 ? flow : body.run();
}

export function compileWhile(c: Compiler, node: While): Run {
  const { shell } = c;
  const condition = tieredTest(c, node.condition);
  const body = tiered(c, node.body, c.later(node.body));
  return () => {
    shell.nesting.loopDepth++;
    let status = 0;
    for (;;) {
      let result = shell.test(condition.run);
      if (result >= 0) {
        if ((result === 0) === node.until) return leaveLoop(shell, status);
        result = runTurn(shell, body);
      } else if (node.until && continues(shell, result)) {
        return leaveLoop(shell, status);
      } else {
        shell.inPlace?.tick();
      }
      if (result < 0 && !continues(shell, result)) return leaveLoop(shell, result);
      status = shell.status.last;
    }
  };
}

/** A nameref is pointed at each word in turn. False, after a report, if the variable refuses. */
export function setLoopVariable(shell: Shell, cell: Cell, value: string): boolean {
  const { vars } = shell;
  if ((cell.flags & (Attr.NameRef | Attr.ReadOnly)) === 0) {
    vars.assign(cell, value);
    return true;
  }
  if ((cell.flags & Attr.ReadOnly) !== 0) return refuseReadOnly(shell, cell);
  const reference = Reference.parse(value);
  if (reference !== null) {
    vars.store(cell, reference);
    return true;
  }
  return refuseLoop(shell, notAnIdentifier(value), 1);
}

function refuseReadOnly(shell: Shell, { name }: Cell): false {
  const message = `${name}: readonly variable`;
  // Under errexit this error ends the shell even where the loop's status is tested.
  if (shell.options.errexit) throw new ShellError(message, { reach: Reach.Shell });
  return refuseLoop(shell, message, 1);
}

function refuseLoop(shell: Shell, message: string | Message, posixStatus: number): false {
  if (shell.options.posix)
    throw new ShellError(message, { reach: Reach.Shell, status: posixStatus });
  shell.report(new ShellError(message));
  return false;
}

export function compileLoopWords(c: Compiler, { words }: For): () => readonly string[] {
  const { shell } = c;
  if (words === null) return () => shell.params.list();
  const fields = compileFields(c, words);
  return () => {
    const spelled = shell.modes.hasListReferences
      ? lists.withListsSpelledOut(shell.vars, words)
      : null;
    return spelled === null ? fields() : compileFields(c, spelled)();
  };
}

export function loopHeader({ source }: Compiler, { kind, name, words }: For): string {
  return `${kind} ${name} in ${words?.map((word) => source.slice(word)).join(' ') ?? '"$@"'}`;
}

export function loopSite(c: Compiler, node: For): CommandSite {
  const span = { start: node.start, end: node.start + node.kind.length };
  return c.commandSite(node, span, () => loopHeader(c, node));
}

/** A loop whose variable has no valid name fails, but only if it is reached. */
export function compileMisnamed(c: Compiler, node: For): Run {
  return () => {
    c.shell.current.site = loopSite(c, node);
    refuseLoop(c.shell, notAnIdentifier(node.name), 2);
    c.shell.status.last = 1;
    return 1;
  };
}

export function compileFor(c: Compiler, node: For): Run {
  if (!isName(node.name)) return compileMisnamed(c, node);
  const { shell } = c;
  const site = loopSite(c, node);
  const words = compileLoopWords(c, node);
  const body = tiered(c, node.body, c.later(node.body));
  const cell = c.scope.fixed(node.name);

  const turn = (value: string): number => {
    shell.current.site = site;
    const skipped = shell.modes.needsSlowPath ? trace.announce(shell, loopHeader(c, node)) : null;
    if (skipped !== null) return skipped;
    if (setLoopVariable(shell, cell ?? shell.vars.target(node.name), value))
      return runTurn(shell, body);
    shell.nesting.loopsLeft = 1;
    shell.status.last = 1;
    return Flow.Break;
  };
  return () => {
    shell.current.site = site;

    const items = words();
    shell.nesting.loopDepth++;
    let status = 0;
    for (let i = 0; i < items.length; i++) {
      const result = turn(items[i]);
      if (result < 0 && !continues(shell, result)) return leaveLoop(shell, result);
      status = shell.status.last;
    }
    return leaveLoop(shell, status);
  };
}

function compileStep(c: Compiler, node: ForArith, expr: Arith): Tiered {
  const isBlank = expr.parts.every((part) => part.kind === 'literal' && part.text.trim() === '');
  const filled: Arith = isBlank
    ? { ...expr, parts: [{ kind: 'literal', start: expr.start, end: expr.end, text: '1' }] }
    : expr;
  const run = compileArithStep(c, node, filled);
  return upgradeWhenHot(c, { run }, run, (otherwise) =>
    c.shell.services.jit.generateStep(c, filled, stepSite(c, node, filled), run, otherwise),
  );
}

export function compileForArith(c: Compiler, node: ForArith): Run {
  const { shell } = c;
  const [init, test, step] = [node.init, node.test, node.step].map((expr) =>
    compileStep(c, node, expr),
  );
  const body = tiered(c, node.body, c.later(node.body));
  return () => {
    if (init.run() === Step.Failed) {
      shell.status.set(1);
      return 1;
    }
    shell.nesting.loopDepth++;
    let status = 0;
    for (;;) {
      const outcome: Step = test.run();
      if (outcome !== Step.NonZero) return leaveLoop(shell, outcome === Step.Failed ? 1 : status);
      const result = runTurn(shell, body);
      if (result < 0 && !continues(shell, result)) return leaveLoop(shell, result);
      status = shell.status.last;
      if (step.run() === Step.Failed) return leaveLoop(shell, 1);
    }
  };
}
