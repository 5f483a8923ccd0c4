/** The commands of control.ysh. */

import { builtin, type Call, usage } from '../../builtins/builtin.ts';
import { shapeOf } from '../../../lang/data/dict.ts';
import { parseDecimal } from '../../../lang/data/numbers.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Open, Signal } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { withFile } from '../../process/files.ts';
import { Job } from '../../process/jobs.ts';
import { Role, Subshell } from '../../process/subshell.ts';
import { setting } from '../../state/environment.ts';
import { stringify, toDouble, toNumber } from '../../value/convert.ts';
import { exprError, wrongType } from '../../value/expr-error.ts';
import { Dict, type Value } from '../../value/value.ts';
import { runBlock, statusOfBlock } from '../builtins/blocks.ts';
import { Attempt } from '../core/attempt.ts';
import { cleanupsOf } from '../core/cleanups.ts';
import { Place } from '../core/code.ts';
import { yshOf } from '../core/interpreter.ts';
import { endProcessTrees } from '../core/process-tree.ts';
import { makeTempDir, removeTree } from '../core/temp-dirs.ts';
import { onlyBlock, reply, requiredBlock, typedArguments } from '../core/typed-args.ts';
import { any, dict, instanceParam, named, optional } from '../functions/native.ts';

const attemptOnly = shapeOf(['_attempt']) ?? undefined;

const TIMED_OUT = 124;
const LONGEST_WAIT = 2 ** 30;

function noOperands({ operands }: Call<unknown>): void {
  if (operands.length > 0) usage(`${operands[0]}: unexpected argument`);
}

function numberOperand({ operands }: Call<unknown>, what: string): number {
  const number = operands.length === 1 ? parseDecimal(operands[0]) : null;
  return number !== null && number >= 0 ? number : usage(`expected ${what}`);
}

/** Runs traps meanwhile. Gives the Flow of a trap that returns or breaks, or 0. */
function waitUntil(shell: Shell, isDone: () => boolean, seconds: number): number {
  const end = sys.monotonic() + seconds * 1e6;
  for (let left = seconds * 1e6; left > 0 && !isDone(); left = end - sys.monotonic()) {
    sys.pollOrSignal([], 0, Math.min(Math.ceil(left / 1000), LONGEST_WAIT));
    const flow = shell.conclude(0);
    if (flow < 0) return flow;
  }
  return 0;
}

export const deferBlock = builtin({
  typed: true,
  operands: '{ BLOCK }',
  run(call) {
    noOperands(call);
    const block = onlyBlock(call);
    let owner = yshOf(call.shell).frame;
    while (owner !== null && owner.scope.kind !== 'call') owner = owner.parent;
    cleanupsOf(call.shell).add(owner, () => block.run());
    return 0;
  },
});

export const withTimeout = builtin({
  typed: true,
  operands: 'SECONDS { BLOCK }',
  run(call) {
    const { shell } = call;
    const { jobs, traps } = shell;
    const seconds = numberOperand(call, 'a number of seconds');
    const block = onlyBlock(call);
    // A group of its own also holds the block's orphans, but could not read from a terminal.
    const hasTerminal = withFile('/dev/tty', Open.Read, () => true) === true;
    const job = new Job(null);
    if (!traps.handlers.has(Signal.CHLD)) traps.handle(Signal.CHLD, () => jobs.reap());
    traps.catchFatalSignals();
    new Subshell(shell, Role.Foreground, job).start(() => {
      shell.separate();
      if (!hasTerminal) sys.setpgid(0, 0);
      shell.nesting.loopDepth = 0;
      return block.run();
    });
    const stop = (): void => {
      if (job.done) return;
      endProcessTrees([job.last.pid]);
      jobs.waitFor(job);
    };
    return cleanupsOf(shell).guard(() => {
      const flow = waitUntil(shell, () => job.done, seconds);
      if (flow < 0) return flow;
      return job.done ? job.statuses()[0] : TIMED_OUT;
    }, stop);
  },
});

function nonNegative(name: string, value: Value): number {
  const number = toDouble(toNumber(value));
  if (number >= 0) return number;
  throw exprError(`${name} cannot be ${stringify(value)}`);
}

const retryParams = [named(any('delay'), 0), named(any('backoff'), 1)] as const;

export const retry = builtin({
  typed: true,
  operands: 'TIMES (delay=0, backoff=1) { BLOCK }',
  run(call) {
    const { shell } = call;
    const times = numberOperand(call, 'a number of attempts');
    if (!Number.isInteger(times) || times < 1) usage('expected at least 1 whole attempt');
    const given = typedArguments(call, retryParams);
    let delay = nonNegative('delay', given[0]);
    const backoff = nonNegative('backoff', given[1]);
    const block = requiredBlock(call);
    const ysh = yshOf(shell);
    const { error } = ysh;
    const run = (count: number): number =>
      statusOfBlock(shell, block.runTurn(new Dict(attemptOnly, count)));
    // A handler may retry its repair, and then rethrow the error that it was handling.
    const succeed = (result: number): number => {
      ysh.lastError = error;
      return result;
    };
    for (let count = 1; count < times; count++) {
      const attempt = new Attempt(ysh);
      try {
        const result = run(count);
        attempt.end(null);
        return succeed(result);
      } catch (thrown) {
        attempt.end(thrown);
      }
      const flow = waitUntil(shell, () => false, delay);
      if (flow < 0) return flow;
      delay *= backoff;
    }
    // Nothing catches the last attempt's error, so it is reported where it arose.
    return succeed(run(times));
  },
});

export const withTempDir = builtin({
  typed: true,
  operands: '(&DIR) { BLOCK }',
  run(call) {
    const { shell } = call;
    noOperands(call);
    const [place] = typedArguments(call, [instanceParam('a Place, such as &dir', Place)('dir')]);
    const block = requiredBlock(call);
    shell.traps.catchFatalSignals();
    const path = makeTempDir(setting(shell, 'TMPDIR') || '/tmp', shell.directory.current);
    const remove = (): void => {
      const result = removeTree(path);
      if (result < 0) shell.warn(`cannot remove ${path}: ${sys.strerror(-result)}`);
    };
    return cleanupsOf(shell).guard(() => reply(shell, place, path) || runBlock(block), remove);
  },
});

export const rethrow = builtin({
  typed: true,
  operands: '(ERROR)',
  pure: true,
  run(call) {
    noOperands(call);
    const ysh = yshOf(call.shell);
    const caught = typedArguments(call, [optional(dict('err'), null)])[0] ?? ysh.error;
    const code = caught.get('code') ?? 0;
    if (typeof code !== 'number') throw wrongType('the code', 'an Int', code);
    if (code === 0) return 0;
    const message = stringify(caught.get('message') ?? `command failed with status ${code}`);
    throw ysh.causes.revive(caught, code, message);
  },
});
