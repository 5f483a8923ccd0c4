import { Op, type Step } from './ere-program.ts';

export enum Verdict {
  No,
  Yes,
  /** Only the full matcher can tell. */
  Maybe,
}

/** Entries of the table that are not states. */
enum Entry {
  Unknown = 0,
  Accepts = -1,
  Dead = -2,
  Undecided = -3,
}

const MAX_STATES = 4096;

/**
 * Says whether an expression matches anywhere, with one look-up for each byte. It is a deterministic
 * automaton whose states are made as the text calls for them. The expression has no back-references.
 */
export class Filter {
  /** For each state, 256 entries. A state is known by the offset of its first. */
  private table = new Int32Array(16 << 8);
  /** For each state, the steps that wait for a character or for the end. */
  private waiting: Step[][] = [];
  private acceptsAtEnd: boolean[] = [];
  private readonly states = new Map<string, number>();
  private readonly serials = new Map<Step, number>();
  private first: number = Entry.Unknown;
  /** An anchor was taken to hold without a look. */
  private isLoose = false;

  constructor(
    private readonly start: Step,
    private readonly utf8: boolean,
  ) {
    this.restart();
  }

  check(text: string): Verdict {
    if (text === '') return Verdict.Maybe;
    let { table, first: state } = this;
    for (let at = 0; at < text.length && state > 0; at++) {
      const byte = text.charCodeAt(at);
      const next = table[state + byte];
      state = next === Entry.Unknown ? this.extend(state, byte) : next;
      if (next === Entry.Unknown) table = this.table;
    }
    if (state === Entry.Undecided) return Verdict.Maybe;
    if (state === Entry.Dead || (state > 0 && !this.acceptsAtEnd[state >> 8])) return Verdict.No;
    return this.isLoose ? Verdict.Maybe : Verdict.Yes;
  }

  private restart(): void {
    this.table.fill(Entry.Unknown);
    this.waiting = [[]];
    this.acceptsAtEnd = [false];
    this.states.clear();
    this.first = this.stateOf(this.reach([this.start], true, false));
  }

  private extend(state: number, byte: number): number {
    if (this.utf8 && byte > 0x7f) return Entry.Undecided;
    const char = String.fromCharCode(byte);
    const moved = this.waiting[state >> 8].filter(({ set }) => set?.step(char, 0, false) === 1);
    const steps = this.reach([this.start, ...moved.map((step) => step.next)], false, false);
    const isFull = this.waiting.length >= MAX_STATES;
    if (isFull) this.restart();
    const next = this.stateOf(steps);
    if (!isFull) this.table[state + byte] = next;
    return next;
  }

  /** The steps that can be reached without taking a character, and that go no further. */
  private reach(from: Step[], atStart: boolean, atEnd: boolean): Step[] {
    const reached = new Set(from);
    const stopped: Step[] = [];
    for (const step of reached) {
      const anchor = step.op === Op.Anchor ? step.anchor : null;
      if (step.op === Op.Set || step.op === Op.Accept || (anchor === '$' && !atEnd))
        stopped.push(step);
      else if (anchor !== '^' || atStart) {
        reached.add(step.next);
        if (step.op === Op.Split) reached.add(step.other);
        if (anchor !== null && anchor !== '^' && anchor !== '$') this.isLoose = true;
      }
    }
    return stopped;
  }

  private stateOf(steps: Step[]): number {
    const accepts = (step: Step): boolean => step.op === Op.Accept;
    if (steps.some(accepts)) return Entry.Accepts;
    if (steps.length === 0) return Entry.Dead;
    for (const step of steps)
      if (!this.serials.has(step)) this.serials.set(step, this.serials.size);
    const key = steps
      .map((step) => this.serials.get(step))
      .sort()
      .join();
    const known = this.states.get(key);
    if (known !== undefined) return known;
    const state = this.waiting.length << 8;
    this.states.set(key, state);
    this.waiting.push(steps);
    this.acceptsAtEnd.push(this.reach(steps, false, true).some(accepts));
    if (state >= this.table.length) {
      const larger = new Int32Array(2 * this.table.length);
      larger.set(this.table);
      this.table = larger;
    }
    return state;
  }
}
