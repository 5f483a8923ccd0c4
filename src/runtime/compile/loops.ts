import type { For, ForArith, While } from '../../lang/syntax/commands.ts';
import type { Arith } from '../../lang/syntax/words.ts';
import { contained, fail } from '../errors.ts';
import type { Shell } from '../shell.ts';
import { Attr, isName, Reference } from '../state/cell.ts';
import type { CommandSite, Compiler } from './compiler.ts';
import { compileArithStep } from './conditions.ts';
import { statusOfFailure } from './evaluate.ts';
import { Flow, type Run } from './flow.ts';
import defer * as trace from './trace.ts';
import { compileFields } from './words.ts';

/** Whether a loop goes round again, after a command in it gave `flow`. */
export function continues(shell: Shell, flow: number): boolean {
  return flow === Flow.Continue && shell.loopsLeft === 1;
}

/** Leaves a loop whose last command gave `result`; the Flow of a `break N` carries on outward. */
export function leaveLoop(shell: Shell, result: number): number {
  shell.loopDepth--;
  if (result >= 0) return (shell.status = result);
  return result === Flow.Return || --shell.loopsLeft > 0 ? result : shell.status;
}

export function compileWhile(c: Compiler, node: While): Run {
  const { shell } = c;
  const condition = c.tested(node.condition, c.command(node.condition));
  const body = c.later(node.body);
  return () => {
    shell.inPlace?.beforeWaiting();
    shell.loopDepth++;
    let status = 0;
    for (;;) {
      let result = shell.test(condition);
      if (result >= 0) {
        if ((result === 0) === node.until) return leaveLoop(shell, status);
        result = body();
      } else if (node.until && continues(shell, result)) {
        return leaveLoop(shell, status);
      }
      if (result < 0 && !continues(shell, result)) return leaveLoop(shell, result);
      status = shell.status;
    }
  };
}

/** A nameref is pointed at each word in turn. */
export function setLoopVariable(shell: Shell, name: string, value: string): void {
  const { vars } = shell;
  const cell = vars.target(name);
  if ((cell.flags & Attr.NameRef) === 0) return vars.assign(cell, value);
  vars.store(cell, Reference.parse(value) ?? fail(`'${value}': not a valid identifier`));
}

export function compileLoopWords(c: Compiler, { name, words }: For): () => readonly string[] {
  if (!isName(name)) return () => fail(`'${name}': not a valid identifier`);
  return words === null ? () => c.shell.positional() : compileFields(c, words);
}

export function loopHeader({ source }: Compiler, { kind, name, words }: For): string {
  return `${kind} ${name} in ${words?.map((word) => source.slice(word)).join(' ') ?? '"$@"'}`;
}

export function loopSite(c: Compiler, node: For): CommandSite {
  const span = { start: node.start, end: node.start + node.kind.length };
  return c.commandSite(node, span, () => loopHeader(c, node));
}

export function compileFor(c: Compiler, node: For): Run {
  const { shell } = c;
  const site = loopSite(c, node);
  const words = compileLoopWords(c, node);
  const body = c.later(node.body);
  const turn = (value: string): number => {
    shell.site = site;
    const skipped = shell.watched ? trace.announce(shell, loopHeader(c, node)) : null;
    if (skipped !== null) return skipped;
    setLoopVariable(shell, node.name, value);
    return body();
  };
  return () => {
    shell.site = site;
    if (!isName(node.name) || (shell.vars.target(node.name).flags & Attr.ReadOnly) !== 0) {
      return statusOfFailure(shell, () => words().forEach((value) => contained(() => turn(value))));
    }
    const items = words();
    shell.loopDepth++;
    let status = 0;
    for (const item of items) {
      const result = turn(item);
      if (result < 0 && !continues(shell, result)) return leaveLoop(shell, result);
      status = shell.status;
    }
    return leaveLoop(shell, status);
  };
}

export function isBlank({ parts }: Arith): boolean {
  return parts.every((part) => part.kind === 'literal' && part.text.trim() === '');
}

export function compileForArith(c: Compiler, node: ForArith): Run {
  const { shell } = c;
  const [init, test, step] = [node.init, node.test, node.step].map((expr) =>
    compileArithStep(
      c,
      node,
      isBlank(expr) ? { ...expr, parts: [{ ...expr, kind: 'literal', text: '1' }] } : expr,
    ),
  );
  const body = c.later(node.body);
  return () => {
    shell.inPlace?.beforeWaiting();
    if (init() === null) return shell.finish(1);
    shell.loopDepth++;
    let status = 0;
    for (;;) {
      const value = test();
      if (value === null || value === 0) return leaveLoop(shell, value === null ? 1 : status);
      const result = body();
      if (result < 0 && !continues(shell, result)) return leaveLoop(shell, result);
      status = shell.status;
      if (step() === null) return leaveLoop(shell, 1);
    }
  };
}
