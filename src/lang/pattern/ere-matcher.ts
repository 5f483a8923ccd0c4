import { pieceOf } from '../text/piece.ts';
import { lowerCase } from '../text/utf8.ts';
import { isWord } from './bracket.ts';
import { type CharSet, lengthAt, pointAt, startBefore } from './char-set.ts';
import defer * as native from './ere-native.ts';
import type { Shortcut } from './ere-native.ts';
import { Op, Program, type Step } from './ere-program.ts';
import { type Anchor, type EreNode, type EreOptions, EreParser } from './ere-syntax.ts';
import type { Ere } from './ere.ts';

/** How often an expression runs before it is worth translating for the engine. */
const HOT = 16;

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
 * Tries every path through the automaton, greedy ones first, and keeps the first that goes
 * furthest. That gives POSIX's longest match with glibc's groups. No split is tried twice at one
 * offset, so the time is linear in the text.
 */
export class Matcher implements Ere {
  readonly groups: number;
  readonly root: EreNode;
  readonly program: Program;
  private readonly noGroups: number[];
  private readonly hasReferences: boolean;
  private uses = 0;
  private shortcut: Shortcut | null = null;

  /** A bit for each split at each offset from `origin` on; the first `dirty` words are in use. */
  private tried = new Int32Array(16);
  private dirty = 0;
  private origin = 0;
  /** Stands in for `tried` when the outcome also depends on what groups hold. */
  private readonly triedWithGroups = new Set<string>();

  constructor(
    pattern: string,
    private readonly options: EreOptions,
  ) {
    const parser = new EreParser(pattern, options);
    this.root = parser.expression();
    this.groups = parser.groups;
    this.noGroups = new Array<number>(2 * this.groups + 2).fill(-1);
    this.program = new Program(this.root);
    this.hasReferences = this.program.referenced.size > 0;
  }

  quickly(text: string, from: number): RegExpExecArray | null | undefined {
    if (++this.uses === HOT) this.shortcut = native.translate(this.root, this.options);
    return this.shortcut?.exec(text, from);
  }

  replaceQuickly(text: string, replacement: string): string | undefined {
    return this.shortcut?.replaceAll(text, replacement);
  }

  splitQuickly(text: string): string[] | undefined {
    // The engine would put the groups among the pieces.
    return this.groups === 0 ? this.shortcut?.split(text) : undefined;
  }

  capture(text: string): string[] | null {
    const quick: (string | undefined)[] | null | undefined = this.quickly(text, 0);
    if (quick === null) return null;
    const texts: string[] = [];
    if (quick !== undefined) {
      for (let i = 0; i < quick.length; i++) texts.push(quick[i] ?? '');
      return texts;
    }
    const slots = this.exec(text, 0);
    if (!slots) return null;
    for (let i = 0; i < slots.length; i += 2) {
      texts.push(slots[i] < 0 ? '' : pieceOf(text, slots[i], slots[i + 1]));
    }
    return texts;
  }

  exec(text: string, from: number): number[] | null {
    const { start } = this.program;
    const { utf8, newline } = this.options;
    const anchored = start.op === Op.Anchor && start.anchor === '^' && !newline;
    const slots = this.noGroups.slice();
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
          if (!this.holds(step.anchor, text, at)) at = -1;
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

  private holds(anchor: Anchor, text: string, at: number): boolean {
    const { utf8, newline = false } = this.options;
    if (anchor === '^') return at === 0 || (newline && text[at - 1] === '\n');
    if (anchor === '$') return at === text.length || (newline && text[at] === '\n');
    if (anchor === '`' || anchor === "'") return at === (anchor === '`' ? 0 : text.length);
    const before = at > 0 && isWord(pointAt(text, startBefore(text, at, utf8), utf8));
    const after = at < text.length && isWord(pointAt(text, at, utf8));
    if (anchor === 'left' || anchor === 'right') return !(anchor === 'left' ? before : after);
    if (before === after) return anchor === 'B';
    return anchor === 'b' || anchor === (after ? '<' : '>');
  }
}
