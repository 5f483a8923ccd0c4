/** The builtins on regular expressions. */

import { OrderedDict } from '../../../../lang/data/dict.ts';
import { isAscii } from '../../../../lang/text/primitives.ts';
import { fromBytes, toBytes } from '../../../../lang/text/utf8.ts';
import type { Native } from '../syntax/tree.ts';
import { index, itemsOf } from '../values/access.ts';
import { add } from '../values/arithmetic.ts';
import { type Json, objectOf, raise, reject, typeOf } from '../values/value.ts';
import { applyExtras } from './regex-extras.ts';
import { SEARCH_START, type Translation, translateRegex } from './regex-syntax.ts';

const MOST_CACHED = 200;

interface Regex extends Translation {
  readonly expression: RegExp;
  /** For a pattern with `\G`: the version to try just where a search starts. */
  readonly atStart: RegExp | null;
  readonly modifiers: string;
}

function compile(pattern: string, modifiers: string, forAscii: boolean): Regex {
  if (/[^gixnspl]/.test(modifiers)) raise(`${modifiers} is not a valid modifier string`);
  const flags = (modifiers.includes('x') ? 'x' : '') + (modifiers.includes('p') ? 's' : '');
  const { source, groups, extras } = translateRegex(fromBytes(pattern), flags, forAscii);
  const own = `v${modifiers.includes('i') ? 'i' : ''}${extras.length > 0 ? 'd' : ''}`;
  try {
    return {
      expression: new RegExp(source, `g${own}`),
      atStart: source.includes(SEARCH_START)
        ? new RegExp(source.replaceAll(SEARCH_START, '(?:)'), `dy${own.replace('d', '')}`)
        : null,
      source,
      groups,
      extras,
      modifiers,
    };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return raise(`Regex failure: ${error.message.slice(error.message.lastIndexOf(': ') + 2)}`);
  }
}

/** One regular expression, applied to one string. */
class Search {
  private readonly text: string;
  /** An offset into the text, and the count of characters before it. */
  private counted = { end: 0, chars: 0 };

  constructor(
    private readonly regex: Regex,
    bytes: string,
    private readonly isAscii: boolean,
  ) {
    this.text = isAscii ? bytes : fromBytes(bytes);
  }

  test(): boolean {
    return this.next(this.regex.expression, 0) !== null;
  }

  /** What `match` gives. */
  objects(): Json[] {
    const { expression, groups } = this.regex;
    const withPlaces =
      groups.length === 0 || expression.hasIndices
        ? expression
        : new RegExp(expression, `${expression.flags}d`);
    return this.all(withPlaces).map((match) => {
      const captures = groups.map(({ name, number }) =>
        this.capture(match, number, name && toBytes(name)),
      );
      const [offset, length] = this.measure(match.index, match[0]);
      return objectOf({ offset, length, string: this.bytes(match[0]), captures });
    });
  }

  /** The named groups of each match. */
  captures(): Json[] {
    return this.all().map((match) => this.named(match));
  }

  scan(): Json[] {
    const { groups } = this.regex;
    return this.all().map((match) =>
      groups.length === 0
        ? this.group(match, 0)
        : groups.map(({ number }) => this.group(match, number)),
    );
  }

  /** The texts around the matches, and the named groups of each match. */
  cut(): [between: Json[], captures: Json[]] {
    const between: Json[] = [];
    const captures: Json[] = [];
    let end = 0;
    for (const match of this.all()) {
      between.push(this.bytes(this.text.slice(end, match.index)));
      captures.push(this.named(match));
      end = match.index + match[0].length;
    }
    between.push(this.bytes(this.text.slice(end)));
    return [between, captures];
  }

  private bytes(text: string): string {
    return this.isAscii ? text : toBytes(text);
  }

  private group(match: RegExpExecArray, number: number): string | null {
    const text = match.at(number);
    return text === undefined ? null : this.bytes(text);
  }

  private named(match: RegExpExecArray): Json {
    const object = new OrderedDict<Json>();
    for (const { name, number } of this.regex.groups)
      if (name !== null) object.set(toBytes(name), this.group(match, number));
    return object;
  }

  private measure(start: number, part: string): [offset: number, length: number] {
    if (this.isAscii) return [start, part.length];
    const { end, chars } = start < this.counted.end ? { end: 0, chars: 0 } : this.counted;
    this.counted = { end: start, chars: chars + [...this.text.slice(end, start)].length };
    return [this.counted.chars, [...part].length];
  }

