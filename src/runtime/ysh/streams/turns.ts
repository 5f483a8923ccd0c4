/** How each loop of stream.ysh divides its input into turns. */

import { shapeOf } from '../../../lang/data/dict.ts';
import { decodeJ8Line } from '../../../lang/data/j8-lines.ts';
import { fail } from '../../value/errors.ts';
import type { Eggex } from '../../value/eggex.ts';
import { Dict, dictOf } from '../../value/value.ts';
import { split } from '../functions/string-methods.ts';
import { withCodecErrors } from '../functions/text.ts';
import type { Ysh } from '../core/interpreter.ts';
import { TableReader } from '../tables/reader.ts';
import type { LineReader } from './lines.ts';

/** One turn of a loop: its variables, its `$0`, and its `$1` and so on. */
export interface Turn {
  vars: Dict;
  whole: string;
  words: readonly string[];
}

/** Gives null after the last turn. A generator would take longer than a short block does. */
export type NextTurn = () => Turn | null;

const noWords: readonly string[] = [];
const [lineOnly, wordOnly, linesOnly, lineAndFields] = [
  ['_line'],
  ['_word'],
  ['_lines'],
  ['_line', '_fields'],
].map((names) => shapeOf(names) ?? undefined);

function wordsOf(line: string): string[] {
  return line.match(/[^ \t\r]+/g) ?? [];
}

export function lineTurns(input: LineReader, j8: boolean): NextTurn {
  const decoded = (raw: string): string => withCodecErrors(() => decodeJ8Line(raw));
  return () => {
    let raw = input.next();
    while (j8 && raw !== null && wordsOf(raw).length === 0) raw = input.next();
    if (raw === null) return null;
    const line = j8 ? decoded(raw) : raw;
    return { vars: new Dict(lineOnly, line), whole: line, words: noWords };
  };
}

export function wordTurns(input: LineReader): NextTurn {
  let [words, at] = [noWords, 0];
  return () => {
    while (at === words.length) {
      const line = input.next();
      if (line === null) return null;
      [words, at] = [wordsOf(line), 0];
    }
    const word = words[at++];
    return { vars: new Dict(wordOnly, word), whole: word, words: noWords };
  };
}

export function rowTurns(input: LineReader): NextTurn {
  const table = new TableReader(input);
  return () => {
    if (!table.next()) return null;
    const row = table.row();
    return { vars: dictOf(row).set('_row', row), whole: table.line.slice(1), words: noWords };
  };
}

export function fieldTurns(input: LineReader, separator: string | Eggex | null): NextTurn {
  return () => {
    const line = input.next();
    if (line === null) return null;
    const words = separator === null ? wordsOf(line) : split(line, separator, -1);
    return { vars: new Dict(lineAndFields, line, words.slice()), whole: line, words };
  };
}

export function matchTurns(input: LineReader, ysh: Ysh, regex: Eggex, required: boolean): NextTurn {
  return () => {
    for (let line = input.next(); line !== null; line = input.next()) {
      const match = regex.match(line);
      if (match !== null) {
        ysh.match = match;
        const vars = match.groupDict().set('_line', line);
        return { vars, whole: line, words: match.groupTexts() };
      }
      if (required) fail(`line ${input.count} does not match ${regex.ere}: ${line.slice(0, 80)}`);
    }
    return null;
  };
}

export function batchTurns(input: LineReader, size: number): NextTurn {
  let hasEnded = false;
  return () => {
    const words: string[] = [];
    while (!hasEnded && words.length < size) {
      const line = input.next();
      if (line === null) hasEnded = true;
      else words.push(line);
    }
    if (words.length === 0) return null;
    return { vars: new Dict(linesOnly, words.slice()), whole: words.join('\t'), words };
  };
}
