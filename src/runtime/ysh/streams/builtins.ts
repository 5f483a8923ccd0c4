/** The loops of stream.ysh. */

import { builtin, type Call, countOperand, flag, option, usage } from '../../builtins/builtin.ts';
import type { Builtin } from '../../interpreter/callees.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Open, Seek } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { stringify } from '../../value/convert.ts';
import { toEggex } from '../../value/eggex.ts';
import type { Value } from '../../value/value.ts';
import { onStack } from '../core/call-records.ts';
import { cleanupsOf } from '../core/cleanups.ts';
import { Block, ExprValue } from '../core/code.ts';
import { type Ysh, yshOf } from '../core/interpreter.ts';
import { blockOf, typedArguments } from '../core/typed-args.ts';
import { instanceParam, int, optional, type Param } from '../functions/native.ts';
import { pattern } from '../functions/string-methods.ts';
import { LineReader, readChunk } from './lines.ts';
import { Pool } from './parallel.ts';
import { scratchFile } from './spool.ts';
import {
  batchTurns,
  fieldTurns,
  lineTurns,
  matchTurns,
  type NextTurn,
  rowTurns,
  type Turn,
  wordTurns,
} from './turns.ts';

const jobsFlag = {
  maxJobs: option('--max-jobs -P', 'N', 'run up to N at once, printing in order'),
};
const template = optional(instanceParam('an Expr', ExprValue)('template'), null);

type Body = Block | ExprValue | null;
type Division = (input: LineReader) => NextTurn;
type LoopCall = Call<{ maxJobs: string | null }>;

function runTurn(shell: Shell, body: Body, { vars, whole, words }: Turn): number {
  return yshOf(shell).withArguments(whole, words, () => {
    if (body instanceof Block) return body.runTurn(vars);
    shell.print(`${body === null ? whole : stringify(body.evaluate(vars))}\n`);
    return 0;
  });
}

/** Between reads stdin is empty, so that a command in the block cannot eat the loop's input. */
function withPrivateInput(
  shell: Shell,
  run: (input: LineReader) => number,
  beforeReading?: () => void,
): number {
  const { fds } = shell;
  const opened = sys.open('/dev/null', Open.Read | Open.CloseOnExec, 0);
  const [nothing, mark] = [fds.hide(opened) ?? scratchFile(shell), fds.mark];
  const input = new LineReader(() => {
    fds.restore(mark);
    beforeReading?.();
    const text = readChunk(shell);
    fds.connect(nothing, 0);
    return text;
  });
  try {
    return run(input);
  } finally {
    fds.restore(mark);
    fds.discard(nothing);
    // After `break`, the next command gets the rest of a file. A pipe cannot take it back.
    shell.input.release();
    sys.lseek(0, -input.takeRest().length, Seek.Current);
  }
}

/** With neither a block nor a template, each turn prints its `$0`. */
function loop(call: LoopCall, printed: ExprValue | null, turnsOf: Division): number {
  const { shell, flags, operands, extras } = call;
  if (operands.length > 0) usage(`${operands[0]}: unexpected argument`);
  const body = blockOf(extras) ?? printed;
  const limit = countOperand(flags.maxJobs ?? '1', 'number of jobs');
  if (limit === 0) usage('--max-jobs must be at least 1');
  const run = (): number =>
    flags.maxJobs === null
      ? withPrivateInput(shell, (input) => inSequence(shell, body, turnsOf(input)))
      : inParallel(shell, body, turnsOf, limit);
  // The loop is called as a proc, so a plain `return` ends it, and not its caller.
  return yshOf(shell).statusAfter(
    onStack(shell, shell.current.builtinName, shell.current.site, run),
  );
}

function inParallel(shell: Shell, body: Body, turnsOf: Division, limit: number): number {
  const pool = new Pool(shell, limit);
  const runAll = (input: LineReader): number => {
    try {
      const next = turnsOf(input);
      const start = (turn: Turn | null): boolean =>
        turn !== null && pool.start(() => runTurn(shell, body, turn));
      while (start(next()));
    } finally {
      pool.finish();
    }
    return pool.finish();
  };
  return cleanupsOf(shell).guard(
    () => withPrivateInput(shell, runAll, () => pool.awaitInput()),
    () => pool.abandon(),
  );
}

function inSequence(shell: Shell, body: Body, next: NextTurn): number {
  const ysh = yshOf(shell);
  shell.nesting.loopDepth++;
  try {
    for (let turn = next(); turn !== null; turn = next()) {
      const status = runTurn(shell, body, turn);
      const result = status < 0 ? ysh.afterTurn(status) : null;
      if (result !== null) return result;
    }
  } finally {
    shell.nesting.loopDepth--;
  }
  return 0;
}

const traits = { flags: jobsFlag, typed: true, operands: '{ BLOCK }' } as const;

function plainLoop(turns: Division): Builtin {
  return builtin({
    ...traits,
    run: (call) => loop(call, typedArguments(call, [template])[0], turns),
  });
}

function loopWith<T extends Value>(
  param: Param<T>,
  turns: (input: LineReader, argument: T, ysh: Ysh) => NextTurn,
): Builtin {
  return builtin({
    ...traits,
    operands: `(${param.name.toUpperCase()}) { BLOCK }`,
    run(call) {
      const [argument, printed] = typedArguments(call, [param, template]);
      return loop(call, printed, (input) => turns(input, argument, yshOf(call.shell)));
    },
  });
}

export const eachLine = builtin({
  ...traits,
  flags: { ...jobsFlag, j8: flag('--j8', 'read J8 Lines') },
  run: (call) =>
    loop(call, typedArguments(call, [template])[0], (input) => lineTurns(input, call.flags.j8)),
});

export const eachWord = plainLoop(wordTurns);

export const eachRow = plainLoop(rowTurns);

export const splitBy = loopWith(optional(pattern('separator'), null), fieldTurns);

export const ifMatch = loopWith(pattern('regex'), (input, regex, ysh) =>
  matchTurns(input, ysh, toEggex(regex, ysh.regexes), false),
);

export const mustMatch = loopWith(pattern('regex'), (input, regex, ysh) =>
  matchTurns(input, ysh, toEggex(regex, ysh.regexes), true),
);

export const slurpBy = loopWith(int('count'), (input, count) =>
  count > 0 ? batchTurns(input, count) : usage('the count must be at least 1'),
);
