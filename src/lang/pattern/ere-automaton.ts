/**
 * Matches an expression with one look-up for each byte. A state stands for the paths that are alive
 * (ere-moves.ts), and is made when a text first calls for it. The expression has no back-references.
 */

import { lengthAt, pointAt } from './char-set.ts';
import { Side, sideBefore, sideOf } from './ere-anchors.ts';
import { advance, type Descent, isSureToMatch, NEW_PATH, type Paths } from './ere-moves.ts';
import type { Program } from './ere-program.ts';
import type { EreOptions } from './ere-syntax.ts';
import {
  DEAD,
  findMatch,
  findSpans,
  MoveFlag,
  replaceMatches,
  Tables,
  testMatch,
  TEXT_END,
} from './ere-tables.ts';

/** This counts the integers of the tables, and a few for each path of each state. */
const LARGEST_SIZE = 1 << 20;
const SIZE_OF_A_PATH = 16;
const MOST_KNOWN_CHARS = 10_000;

/** Each method gives undefined if it has no answer. */
export class Automaton {
  /** Set once there are too many states or classes. It then learns no more. */
  isFull = false;
  private readonly tables = new Tables();
  private readonly width: number;
  private pathCount = 0;
  private readonly pathsByState = new Map<number, Paths>();
  private readonly states = new Map<string, number>();
  private readonly repeatableMoves = new Map<string, number>();
  /** These are by the Side before the offset where a search begins. */
  private readonly firstStates = [DEAD, DEAD, DEAD, DEAD];
  /** Characters that no set and no anchor can tell apart share a column. */
  private readonly columnsByClass = new Map<string, number>();
  private readonly columnsByPoint = new Map<number, number>();

  constructor(
    private readonly program: Program,
    private readonly options: EreOptions,
  ) {
    this.width = Math.min(2 * program.sets.size + 8, 256);
  }

  test(text: string): boolean | undefined {
    const state = this.firstState(text, 0);
    return testMatch(this.tables.numbers, this.learn, text, state);
  }

  exec(text: string, from: number, slotCount: number): number[] | null | undefined {
    const state = this.firstState(text, from);
    return findMatch(this.tables.numbers, this.learn, text, state, from, slotCount);
  }

  replaceAll(text: string, replacement: string): string | undefined {
    if (this.program.looksBack) return undefined;
    const state = this.firstState(text, 0);
    return replaceMatches(this.tables.numbers, this.learn, text, state, replacement);
  }

  spans(text: string): number[] | undefined {
    if (this.program.looksBack) return undefined;
    const state = this.firstState(text, 0);
    return findSpans(this.tables.numbers, this.learn, text, state);
  }

  private firstState(text: string, from: number): number {
    const side = this.program.looksBack ? sideBefore(text, from, this.options.utf8) : Side.Other;
    this.firstStates[side] ||= this.stateOf({ steps: [], ranks: [], isSearching: true }, side);
    return this.firstStates[side];
  }

  private readonly learn = (text: string, at: number, state: number): Int32Array | null => {
    const { tables } = this;
    const { utf8 } = this.options;
    const point = at < text.length ? pointAt(text, at, utf8) : -1;
    const length = point < 0 ? 0 : lengthAt(text, at, utf8);
    const column = point < 0 ? TEXT_END : this.columnOf(point);
    this.isFull ||= column >= this.width;
    this.isFull ||= tables.size + SIZE_OF_A_PATH * this.pathCount > LARGEST_SIZE;
    if (this.isFull) return null;
    if (length > 1) tables.setCharColumn(text.slice(at, at + length), column);
    // In UTF-8, the same high byte may be part of a character elsewhere.
    else if (length === 1 && (point < 0x80 || !utf8))
      tables.setByteColumn(text.charCodeAt(at), column);
    const entry = tables.numbers[state + column] || this.newEntry(state, text, at, point);
    tables.numbers[state + column] = entry;
    return tables.answer(entry, length);
  };

  private newEntry(state: number, text: string, at: number, point: number): number {
    const { program, options } = this;
    const before = this.pathsByState.get(state) as Paths;
    const { paths, descents, match } = advance(before, program.start, text, at, options);
    paths.isSearching &&= point >= 0 && !(program.isAnchored && options.newline !== true);
    const isDead = paths.steps.length === 0 && !paths.isSearching;
    const to = isDead ? DEAD : this.stateOf(paths, program.looksBack ? sideOf(point) : Side.Other);
    // A match that a longer one is sure to replace need not be noted.
    const noted = match !== null && !isSureToMatch(paths) ? match : null;
    const isKept = (i: number): boolean =>
      descents[i].parent === i && descents[i].saves.length === 0;
    if (descents.every((_, i) => isKept(i)) && noted === null && to !== DEAD) return to;
    const isNew = ({ parent }: Descent): boolean => parent === NEW_PATH;
    const isShallow = (it: Descent | null): boolean => !it || isNew(it) || isKept(it.parent);
    const isFresh = noted === null && descents.every(isNew);
    const isRepeatable = to === state && descents.every(isShallow) && isShallow(noted);
    const flags =
      (isFresh ? MoveFlag.Fresh : MoveFlag.None) |
      (isRepeatable ? MoveFlag.Repeatable : MoveFlag.None);
    if (!isRepeatable) return this.tables.addMove(to, flags, noted, descents);
    // A run goes on for as long as the entry stays the same, so the columns must share it.
    const key = JSON.stringify([state, noted, descents]);
    const entry = this.repeatableMoves.get(key) ?? this.tables.addMove(to, flags, noted, descents);
    this.repeatableMoves.set(key, entry);
    return entry;
  }

  private stateOf(paths: Paths, before: Side): number {
    const serials = paths.steps.map(({ serial }) => serial);
    const key = `${before} ${paths.isSearching} ${serials.join()} ${paths.ranks.join()}`;
    const known = this.states.get(key);
    if (known !== undefined) return known;
    const state = this.tables.reserve(this.width);
    this.states.set(key, state);
    this.pathsByState.set(state, paths);
    this.pathCount += paths.steps.length;
    return state;
  }

  private columnOf(point: number): number {
    const known = this.columnsByPoint.get(point);
    if (known !== undefined) return known;
    let key = `${sideOf(point)}`;
    for (const set of this.program.sets) key += set.has(point) ? 'y' : 'n';
    const column = this.columnsByClass.get(key) ?? TEXT_END + 1 + this.columnsByClass.size;
    this.columnsByClass.set(key, column);
    if (this.columnsByPoint.size < MOST_KNOWN_CHARS) this.columnsByPoint.set(point, column);
    return column;
  }
}
