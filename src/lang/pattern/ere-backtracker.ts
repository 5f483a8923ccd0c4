import { lowerCase } from '../text/utf8.ts';
import { type CharSet, lengthAt } from './char-set.ts';
import { anchorHolds } from './ere-anchors.ts';
import { Op, type Program, type Step } from './ere-program.ts';
import type { EreOptions } from './ere-syntax.ts';

/** The last offset from `highest` down to `lowest` at which `next` might go on. */
function retreat(next: Step, text: string, lowest: number, highest: number): number {
  let step = next;
  while (step.op === Op.Save) step = step.next;
  const set = step.op === Op.Set ? step.set : null;
  let at = highest;
  for (; set !== null && at > lowest; at--) {
    if (at < text.length && (text.charCodeAt(at) > 0x7f || set.has(text.charCodeAt(at)))) break;
  }
  return at;
}

/**
 * Tries every path through the steps, greedy ones first, and keeps the first that goes
 * furthest. That gives POSIX's longest match with glibc's groups. No split is tried twice at one
 * offset, so the time is linear in the text.
 */
export class Backtracker {
  private readonly hasReferences: boolean;

  /** A bit for each split at each offset from `origin` on; the first `dirty` words are in use. */
  private tried = new Int32Array(16);
  private dirty = 0;
  private origin = 0;
  /** Stands in for `tried` when the outcome also depends on what groups hold. */
  private readonly triedWithGroups = new Set<string>();

  constructor(
    private readonly program: Program,
    private readonly options: EreOptions,
  ) {
    this.hasReferences = program.referenced.size > 0;
  }

  /** The slots must all be -1. Gives those of the match. */
  exec(text: string, from: number, slots: number[]): number[] | null {
    const { start, isAnchored } = this.program;
    const { utf8, newline } = this.options;
    const anchored = isAnchored && !newline;
    for (let word = 0; word < this.dirty; word++) this.tried[word] = 0;
    this.dirty = 0;
    this.origin = from;
    for (let at = from; at <= (anchored ? 0 : text.length); at += lengthAt(text, at, utf8)) {
      if (start.set && start.set.step(text, at, utf8) < 0) continue;
      if (this.hasReferences) this.triedWithGroups.clear();
      slots[0] = at;
      const found = this.longestFrom(text, at, slots);
      if (found) return found;
    }
    return null;
  }

  private longestFrom(text: string, start: number, slots: number[]): number[] | null {
    const { utf8 } = this.options;
    // What to go back to: splits with the offset that they had, and saves with the old value.
    // The loop of a single set has two offsets, between which it may stop anywhere.
    const steps: Step[] = [];
    const offsets: number[] = [];
    let best: number[] | null = null;
    for (let step = this.program.start, at = start; ;) {
      switch (step.op) {
        case Op.Set:
          at = step.set?.step(text, at, utf8) ?? -1;
          break;
        case Op.Split:
          if (!this.firstVisit(step.number, at, slots)) at = -1;
          else {
            steps.push(step);
            offsets.push(at);
            if (step.set !== null) {
              at = this.runThrough(step, step.set, text, at, slots);
              offsets.push(at);
            }
          }
          break;
        case Op.Save:
          steps.push(step);
          offsets.push(slots[step.number]);
          slots[step.number] = at;
          break;
        case Op.Anchor:
          if (!anchorHolds(step.anchor, text, at, this.options)) at = -1;
          break;
        case Op.Reference:
          at = this.repeatGroup(text, at, slots[2 * step.number], slots[2 * step.number + 1]);
          break;
        case Op.Accept:
          if (!best || at > best[1]) best = slots.with(1, at);
          if (at === text.length) return best;
          at = -1;
      }
      step = step.next;
      while (at < 0) {
        const back = steps.pop();
        const offset = offsets.pop() ?? -1;
        if (!back) return best;
        if (back.op === Op.Save) slots[back.number] = offset;
        else if (back.set === null) at = offset;
        else {
          const lowest = offsets[offsets.length - 1];
          at = retreat(back.other, text, lowest, offset);
          if (at === lowest) offsets.pop();
          else {
            steps.push(back);
            offsets.push(at - 1);
          }
        }
        step = back.other;
      }
    }
  }

  /** Takes the turns of a loop for as long as they are over ASCII, and gives the offset of the last. */
  private runThrough(
    loop: Step,
    set: CharSet,
    text: string,
    from: number,
    slots: number[],
  ): number {
    let at = from;
    for (; at < text.length; at++) {
      const byte = text.charCodeAt(at);
      if (byte > 0x7f || !set.has(byte) || !this.firstVisit(loop.number, at + 1, slots)) break;
    }
    return at;
  }

  private firstVisit(split: number, at: number, slots: number[]): boolean {
    if (this.hasReferences) return this.firstVisitWithGroups(split, at, slots);
    const index = (at - this.origin) * this.program.splits + split;
    const word = index < 2 ** 30 ? index >> 5 : Math.floor(index / 32);
    if (word >= this.dirty) this.extendTried(word + 1);
    const before = this.tried[word];
    this.tried[word] = before | (1 << (index & 31));
    return this.tried[word] !== before;
  }

  private firstVisitWithGroups(split: number, at: number, slots: number[]): boolean {
    const { referenced } = this.program;
    const key = [split, at, ...slots.filter((_, slot) => referenced.has(slot >> 1))].join();
    return !this.triedWithGroups.has(key) && this.triedWithGroups.add(key).size > 0;
  }

  private extendTried(words: number): void {
    this.dirty = words;
    if (words <= this.tried.length) return;
    const larger = new Int32Array(2 * words);
    larger.set(this.tried);
    this.tried = larger;
  }

  private repeatGroup(text: string, at: number, start: number, end: number): number {
    if (start < 0 || end < start) return -1;
    const { ignoreCase, utf8 } = this.options;
    const fold = (part: string): string => (ignoreCase ? lowerCase(part, utf8) : part);
    const after = at + end - start;
    return fold(text.slice(at, after)) === fold(text.slice(start, end)) ? after : -1;
  }
}
