/**
 * The tables of an automaton, in one array of integers. The shell's host walks them over a text
 * (runtime/os/native/automata.cc), several times as fast as JavaScript could.
 *
 * A state is known by the offset of its row, which has an entry for each column. An entry is a state,
 * or minus the offset of a move, or 0 while it is unknown. A move is its next state, its flags, the
 * descent of its match or 0, and a descent for each path. A descent is its parent, a count, and so many
 * capture slots. The walk leaves a trail of its moves, and reads the groups off that backwards.
 */

import type { Descent } from './ere-moves.ts';

/** Works out the entry for the character at `at`, and gives the tables. Null if there is no room. */
type Learn = (text: string, at: number, state: number) => Int32Array | null;

/** Each of these gives undefined if it declines. */
type Walk<Rest extends unknown[], Result> = (
  tables: Int32Array,
  learn: Learn,
  text: string,
  state: number,
  ...rest: Rest
) => Result | undefined;

interface Walks {
  readonly testMatch: Walk<[], boolean>;
  readonly findMatch: Walk<[from: number, slotCount: number], number[] | null>;
  /** Every search starts in the one state. It declines an empty match, and a long result. */
  readonly replaceMatches: Walk<[replacement: string], string>;
  /** This is alike, but gives the start and the end of each match. */
  readonly findSpans: Walk<[], number[]>;
}

const decline = (): undefined => undefined;

/** The tools run on Node, and only backtrack. */
export const { testMatch, findMatch, findSpans, replaceMatches } = (
  globalThis as { nativeAutomata?: Walks }
).nativeAutomata ?? {
  testMatch: decline,
  findMatch: decline,
  findSpans: decline,
  replaceMatches: decline,
};

/** The column of a byte that has no class yet is 0, and the classes come after this one. */
export const TEXT_END = 1;

/** This is the state with no paths. */
export const DEAD = 0;

export enum MoveFlag {
  None = 0,
  /** All its paths are new, so the trail before it leads nowhere. */
  Fresh = 1,
  /** It leads back to its state, and only the last of several in a row makes a difference. */
  Repeatable = 2,
}

/** The array starts with what was last learnt, a column for each byte, and a cache for longer characters. */
const LEARNT_ENTRY = 0;
const LEARNT_LENGTH = 1;
const BYTE_COLUMNS = 2;
const CHAR_COLUMNS = BYTE_COLUMNS + 256;
const HEADER_SIZE = CHAR_COLUMNS + 2 * 256;

export class Tables {
  numbers = new Int32Array(2 * HEADER_SIZE);
  size = HEADER_SIZE;

  /** Gives the offset of so many new zeros. */
  reserve(count: number): number {
    this.size += count;
    if (this.size > this.numbers.length) {
      const longer = new Int32Array(2 * this.size);
      longer.set(this.numbers);
      this.numbers = longer;
    }
    return this.size - count;
  }

  /** Gives the entry for the move. */
  addMove(to: number, flags: MoveFlag, match: Descent | null, descents: Descent[]): number {
    const add = ({ parent, saves }: Descent): number => this.add([parent, saves.length, ...saves]);
    return -this.add([to, flags, match === null ? 0 : add(match), ...descents.map(add)]);
  }

  setByteColumn(byte: number, column: number): void {
    this.numbers[BYTE_COLUMNS + byte] = column;
  }

  /** For a character of several bytes. */
  setCharColumn(char: string, column: number): void {
    let key = 0;
    for (let i = 0; i < char.length; i++) key = (key << 8) | char.charCodeAt(i);
    this.numbers.set([key, column], CHAR_COLUMNS + 2 * (Math.imul(key, 0x9e3779b1) >>> 24));
  }

  /** Gives the result of a `Learn`. */
  answer(entry: number, charLength: number): Int32Array {
    this.numbers[LEARNT_ENTRY] = entry;
    this.numbers[LEARNT_LENGTH] = charLength;
    return this.numbers;
  }

  private add(record: number[]): number {
    const at = this.reserve(record.length);
    this.numbers.set(record, at);
    return at;
  }
}
