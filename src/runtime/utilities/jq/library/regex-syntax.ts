/** Rewrites a regular expression from jq's notation, which is Perl's, into the engine's. */

import { raise } from '../values/value.ts';

/** A group of the engine's that is not one of the pattern's own. */
export interface Extra {
  /**
   * `keep` is where `\K` stood, and `too deep` is where a recursion was cut short. A number is the
   * position in `groups` of the group that `\g` has made this a copy of.
   */
  role: 'keep' | 'too deep' | number;
  number: number;
}

export interface Translation {
  source: string;
  /** For each group of the pattern: its name, and its number in `source`. */
  groups: { name: string | null; number: number }[];
  extras: Extra[];
}

/** This stands in a source for `\G`, and matches nowhere. Nothing else gives these characters. */
export const SEARCH_START = '(?!(?:){0})';

/** The engine has no calls, so `\g` copies its group. These bound the copies that a recursion makes. */
const DEEPEST_CALL = 100;
const MOST_RECURSIVE_CALLS = 400;

/** Where a group's body starts in the pattern, and the flags that are in force there. */
interface Body {
  name: string | null;
  at: number;
  flags: string;
}

const word = String.raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}`;

/** What goes between the brackets of a class. */
const namedSets: Record<string, string | undefined> = {
  alnum: String.raw`\p{Alphabetic}\p{Nd}`,
  alpha: String.raw`\p{Alphabetic}`,
  ascii: String.raw`\x00-\x7f`,
  blank: String.raw`\t\p{Zs}`,
  cntrl: String.raw`\p{Cc}`,
  digit: String.raw`\p{Nd}`,
  graph: String.raw`[^\p{White_Space}\p{Cc}\p{Cn}]`,
  lower: String.raw`\p{Lowercase}`,
  print: String.raw`[^\p{Cc}\p{Cn}]`,
  punct: String.raw`\p{P}\x24\x2b\x3c-\x3e\x5e\x60\x7c\x7e`,
  space: String.raw`\p{White_Space}`,
  upper: String.raw`\p{Uppercase}`,
  word,
  xdigit: '0-9A-Fa-f',
};

const classEscapes: Record<string, string | undefined> = { d: 'digit', s: 'space', w: 'word' };
const controlEscapes: Record<string, string | undefined> = {
  a: '\x07',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

const END_OR_LAST_NEWLINE = String.raw`(?=\n?$)`;
const anchors: Record<string, string | undefined> = {
  A: '^',
  z: '$',
  Z: END_OR_LAST_NEWLINE,
  N: String.raw`[^\n]`,
  R: String.raw`(?:\r\n|[\n-\r\x85\u2028\u2029])`,
  X: String.raw`(?:\P{M}\p{M}*)`,
};

function failure(problem: string): never {
  return raise(`Regex failure: ${problem}`);
}

function quoted(char: string): string {
  return /\w/.test(char) ? char : `\\u{${char.codePointAt(0)?.toString(16)}}`;
}

function quantified(source: string, count: string, isLazy: boolean): string {
  // The engine's own `?` refuses an empty match, which would leave a group unset and not empty.
  if (count === '?') return isLazy ? `(?:|${source})` : `(?:${source}|)`;
  return `(?:${source})${count}${isLazy ? '?' : ''}`;
}

class Translator {
  readonly groups: Translation['groups'] = [];
  readonly extras: Extra[] = [];
  /** The whole pattern, and then each of its groups. */
  readonly bodies: Body[] = [];
  hasCalls = false;
  private at = 0;
  private groupCount = 0;
  private atomicCount = 0;
  /** The bodies that are being translated, and how many of those are there for a call. */
  private readonly open: Body[] = [];
  private callDepth = 0;
  private recursiveCalls = 0;

  constructor(
    private readonly pattern: string,
    /** The text is all ASCII, so the engine's own `\w`, `\d` and `\b`, which are faster, will do. */
    private readonly isAscii: boolean,
    /** The `bodies` of an earlier pass, since a call may come before its group. */
    private readonly callees: Body[] | null = null,
    private readonly deepest: number = 0,
  ) {}

  get isTooLarge(): boolean {
    return this.recursiveCalls > MOST_RECURSIVE_CALLS;
  }

  whole(flags: string): string {
    this.bodies.push({ name: null, at: 0, flags });
    const source = this.within(this.bodies[0]);
    return this.at < this.pattern.length ? failure('unmatched close parenthesis') : source;
  }

  private take(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.at;
    const match = expression.exec(this.pattern);
    if (match !== null) this.at = expression.lastIndex;
    return match;
  }

  /** `flags` holds those of `imsx` that are in force. */
  private alternatives(flags: string): string {
    let source = '';
    for (;;) {
      this.skipComments(flags);
      if (this.at === this.pattern.length || this.pattern[this.at] === ')') return source;
      const change = this.take(/\(\?([imsx]*)(?:-([imsx]*))?\)/y);
      if (change !== null) return source + this.underFlags(flags, change);
      source += this.take(/\|/y) ? '|' : this.repeated(flags);
    }
  }

  private skipComments(flags: string): void {
    this.take(flags.includes('x') ? /(?:\s|#.*|\(\?#[^)]*\))*/y : /(?:\(\?#[^)]*\))*/y);
  }

  private underFlags(flags: string, [, on, off = '']: RegExpExecArray): string {
    const inner = this.alternatives(
      [...flags, ...on].filter((flag) => !off.includes(flag)).join(''),
    );
    return `(?${off.includes('i') ? '-i' : on.includes('i') ? 'i' : ''}:${inner})`;
  }

  /** A look-ahead is never tried again, so what it captured can be consumed without backtracking. */
  private atomic(source: string): string {
    const name = `atomic${this.atomicCount++}`;
    return `(?:(?=(?<${name}>${source}))\\k<${name}>)`;
  }

  private repeated(flags: string): string {
    const before = this.groupCount;
    const makeAtomic = (source: string): string => {
      this.groupCount++;
      for (const group of [...this.groups, ...this.extras])
        if (group.number > before) group.number++;
      return this.atomic(source);
    };
    let source = this.take(/\(\?>/y)
      ? makeAtomic(this.closed(this.alternatives(flags)))
      : this.atom(flags);
    for (;;) {
      this.skipComments(flags);
      const repeat = this.take(/([*+?]|\{\d+(?:,\d*)?\})([?+]?)/y);
      if (repeat === null) return source;
      source = quantified(source, repeat[1], repeat[2] === '?');
      if (repeat[2] === '+') source = makeAtomic(source);
    }
  }

  private closed(source: string): string {
    return this.take(/\)/y) ? source : failure('end pattern with unmatched parenthesis');
  }

  private atom(flags: string): string {
    const char = this.take(/[^]/uy)?.[0] ?? '';
    if (char === '(') return this.group(flags);
    if (char === '[') return this.bracket();
    if (char === '\\') return this.escape();
    if (char === '.') return flags.includes('s') ? '[\\s\\S]' : '[^\\n]';
    if (char === '^') return flags.includes('m') ? '(?:^|(?<=\\n)(?!$))' : '^';
    if (char === '$') return flags.includes('m') ? '(?![^\\n])' : END_OR_LAST_NEWLINE;
    return '*+?'.includes(char)
      ? failure('target of repeat operator is not specified')
      : quoted(char);
  }

  private group(flags: string): string {
    const change = this.take(/\?([imsx]*)(?:-([imsx]*))?:/y);
    if (change !== null) return this.closed(this.underFlags(flags, change));
    const look = this.take(/\?<?[=!]/y)?.[0] ?? '';
    if (look !== '') return `(${look}${this.closed(this.alternatives(flags))})`;
    const named = this.take(/\?(?:<([^>]+)>|'([^']+)')/y);
    if (named === null && this.pattern[this.at] === '?') failure('undefined group option');
    const body = { name: named && (named[1] ?? named[2]), at: this.at, flags };
    if (this.callDepth > 0) this.addExtra(this.groupsBefore() - 1);
    else {
      this.bodies.push(body);
      this.groups.push({ name: body.name, number: ++this.groupCount });
    }
    return `(${this.closed(this.within(body))})`;
  }

  private within(body: Body): string {
    this.at = body.at;
    this.open.push(body);
    const source = this.alternatives(body.flags);
    this.open.pop();
    return source;
  }

  /** Counts the groups that have opened by this place in the pattern. */
  private groupsBefore(): number {
    return (this.callees ?? this.bodies).findLastIndex(({ at }) => at <= this.at);
  }

  private addExtra(role: Extra['role']): void {
    this.extras.push({ role, number: ++this.groupCount });
  }

  private calleeNamed(callees: Body[], target: string): number {
    if (!/^[+-]?\d+$/.test(target)) {
      const found = callees.findIndex(({ name }) => name === target);
      return found < 0 ? failure(`undefined name <${target}> reference`) : found;
    }
    const base = { '+': this.groupsBefore(), '-': this.groupsBefore() + 1 }[target[0]];
    const number = (base ?? 0) + Number(target);
    const exists = number >= (base === undefined ? 0 : 1) && number < callees.length;
    return exists ? number : failure(`undefined group <${target}> reference`);
  }

  private call(target: string): string {
    const { callees, at } = this;
    this.hasCalls = true;
    if (callees === null) return '(?:)';
    const number = this.calleeNamed(callees, target);
    const depth = this.open.filter((body) => body.at === callees[number].at).length;
    if (depth > 0) this.recursiveCalls++;
    if (depth > 0 && (depth > this.deepest || this.isTooLarge)) {
      this.addExtra('too deep');
      return '([\\s\\S]*?)';
    }
    if (number > 0) this.addExtra(number - 1);
    this.callDepth++;
    const source = this.within(callees[number]);
    this.callDepth--;
    this.at = at;
    return `(${number > 0 ? '' : '?:'}${source})`;
  }

  private escape(): string {
    const call = this.take(/g(?:<([^>]+)>|'([^']+)')/y);
    if (call !== null) return this.call(call[1] ?? call[2]);
    if (this.take(/G/y)) return SEARCH_START;
    if (this.take(/K/y)) {
      this.addExtra('keep');
      return '()';
    }
    const anchor = anchors[this.pattern[this.at]];
    if (anchor !== undefined && this.take(/./y)) return anchor;
    const boundary = this.take(/[bB]/y)?.[0];
    if (boundary !== undefined) {
      const [before, after] = boundary === 'b' ? ['!', '='] : ['=', '!'];
      return this.isAscii
        ? `\\${boundary}`
        : `(?:(?<=[${word}])(?${before}[${word}])|(?<![${word}])(?${after}[${word}]))`;
    }
    const verbatim = this.take(/Q([^]*?)(?:\\E|$)/y);
    if (verbatim !== null) return Array.from(verbatim[1], quoted).join('');
    const reference = this.take(/([1-9])(?!\d)|k<(\w+)>/y);
    if (reference === null) return this.setEscape() ?? quoted(this.charEscape());
    const group =
      this.groups[Number(reference[1] ?? reference[2]) - 1] ??
      this.groups.findLast(({ name }) => name === reference[2]);
    const copy = this.extras.findLast(({ role }) => role === this.groups.indexOf(group));
    const { number } = (this.callDepth > 0 ? copy : undefined) ?? group ?? {};
    return `(?:\\${number ?? failure('invalid backref number/name')})`;
  }

  private setEscape(): string | null {
    const letter = this.take(/[dsw]/iy)?.[0];
    if (letter !== undefined) {
      return this.isAscii
        ? `\\${letter}`
        : `[${letter < 'a' ? '^' : ''}${namedSets[classEscapes[letter.toLowerCase()] ?? '']}]`;
    }
    const property = this.take(/([pP])\{(\^?)([\w ]+)\}/y);
    if (property === null) return null;
    const [, p, caret, name] = property;
    const members =
      namedSets[name.toLowerCase()] ??
      [`\\p{${name}}`, `\\p{Script=${name}}`].find(isKnownProperty);
    return `[${(p === 'P') === (caret === '') ? '^' : ''}${members ?? failure(`invalid character property name {${name}}`)}]`;
  }

  private charEscape(): string {
    const hex = this.take(/x(?:\{([\da-f]{1,5}|10[\da-f]{4})\}|([\da-f]{1,2}))/iy);
    if (hex !== null) return String.fromCodePoint(parseInt(hex[1] ?? hex[2], 16));
    const octal = this.take(/[0-7]{1,3}/y);
    if (octal !== null) return String.fromCharCode(parseInt(octal[0], 8));
    const control = this.take(/c([A-Za-z])/y);
    if (control !== null) return String.fromCharCode(control[1].charCodeAt(0) % 32);
    const char = this.take(/[^]/uy)?.[0] ?? failure('end pattern at escape');
    return char === 'b' ? '\b' : (controlEscapes[char] ?? char);
  }

  private bracketChar(): string {
    const char = this.take(/[^]/uy)?.[0] ?? failure('premature end of char-class');
    return char === '\\' ? this.charEscape() : char;
  }

  private bracketItem(): string {
    const named = this.take(/\[:(\^?)([a-z]+):\]/y);
    if (named !== null)
      return `[${named[1]}${namedSets[named[2]] ?? failure('invalid POSIX bracket type')}]`;
    const set = this.take(/\\(?=[dswDSW]|[pP]\{)/y) && this.setEscape();
    if (set !== null) return set;
    const first = this.bracketChar();
    if (!this.take(/-(?!\]|\\[dswDSW])/y)) return quoted(first);
    const last = this.bracketChar();
    if ((last.codePointAt(0) ?? 0) < (first.codePointAt(0) ?? 0))
      failure('empty range in char class');
    return `${quoted(first)}-${quoted(last)}`;
  }

  private bracket(): string {
    let source = this.take(/\^/y) ? '[^' : '[';
    do source += this.bracketItem();
    while (!this.take(/\]/y));
    return `${source}]`;
  }
}

function isKnownProperty(escape: string): boolean {
  try {
    return new RegExp(escape, 'v').unicodeSets;
  } catch {
    return false;
  }
}

/** The result is for the engine's flag `v`. */
export function translateRegex(pattern: string, flags: string, isAscii: boolean): Translation {
  const first = new Translator(pattern, isAscii);
  let translator = first;
  let source = first.whole(flags);
  for (let deepest = DEEPEST_CALL; first.hasCalls && deepest > 0; deepest = (deepest * 3) >> 2) {
    translator = new Translator(pattern, isAscii, first.bodies, deepest);
    source = translator.whole(flags);
    if (!translator.isTooLarge) break;
  }
  return { source, groups: translator.groups, extras: translator.extras };
}
