import { positionOf } from '../text/search.ts';
import { type EreNode, literalOf, spine } from './ere-syntax.ts';

/** A clue is judged after so many texts. */
const TRIAL = 256;

/** The runs of plain text that every match contains, with the longest first. */
export function requiredTexts(root: EreNode): string[] {
  const runs = [''];
  for (const node of spine(root)) {
    const literal = literalOf(node);
    if (literal === null) runs.push('');
    else runs[runs.length - 1] += literal;
  }
  return runs.sort((a, b) => b.length - a.length);
}

/**
 * To search for one required text is quicker than to match, but only pays if most texts lack it.
 * So each is used until it fails at that, and then the next.
 */
export class Clues {
  private index = 0;
  private tries = 0;
  private successes = 0;

  constructor(private readonly texts: string[]) {}

  /** Whether there can be no match from that offset on. */
  rulesOut(text: string, from: number): boolean {
    if (this.index === this.texts.length) return false;
    const clue = this.texts[this.index];
    const isLacking = (from === 0 ? positionOf(text, clue) : text.indexOf(clue, from)) < 0;
    if (isLacking) this.successes++;
    if (++this.tries < TRIAL) return isLacking;
    if (2 * this.successes < TRIAL) this.index++;
    this.tries = 0;
    this.successes = 0;
    return isLacking;
  }
}
