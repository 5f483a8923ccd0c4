/** Bracket expressions, which globs and regular expressions spell almost alike. */

import type { CharOptions, CharTest } from './char-set.ts';
import { CharSet, lengthAt, otherCase, pointAt, RAW_BYTE } from './char-set.ts';

export interface Bracket {
  set: CharSet;
  negated: boolean;
  end: number;
  /** An error in a regular expression; in a glob the faulty item just matches nothing. */
  fault: string | null;
}

// Kept as text because a Unicode class is slow to compile, and ASCII seldom needs one.
const space = '\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u205f\\u3000';
const letter = '\\p{Alphabetic}\\p{Nd}';
const unprintable = '\\p{Cc}\\p{Cn}\\p{Cs}\\u2028\\u2029';
type ClassEntry = [ascii: RegExp, beyond: string];
const wordClass: ClassEntry = [/\w/, letter];
const classes = new Map<string, ClassEntry>([
  ['alnum', [/[A-Za-z0-9]/, letter]],
  ['alpha', [/[A-Za-z]/, letter]],
  ['ascii', [/[^]/, '']],
  ['blank', [/[ \t]/, space]],
  ['cntrl', [/[^ -~]/, '\\p{Cc}\\u2028\\u2029']],
  ['digit', [/\d/, '']],
  ['graph', [/[!-~]/, `^${unprintable}${space}`]],
  ['lower', [/[a-z]/, '\\p{Lowercase}']],
  ['print', [/[ -~]/, `^${unprintable}`]],
  ['punct', [/[!-/:-@[-`{-~]/, `^${letter}${unprintable}${space}`]],
  ['space', [/\s/, `${space}\\u2028\\u2029`]],
  ['upper', [/[A-Z]/, '\\p{Uppercase}']],
  ['word', wordClass],
  ['xdigit', [/[\dA-Fa-f]/, '']],
]);

export function namedClass(name: string): CharTest | null {
  const entry = classes.get(name);
  return entry ? classTest(entry) : null;
}

export const isWord = classTest(wordClass);

function classTest(entry: ClassEntry): CharTest {
  let beyond: RegExp | undefined;
  return (point) => {
    if (point >= RAW_BYTE) return false;
    const pattern = point < 0x80 ? entry[0] : (beyond ??= new RegExp(`[${entry[1]}]`, 'u'));
    return pattern.test(String.fromCodePoint(point));
  };
}

const collatingNames = new Map([
  ['space', ' '],
  ['tab', '\t'],
  ['newline', '\n'],
  ['hyphen', '-'],
  ['hyphen-minus', '-'],
  ['period', '.'],
  ['slash', '/'],
  ['backslash', '\\'],
  ['underscore', '_'],
  ['circumflex', '^'],
  ['exclamation-mark', '!'],
  ['left-square-bracket', '['],
  ['right-square-bracket', ']'],
  ['grave-accent', '`'],
]);

class BracketReader {
  fault: string | null = null;

  constructor(
    private readonly text: string,
    public at: number,
    private readonly glob: boolean,
    private readonly options: CharOptions,
  ) {}

  /** One character, range or class. */
  item(): CharTest {
    const { text } = this;
    const low = this.element();
    if (typeof low !== 'number') return low;
    let high: number | CharTest = low;
    if (text[this.at] === '-' && this.at + 1 < text.length && text[this.at + 1] !== ']') {
      this.at++;
      high = this.element();
    }
    if (typeof high !== 'number' || high < low) return this.fail('invalid range end');
    const last = high;
    return this.fold((point) => point >= low && point <= last);
  }

  private element(): number | CharTest {
    const { text } = this;
    const { utf8 } = this.options;
    const mark = text[this.at] === '[' ? text[this.at + 1] : '';
    const close = ['.', ':', '='].includes(mark) ? text.indexOf(`${mark}]`, this.at + 2) : -1;
    if (close >= 0) {
      const name = text.slice(this.at + 2, close);
      this.at = close + 2;
      if (mark === ':') return this.named(this.glob ? name.replaceAll('\\', '') : name);
      const char = collatingNames.get(name) ?? name;
      const single = char.length === lengthAt(char, 0, utf8);
      return single ? pointAt(char, 0, utf8) : this.fail('invalid collating element');
    }
    if (this.glob && text[this.at] === '\\' && this.at + 1 < text.length) this.at++;
    const point = pointAt(text, this.at, utf8);
    this.at += lengthAt(text, this.at, utf8);
    return point;
  }

  private named(name: string): CharTest {
    const test = this.glob || (name !== 'word' && name !== 'ascii') ? namedClass(name) : null;
    if (!test) return this.fail(`invalid character class '${name}'`);
    return this.glob ? test : this.fold(test);
  }

  private fold(test: CharTest): CharTest {
    return this.options.ignoreCase ? (point) => test(point) || test(otherCase(point)) : test;
  }

  private fail(fault: string): CharTest {
    this.fault ??= fault;
    return () => false;
  }
}

/** Reads the expression whose `[` is at `open`; null if it is never closed. */
export function parseBracket(
  text: string,
  open: number,
  syntax: 'glob' | 'ere',
  options: CharOptions,
): Bracket | null {
  if (!text.includes(']', open + 2)) return null;
  const glob = syntax === 'glob';
  const negated = text[open + 1] === '^' || (glob && text[open + 1] === '!');
  const reader = new BracketReader(text, open + (negated ? 2 : 1), glob, options);
  const tests: CharTest[] = [];
  do {
    if (reader.at >= text.length) return null;
    tests.push(reader.item());
  } while (text[reader.at] !== ']');
  const set = new CharSet((point) => tests.some((test) => test(point)) !== negated);
  return { set, negated, end: reader.at + 1, fault: reader.fault };
}
