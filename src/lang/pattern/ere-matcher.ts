import { pieceOf } from '../text/piece.ts';
import defer * as automata from './ere-automaton.ts';
import type { Automaton } from './ere-automaton.ts';
import { Backtracker } from './ere-backtracker.ts';
import { Clues, requiredTexts } from './ere-clues.ts';
import { Program } from './ere-program.ts';
import { type EreNode, type EreOptions, EreParser } from './ere-syntax.ts';
import type { Ere } from './ere.ts';

/** How many bytes an expression is tried on before an automaton is worth building. */
const HOT = 1024;
/** A try costs as much as so many bytes, even on an empty text. */
const COST_OF_A_TRY = 32;

/** Finds matches by backtracking at first, and with an automaton once the expression is hot. */
export class Matcher implements Ere {
  readonly groups: number;
  readonly root: EreNode;
  /** The longest text that every match contains. */
  readonly required: string;
  private readonly clues: Clues;
  private readonly program: Program;
  private readonly backtracker: Backtracker;
  private automaton: Automaton | null = null;
  private work = 0;
  /** An automaton that fills up is replaced, until that has happened too often. */
  private automataLeft: number;

  constructor(
    pattern: string,
    private readonly options: EreOptions,
  ) {
    const parser = new EreParser(pattern, options);
    this.root = parser.expression();
    this.groups = parser.groups;
    this.program = new Program(this.root);
    const required = requiredTexts(this.root);
    this.required = required[0];
    // A scanner tries an anchored expression at one offset after another of a long text.
    this.clues = new Clues(
      this.program.isAnchored ? [] : required.filter(({ length }) => length > 1),
    );
    this.backtracker = new Backtracker(this.program, options);
    this.automataLeft = this.program.referenced.size > 0 ? 0 : 8;
  }

  test(text: string): boolean {
    if (this.clues.rulesOut(text, 0)) return false;
    return this.automatonFor(text)?.test(text) ?? this.backtrack(text, 0) !== null;
  }

  exec(text: string, from: number): number[] | null {
    if (this.clues.rulesOut(text, from)) return null;
    const slots = this.automatonFor(text)?.exec(text, from, this.slotCount);
    return slots === undefined ? this.backtrack(text, from) : slots;
  }

  spansQuickly(text: string): number[] | undefined {
    return this.automaton?.spans(text);
  }

  replaceQuickly(text: string, replacement: string): string | undefined {
    return this.clues.rulesOut(text, 0) ? text : this.automaton?.replaceAll(text, replacement);
  }

  capture(text: string): string[] | null {
    const slots = this.exec(text, 0);
    if (slots === null) return null;
    const texts: string[] = [];
    for (let i = 0; i < slots.length; i += 2) {
      texts.push(slots[i] < 0 ? '' : pieceOf(text, slots[i], slots[i + 1]));
    }
    return texts;
  }

  private get slotCount(): number {
    return 2 * this.groups + 2;
  }

  private backtrack(text: string, from: number): number[] | null {
    return this.backtracker.exec(text, from, new Array<number>(this.slotCount).fill(-1));
  }

  private automatonFor(text: string): Automaton | null {
    if (this.automaton?.isFull === false) return this.automaton;
    if (this.automataLeft === 0) return null;
    this.work += text.length + COST_OF_A_TRY;
    if (this.work < HOT) return null;
    this.automataLeft--;
    this.automaton = new automata.Automaton(this.program, this.options);
    return this.automaton;
  }
}
