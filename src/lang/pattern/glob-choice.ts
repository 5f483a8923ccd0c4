import { stage, staged } from '../text/primitives.ts';
import type { CharSet } from './char-set.ts';
import { type GlobOptions, parseGlob, setsOfText } from './glob-syntax.ts';

/** A place in one of the patterns: before a character, at a star, or at its end. */
type Step = CharSet | 'star' | { choice: number };

const alphabet = 0x80;
const mostStates = 256;
const unknown = 0;

/**
 * Finds the first of many patterns that a text matches, in one pass over it. The automaton is built
 * as it is used, and knows only ASCII.
 */
export class GlobChoice {
  private readonly states: number[][] = [[]];
  private readonly numbers = new Map<string, number>();
  /** For each state, the choice if the text ends there, or -1. */
  private readonly outcomes: number[] = [-1];
  private readonly next = new Uint8Array(alphabet * mostStates);

  private constructor(
    private readonly steps: Step[],
    starts: number[],
  ) {
    this.stateAt(starts);
  }

  /** Each choice has any number of patterns. Null if one of them is an extglob. */
  static of(choices: readonly (readonly string[])[], options: GlobOptions): GlobChoice | null {
    const [steps, starts]: [Step[], number[]] = [[], []];
    for (const [choice, patterns] of choices.entries()) {
      for (const pattern of patterns) {
        starts.push(steps.length);
        for (const node of parseGlob(pattern, options)) {
          if (node.kind === 'group') return null;
          if (node.kind === 'text') steps.push(...setsOfText(node.text, options));
          else steps.push(node.kind === 'star' ? 'star' : node.set);
        }
        steps.push({ choice });
      }
    }
    return new GlobChoice(steps, starts);
  }

  /** The index of the choice, or -1; undefined for a text that the automaton cannot take. */
  choose(text: string): number | undefined {
    const { next } = this;
    if (!stage(text)) return undefined;
    let state = 1;
    for (let at = 0; at < text.length; at++) {
      const code = staged[at];
      if (code >= alphabet) return undefined;
      state = next[state * alphabet + code] || this.explore(state, code);
      if (state === unknown) return undefined;
    }
    return this.outcomes[state];
  }

  private explore(state: number, code: number): number {
    const reached: number[] = [];
    for (const at of this.states[state]) {
      const step = this.steps[at];
      if (step === 'star') reached.push(at);
      else if ('has' in step && step.has(code)) reached.push(at + 1);
    }
    this.next[state * alphabet + code] = this.stateAt(reached);
    return this.next[state * alphabet + code];
  }

  /** `places` are in order. */
  private stateAt(places: number[]): number {
    const all: number[] = [];
    let outcome = -1;
    for (let at of places) {
      // A star may match nothing.
      do if (all.length === 0 || at > all[all.length - 1]) all.push(at);
      while (this.steps[at++] === 'star');
      const step = this.steps[at - 1];
      if (outcome < 0 && step !== 'star' && 'choice' in step) outcome = step.choice;
    }
    const key = all.join();
    const known = this.numbers.get(key);
    if (known !== undefined || this.states.length === mostStates) return known ?? unknown;
    this.numbers.set(key, this.states.length);
    this.outcomes.push(outcome);
    return this.states.push(all) - 1;
  }
}
