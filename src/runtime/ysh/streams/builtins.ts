/** The loops of stream.ysh. */

import { decodeJ8Line } from '../../../lang/data/j8-lines.ts';
import {
  builtin,
  type Builtin,
  countOperand,
  flag,
  option,
  usage,
} from '../../builtins/builtin.ts';
import type { Call } from '../../builtins/builtin.ts';
import { fail } from '../../errors.ts';
import type { Shell } from '../../shell.ts';
import { stringify } from '../../value/convert.ts';
import { type Eggex, toEggex } from '../../value/eggex.ts';
import { Dict, dictOf, type Value } from '../../value/value.ts';
import { Block, ExprValue } from '../code.ts';
import { instanceParam, int, optional, type Param } from '../functions/native.ts';
import { groupDict, pattern, split } from '../functions/string-methods.ts';
import { withCodecErrors } from '../functions/text.ts';
import { yshOf } from '../interpreter.ts';
import { TableReader } from '../tables/reader.ts';
import { blockOf, typedArguments } from '../typed-args.ts';
import { LineReader, readChunk } from './lines.ts';
import { Pool } from './parallel.ts';

/** One turn of a loop: its variables, and its `$0`, `$1` and so on. */
interface Turn {
  vars: Dict;
  words: string[];
}

const jobsFlag = {
  maxJobs: option('--max-jobs -P', 'N', 'run up to N at once, printing in order'),
};
const template = optional(instanceParam('an Expr', ExprValue)('template'), null);

type LoopCall = Call<{ maxJobs: string | null }>;

function runTurn(shell: Shell, body: Block | ExprValue | null, { vars, words }: Turn): number {
  return yshOf(shell).withArguments(words[0], words.slice(1), () => {
    if (body instanceof Block) return body.runEnclosed(vars);
    shell.print(`${body === null ? words[0] : stringify(body.evaluate(vars))}\n`);
    return 0;
  });
}

/** With neither a block nor a template, each turn prints its `$0`. */
function loop(call: LoopCall, printed: ExprValue | null, turns: Iterable<Turn>): number {
  const { shell, flags, operands, extras } = call;
  if (operands.length > 0) usage(`${operands[0]}: unexpected argument`);
  const body = blockOf(extras) ?? printed;
  const limit = countOperand(flags.maxJobs ?? '1', 'number of jobs');
  if (limit === 0) usage('--max-jobs must be at least 1');
  if (flags.maxJobs === null) return inSequence(shell, body, turns);
  const pool = new Pool(shell, limit);
  try {
    for (const turn of turns) if (!pool.start(() => Math.max(0, runTurn(shell, body, turn)))) break;
  } finally {
    pool.finish();
  }
  return pool.finish();
}

function inSequence(shell: Shell, body: Block | ExprValue | null, turns: Iterable<Turn>): number {
  const ysh = yshOf(shell);
  shell.loopDepth++;
  try {
    for (const turn of turns) {
      const status = runTurn(shell, body, turn);
      const result = status < 0 ? ysh.afterTurn(status) : null;
      if (result !== null) return result;
    }
  } finally {
    shell.loopDepth--;
  }
  return 0;
}

function* inputLines(shell: Shell): Generator<string> {
  const reader = new LineReader(() => readChunk(shell));
  for (let line = reader.next(); line !== null; line = reader.next()) yield line;
}

function turnOf(name: string, value: Value, words: string[]): Turn {
  return { vars: new Dict().set(name, value), words };
}

function wordsOf(line: string): string[] {
  return line.match(/[^ \t\r]+/g) ?? [];
}

function* lineTurns(shell: Shell, j8: boolean): Generator<Turn> {
  for (const raw of inputLines(shell)) {
    if (j8 && wordsOf(raw).length === 0) continue;
    const line = j8 ? withCodecErrors(() => decodeJ8Line(raw)) : raw;
    yield turnOf('_line', line, [line]);
  }
}

function* wordTurns(shell: Shell): Generator<Turn> {
  for (const line of inputLines(shell)) {
    for (const word of wordsOf(line)) yield turnOf('_word', word, [word]);
  }
}

function* rowTurns(shell: Shell): Generator<Turn> {
  const table = TableReader.fromInput(shell);
  while (table.next()) {
    const row = table.row();
    yield { vars: dictOf(row).set('_row', row), words: [table.line.slice(1)] };
  }
}

function* fieldTurns(shell: Shell, separator: string | Eggex | null): Generator<Turn> {
  for (const line of inputLines(shell)) {
    const fields = separator === null ? wordsOf(line) : split(line, separator, -1);
    const turn = turnOf('_line', line, [line, ...fields]);
    turn.vars.set('_fields', fields);
    yield turn;
  }
}

function* matchTurns(shell: Shell, regex: Eggex, required: boolean): Generator<Turn> {
  let number = 0;
  for (const line of inputLines(shell)) {
    number++;
    const match = regex.match(line);
    if (match !== null) {
      yshOf(shell).match = match;
      const vars = groupDict(match).set('_line', line);
      yield { vars, words: [line, ...match.texts().slice(1)] };
    } else if (required) fail(`line ${number} does not match ${regex.ere}: ${line.slice(0, 80)}`);
  }
}

function* batchTurns(shell: Shell, size: number): Generator<Turn> {
  let lines: string[] = [];
  const batch = (): Turn => turnOf('_lines', lines, [lines.join('\t'), ...lines]);
  for (const line of inputLines(shell)) {
    if (lines.push(line) < size) continue;
    yield batch();
    lines = [];
  }
  if (lines.length > 0) yield batch();
}

const traits = { flags: jobsFlag, typed: true, operands: '{ BLOCK }' } as const;

function plainLoop(turns: (shell: Shell) => Iterable<Turn>): Builtin {
  return builtin({
    ...traits,
    run: (call) => loop(call, typedArguments(call, [template])[0], turns(call.shell)),
  });
}

function loopWith<T extends Value>(
  param: Param<T>,
  turns: (shell: Shell, argument: T) => Iterable<Turn>,
): Builtin {
  return builtin({
    ...traits,
    operands: `(${param.name.toUpperCase()}) { BLOCK }`,
    run(call) {
      const [argument, printed] = typedArguments(call, [param, template]);
      return loop(call, printed, turns(call.shell, argument));
    },
  });
}

export const streamBuiltins: Record<string, Builtin> = {
  'each-line': builtin({
    ...traits,
    flags: { ...jobsFlag, j8: flag('--j8', 'read J8 Lines') },
    run: (call) =>
      loop(call, typedArguments(call, [template])[0], lineTurns(call.shell, call.flags.j8)),
  }),
  'each-word': plainLoop(wordTurns),
  'each-row': plainLoop(rowTurns),
  'split-by': loopWith(optional(pattern('separator'), null), fieldTurns),
  'if-match': loopWith(pattern('regex'), (shell, regex) =>
    matchTurns(shell, toEggex(regex), false),
  ),
  'must-match': loopWith(pattern('regex'), (shell, regex) =>
    matchTurns(shell, toEggex(regex), true),
  ),
  'slurp-by': loopWith(int('count'), (shell, count) =>
    count > 0 ? batchTurns(shell, count) : usage('the count must be at least 1'),
  ),
};
