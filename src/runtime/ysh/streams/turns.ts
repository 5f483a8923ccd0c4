/** How each loop of stream.ysh divides its input into turns. */

import { decodeJ8Line } from '../../../lang/data/j8-lines.ts';
import { fail } from '../../value/errors.ts';
import type { Eggex } from '../../value/eggex.ts';
import { Dict, dictOf, type Value } from '../../value/value.ts';
import { split } from '../functions/string-methods.ts';
import { withCodecErrors } from '../functions/text.ts';
import type { Ysh } from '../core/interpreter.ts';
import { TableReader } from '../tables/reader.ts';
import type { LineReader } from './lines.ts';

/** One turn of a loop: its variables, and its `$0`, `$1` and so on. */
export interface Turn {
  vars: Dict;
  words: string[];
}

function* inputLines(reader: LineReader): Generator<string> {
  for (let line = reader.next(); line !== null; line = reader.next()) yield line;
}

function turnOf(name: string, value: Value, words: string[]): Turn {
  return { vars: new Dict().set(name, value), words };
}

function wordsOf(line: string): string[] {
  return line.match(/[^ \t\r]+/g) ?? [];
}

export function* lineTurns(input: LineReader, j8: boolean): Generator<Turn> {
  for (const raw of inputLines(input)) {
    if (j8 && wordsOf(raw).length === 0) continue;
    const line = j8 ? withCodecErrors(() => decodeJ8Line(raw)) : raw;
    yield turnOf('_line', line, [line]);
  }
}

export function* wordTurns(input: LineReader): Generator<Turn> {
  for (const line of inputLines(input)) {
    for (const word of wordsOf(line)) yield turnOf('_word', word, [word]);
  }
}

export function* rowTurns(input: LineReader): Generator<Turn> {
  const table = new TableReader(input);
  while (table.next()) {
    const row = table.row();
    yield { vars: dictOf(row).set('_row', row), words: [table.line.slice(1)] };
  }
}

export function* fieldTurns(input: LineReader, separator: string | Eggex | null): Generator<Turn> {
  for (const line of inputLines(input)) {
    const fields = separator === null ? wordsOf(line) : split(line, separator, -1);
    const turn = turnOf('_line', line, [line, ...fields]);
    turn.vars.set('_fields', fields);
    yield turn;
  }
}

export function* matchTurns(
  input: LineReader,
  ysh: Ysh,
  regex: Eggex,
  required: boolean,
): Generator<Turn> {
  let number = 0;
  for (const line of inputLines(input)) {
    number++;
    const match = regex.match(line);
    if (match !== null) {
      ysh.match = match;
      const vars = match.groupDict().set('_line', line);
      yield { vars, words: [line, ...match.texts().slice(1)] };
    } else if (required) fail(`line ${number} does not match ${regex.ere}: ${line.slice(0, 80)}`);
  }
}

export function* batchTurns(input: LineReader, size: number): Generator<Turn> {
  let lines: string[] = [];
  const batch = (): Turn => turnOf('_lines', lines, [lines.join('\t'), ...lines]);
  for (const line of inputLines(input)) {
    if (lines.push(line) < size) continue;
    yield batch();
    lines = [];
  }
  if (lines.length > 0) yield batch();
}
