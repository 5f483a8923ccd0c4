/** Patterns. Most are one piece of text with a star at either end, and need no matcher. */

import { escapeGlob, type Glob } from '../../lang/pattern/glob.ts';
import defer * as choices from '../../lang/pattern/glob-choice.ts';
import type { GlobChoice } from '../../lang/pattern/glob-choice.ts';
import type { Word, WordPart } from '../../lang/syntax/words.ts';
import { globOptions, type PatternCache } from '../expand/pattern-cache.ts';
import { stripPrefix, stripSuffix } from '../expand/string-ops.ts';
import { type PatternUse, PatternUse as uses } from '../interpreter/words/patterns.ts';
import { Matching } from '../state/modes.ts';
import { type Attempt, unsupported } from './attempt.ts';
import { live, membersOf } from './members.ts';
import { strippers } from './support.ts';
import { asString } from './variables.ts';
import { concatenate, constantText, partValue } from './words.ts';

interface Shape {
  /** JavaScript for the text between the stars. */
  mark: string;
  starBefore: boolean;
  starAfter: boolean;
}

const special = /[*?[(\\]/;

function isQuoted({ kind }: WordPart): boolean {
  return kind === 'escaped' || kind === 'single-quoted' || kind === 'double-quoted';
}

function shapeOf(a: Attempt, { parts }: Word): Shape | null {
  const [first, last] = [parts.at(0), parts.at(-1)];
  const starBefore = first?.kind === 'literal' && first.text.startsWith('*');
  const starAfter =
    last?.kind === 'literal' && last.text.slice(last === first && starBefore ? 1 : 0).endsWith('*');
  const trimmed = parts.map((part) => {
    if (part.kind !== 'literal') return part;
    const [start, end] = [
      part === first && starBefore ? 1 : 0,
      part === last && starAfter ? -1 : undefined,
    ];
    return { ...part, text: part.text.slice(start, end) };
  });
  if (trimmed.some((part) => part.kind === 'literal' && special.test(part.text))) return null;
  const operands = trimmed.flatMap((part) => {
    if (part.kind === 'literal') return part.text === '' ? [] : constantText(a, part.text);
    const js = asString(a, partValue(a, part));
    if (!isQuoted(part)) a.require(`!${a.emit.constant(special)}.test(${js})`);
    return { js, type: 'string' } as const;
  });
  return { mark: concatenate(a, operands).js, starBefore, starAfter };
}

function constantPattern({ parts }: Word): string | null {
  const flat = parts.flatMap((part) =>
    part.kind === 'double-quoted'
      ? part.parts.map((inner) => ({ part: inner, quoted: true }))
      : { part, quoted: isQuoted(part) },
  );
  const texts = flat.map(({ part, quoted }) =>
    !('text' in part) ? null : quoted ? escapeGlob(part.text) : part.text,
  );
  return texts.includes(null) ? null : texts.join('');
}

/** JavaScript for the pattern's Glob. */
function globOf(a: Attempt, word: Word, use: PatternUse): string {
  const { emit } = a;
  const { matching } = a.c.shell.modes;
  const mode = (matching & use.heeds) | use.forces;
  a.require(`${live.modes.matching} === ${matching}`);
  const { patterns } = a.c.shell.caches;
  const constant = constantPattern(word);
  if (constant !== null) return emit.constant(patterns.glob(constant, mode));
  const texts = word.parts.map((part) => {
    const js = asString(a, partValue(a, part));
    return isQuoted(part) ? emit.call(escapeGlob, js) : js;
  });
  return `${membersOf<PatternCache>(emit.constant(patterns)).glob}(${texts.join(' + ')}, ${mode})`;
}

function checkWord({ parts }: Word): void {
  const first = parts.at(0);
  if (first?.kind === 'literal' && first.text.startsWith('~')) unsupported();
  // In `${x:-"*"}`, only a part of the result is quoted.
  if (parts.some((part) => part.kind === 'param' && part.op?.kind === 'test')) unsupported();
}

/** A JavaScript condition. */
export function matches(a: Attempt, text: string, word: Word, use: PatternUse): string {
  checkWord(word);
  const shape = (a.c.shell.modes.matching & Matching.IgnoreCase) === 0 ? shapeOf(a, word) : null;
  if (shape === null) return `${membersOf<Glob>(globOf(a, word, use)).matches}(${text})`;
  a.require(`(${live.modes.matching} & ${Matching.IgnoreCase}) === 0`);
  const { mark, starBefore, starAfter } = shape;
  if (!starBefore && !starAfter) return `${text} === ${mark}`;
  return `${text}.${!starBefore ? 'startsWith' : starAfter ? 'includes' : 'endsWith'}(${mark})`;
}

/** Gives a matcher for patterns that are all constant, unless all are simple. */
function automatonFor(a: Attempt, arms: readonly Word[][]): GlobChoice | null {
  const texts = arms.map((words) =>
    words.flatMap((word) => {
      checkWord(word);
      return constantPattern(word) ?? [];
    }),
  );
  const all = texts.flat();
  if (all.length < arms.flat().length || all.every((text) => !/.[*?[].|^[?[]|\?$/.test(text)))
    return null;
  const { matching } = a.c.shell.modes;
  a.require(`${live.modes.matching} === ${matching}`);
  return choices.GlobChoice.of(texts, globOptions(matching));
}

/** JavaScript for the index of the first arm of a `case` that matches, or -1. */
export function firstMatch(a: Attempt, text: string, arms: readonly Word[][]): string {
  const automaton = automatonFor(a, arms);
  if (automaton !== null)
    return a.defined(`${membersOf<GlobChoice>(a.emit.constant(automaton)).choose}(${text})`);
  const chosen = a.let('-1');
  for (const [i, words] of arms.entries()) {
    for (const word of words) {
      a.line(
        `if (${chosen} < 0) ${a.branch(chosen, () => `${matches(a, text, word, uses.match)} ? ${i} : -1`)}`,
      );
    }
  }
  return chosen;
}

export function stripped(a: Attempt, text: string, op: string, word: Word): string {
  checkWord(word);
  const shape = shapeOf(a, word);
  const strip =
    shape && strippers.get(`${op}${shape.starBefore ? '*' : ''}x${shape.starAfter ? '*' : ''}`);
  if (shape !== null && strip) return a.emit.call(strip, text, shape.mark);
  return a.emit.call(
    op.startsWith('#') ? stripPrefix : stripSuffix,
    text,
    globOf(a, word, uses.strip),
    `${op.length === 2}`,
  );
}
