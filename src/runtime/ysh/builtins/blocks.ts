/** The builtins that run a block with something changed for its length. */

import { builtin, type Call, usage } from '../../builtins/builtin.ts';
import type { Builtin } from '../../interpreter/callees.ts';
import { detachedInput } from '../../interpreter/commands/pipelines.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Job } from '../../process/jobs.ts';
import { Role, Subshell } from '../../process/subshell.ts';
import { Attr, isName } from '../../state/cell.ts';
import type { CommandSite } from '../../state/current-command.ts';
import { exprError } from '../../value/expr-error.ts';
import type { Dict } from '../../value/value.ts';
import { Block } from '../core/code.ts';
import { bindInEnv } from '../core/environment.ts';
import { yshOf } from '../core/interpreter.ts';
import { blockOf, onlyBlock, typedArguments } from '../core/typed-args.ts';
import { appendAt } from '../functions/container-methods.ts';
import { any, dict, instanceParam, optional } from '../functions/native.ts';

/**
 * A block's own status is dropped, as errexit has dealt with it; `return` and `break` go on. In a
 * condition errexit is off, so there the status is what the condition tests.
 */
export function statusOfBlock({ nesting }: Shell, result: number): number {
  return nesting.conditionDepth > 0 ? result : Math.min(result, 0);
}

export function runBlock(block: Block): number {
  return statusOfBlock(block.code.unit.ysh.shell, block.run());
}

function withBlock(run: (shell: Shell, block: Block) => number): Builtin {
  return builtin({
    typed: true,
    operands: '{ BLOCK }',
    run(call) {
      if (call.operands.length > 0) usage(`${call.operands[0]}: unexpected argument`);
      return run(call.shell, onlyBlock(call));
    },
  });
}

export const fork = withBlock((shell, block) => {
  const job = new Job(shell.current.site as CommandSite, true);
  new Subshell(shell, Role.Background, job).start(() => block.run(), detachedInput(shell));
  shell.jobs.leaveRunning(job, true);
  return 0;
});

export const forkwait = withBlock((shell, block) => {
  const job = new Job(shell.current.site as CommandSite);
  new Subshell(shell, Role.Foreground, job).start(() => {
    shell.nesting.loopDepth = 0;
    return block.run();
  });
  shell.jobs.waitFor(job);
  return job.statuses()[0];
});

export const redir = withBlock((_, block) => runBlock(block));

/** Gives what undoes it. */
function bindTemporarily(shell: Shell, name: string, value: string): () => void {
  const { vars, options } = shell;
  const { frame, shvars } = yshOf(shell);
  const own = frame?.scope.variable(name).local(frame);
  if (options.env_obj && name === 'PATH') bindInEnv(shell, name, value);
  // Within a proc the binding is its own, and only shvarGet() shows it to the procs that it calls.
  const cell =
    own ?? (frame?.scope.inCall ? vars.bind(vars.module.fixed(name), vars.depth) : vars.find(name));
  const saved = cell.copy();
  vars.store(vars.writable(cell), value);
  cell.flags &= ~Attr.Typed;
  shvars.push(cell);
  return () => {
    shvars.pop();
    vars.willChange(cell);
    cell.value = saved.value;
    cell.flags = saved.flags;
    vars.changed(cell);
  };
}

export const shvar = builtin({
  typed: true,
  operands: 'NAME=VALUE... { BLOCK }',
  pure: true,
  run(call) {
    const { shell, operands } = call;
    const block = onlyBlock(call);
    if (operands.length === 0) usage('expected NAME=VALUE');
    const undo: (() => void)[] = [];
    shell.vars.openLevel();
    try {
      for (const operand of operands) {
        const name = operand.slice(0, Math.max(0, operand.indexOf('=')));
        if (!isName(name)) usage(`${operand}: expected NAME=VALUE`);
        undo.unshift(bindTemporarily(shell, name, operand.slice(name.length + 1)));
      }
      return runBlock(block);
    } finally {
      for (const step of undo) step();
      shell.vars.closeLevel();
    }
  },
});

export const pushRegisters = builtin({
  typed: true,
  operands: '{ BLOCK }',
  pure: true,
  run(call) {
    const { shell } = call;
    const [ysh, block] = [yshOf(shell), onlyBlock(call)];
    const rematch = shell.vars.find('BASH_REMATCH');
    const { last, stages, lastPipeline } = shell.status;
    const { processSubs } = shell.jobs;
    const { error, match } = ysh;
    const { value, flags } = rematch;
    try {
      return runBlock(block) || last;
    } finally {
      Object.assign(shell.status, { last, stages, lastPipeline });
      shell.jobs.processSubs = processSubs;
      Object.assign(ysh, { lastError: error, match });
      Object.assign(rematch, { value, flags });
    }
  },
});

const contextsOf = perShell((): Dict[] => []);
const pushParams = [
  dict('context'),
  optional(instanceParam('a Command', Block)('block'), null),
] as const;
const emitParams = [any('value')] as const;

function currentContext(shell: Shell): Dict {
  const context = contextsOf(shell).at(-1);
  if (context !== undefined) return context;
  throw exprError('there is no context', undefined, 'run this within ctx push (dict) { ... }');
}

const contextActions: Record<string, (call: Call<unknown>) => number> = {
  push(call) {
    const [context, given] = typedArguments(call, pushParams);
    const block = blockOf(call.extras) ?? given ?? usage('expected a block');
    const contexts = contextsOf(call.shell);
    contexts.push(context);
    try {
      return runBlock(block);
    } finally {
      contexts.pop();
    }
  },
  set({ shell, extras: { typed } }) {
    if (typed?.positional.length) throw exprError('ctx set takes only named arguments', typed.site);
    const context = currentContext(shell);
    if (typed?.named) context.setAll(typed.named);
    return 0;
  },
  emit(call) {
    const key = call.operands.at(1) ?? usage('emit needs the name of a field');
    appendAt(currentContext(call.shell), key, typedArguments(call, emitParams)[0]);
    return 0;
  },
};

export const ctx = builtin({
  typed: true,
  operands: 'push (DICT) { BLOCK } | set (KEY=VALUE, ...) | emit KEY (VALUE)',
  pure: true,
  blind: true,
  run: (call) =>
    Object.hasOwn(contextActions, call.operands[0])
      ? contextActions[call.operands[0]](call)
      : usage('expected push, set or emit'),
});