  /** The order of the keys is jq's, which differs for an empty group. */
  private capture(match: RegExpExecArray, number: number, name: string | null): Json {
    const string = this.group(match, number);
    const [offset, length] =
      string === null ? [-1, 0] : this.measure(match.indices?.[number]?.[0] ?? 0, match[number]);
    return objectOf(
      length === 0 ? { offset, string, length, name } : { offset, length, string, name },
    );
  }

  private after({ index, 0: found }: RegExpExecArray): number {
    return index + (found.length || ((this.text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1));
  }

  private next(expression: RegExp, from: number): RegExpExecArray | null {
    const { regex } = this;
    let match = regex.atStart && this.matchFrom(regex.atStart, from);
    match ??= this.matchFrom(expression, from);
    while (match?.[0] === '' && regex.modifiers.includes('n'))
      match = this.matchFrom(expression, this.after(match));
    return match;
  }

  private matchFrom(expression: RegExp, from: number): RegExpExecArray | null {
    expression.lastIndex = from;
    const match = expression.exec(this.text);
    if (match !== null && this.regex.extras.length > 0) applyExtras(match, this.regex);
    return match;
  }

  private all(expression: RegExp = this.regex.expression): RegExpExecArray[] {
    const matches: RegExpExecArray[] = [];
    for (
      let match = this.next(expression, 0);
      match !== null;
      match = this.next(expression, this.after(match))
    ) {
      matches.push(match);
      if (!this.regex.modifiers.includes('g')) break;
    }
    return matches;
  }
}

/** Gives the nth version of a text from the nth replacement of each match. */
function substitute(input: Json, between: Json, replacements: Json): Json {
  const texts = itemsOf(between);
  const versions: Json[] = [];
  itemsOf(replacements).forEach((choices, i) => {
    itemsOf(choices).forEach((choice, n) => {
      versions[n] = add(versions[n] ?? null, add(texts[i], choice));
    });
  });
  return versions.length === 0
    ? [input]
    : versions.map((version) => add(version, texts[texts.length - 1]));
}

/** With one argument, a builtin takes a pattern, or an array of a pattern and its modifiers. */
function patternAndModifiers(given: Json): [Json, Json] {
  if (typeof given === 'string') return [given, null];
  if (!Array.isArray(given) || given.length === 0)
    return raise(`${typeOf(given)} not a string or array`);
  return [index(given, 0), index(given, 1)];
}

export function regexNatives(): Record<string, Native> {
  /** By pattern. Each has a version for each set of modifiers, with and without Unicode. */
  const cache = new Map<string, Map<string, (Regex | undefined)[]>>();

  function search(input: Json, pattern: Json, modifiers: Json): Search {
    if (typeof input !== 'string') return reject(input, 'cannot be matched, as it is not a string');
    if (typeof pattern !== 'string') return reject(pattern, 'is not a string');
    const letters = modifiers ?? '';
    if (typeof letters !== 'string') return reject(letters, 'is not a string');
    if (cache.size > MOST_CACHED) cache.clear();
    const byModifiers = cache.get(pattern) ?? new Map<string, (Regex | undefined)[]>();
    const versions = byModifiers.get(letters) ?? [];
    if (versions.length === 0) cache.set(pattern, byModifiers.set(letters, versions));
    const ascii = isAscii(input);
    versions[Number(ascii)] ??= compile(pattern, letters, ascii);
    return new Search(versions[Number(ascii)] as Regex, input, ascii);
  }

  return {
    'test/1': (input, given) => search(input, ...patternAndModifiers(given)).test(),
    '_test/2': (input, pattern, modifiers) => search(input, pattern, modifiers).test(),
    '_match/1': (input, given) => search(input, ...patternAndModifiers(given)).objects(),
    '_match/2': (input, pattern, modifiers) => search(input, pattern, modifiers).objects(),
    '_capture/1': (input, given) => search(input, ...patternAndModifiers(given)).captures(),
    '_capture/2': (input, pattern, modifiers) => search(input, pattern, modifiers).captures(),
    '_scan/2': (input, pattern, modifiers) => search(input, pattern, modifiers).scan(),
    '_cut/2': (input, pattern, modifiers) => search(input, pattern, modifiers).cut(),
    '_substitute/2': substitute,
  };
}
