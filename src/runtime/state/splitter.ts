import { charLength } from '../../lang/text/utf8.ts';
import type { Locale } from './locale.ts';
import type { Variables } from './variables.ts';

export enum CharClass {
  Plain,
  /** IFS white space: a run of it is one separator. */
  White,
  Delimiter,
  /** May make a field a pattern. */
  Glob,
  /** Starts a character that takes several bytes, and that might be in IFS. */
  Wide,
}

function isPartOfCharacter(text: string, at: number): boolean {
  for (let start = at; start >= 0 && start > at - 4; start--) {
    if (charLength(text, start) > Math.max(1, at - start)) return true;
  }
  return false;
}

/** What one value of IFS makes of each byte. */
export class Splitter {
  readonly classes = new Uint8Array(256);
  /** What `"$*"` puts between its items. */
  readonly joiner: string;
  readonly splitsNumbers: boolean;
  private readonly wide: string[] = [];

  constructor(
    readonly ifs: string | undefined,
    readonly utf8: boolean,
  ) {
    const chars = ifs ?? ' \t\n';
    for (const char of '*?[(') this.classes[char.charCodeAt(0)] = CharClass.Glob;
    for (let at = 0, length; at < chars.length; at += length) {
      length = utf8 ? charLength(chars, at) : 1;
      const narrow = ' \t\n\v\f\r'.includes(chars[at]) ? CharClass.White : CharClass.Delimiter;
      const isStray = utf8 && length === 1 && chars[at] >= '\x80';
      this.classes[chars.charCodeAt(at)] = length > 1 || isStray ? CharClass.Wide : narrow;
      if (length > 1 || isStray) this.wide.push(chars.slice(at, at + length));
    }
    this.splitsNumbers = /[-\d]/.test(chars);
    this.joiner = chars.slice(0, utf8 && chars !== '' ? charLength(chars, 0) : 1);
  }

  /** The length of the delimiter at `at` that is not white space, or 0. */
  delimiterAt(text: string, at: number): number {
    const kind = this.classes[text.charCodeAt(at)];
    if (kind !== CharClass.Wide) return kind === CharClass.Delimiter ? 1 : 0;
    const length = this.wide.find((char) => text.startsWith(char, at))?.length ?? 0;
    return length === 1 && isPartOfCharacter(text, at) ? 0 : length;
  }
}

const mostSplitters = 64;

export const usualIfs = ' \t\n';
/** These are in the snapshot, since making a table is among the dearest steps of a short script. */
const usual = { bytes: new Splitter(usualIfs, false), utf8: new Splitter(usualIfs, true) };

/** Keeps a Splitter for each value that IFS has had lately. */
export class Splitters {
  private readonly known = new Map<string | undefined, Splitter>();
  private readonly globalIfs = this.vars.find('IFS');
  private last = usual.bytes;

  constructor(
    private readonly vars: Variables,
    private readonly locale: Locale,
  ) {}

  current(): Splitter {
    const { vars, last } = this;
    const { value } = vars.frame === null ? this.globalIfs : vars.find('IFS');
    const ifs = typeof value === 'string' ? value : vars.textOf(value);
    const { utf8 } = this.locale;
    if (ifs !== last.ifs || utf8 !== last.utf8) this.last = this.of(ifs, utf8);
    return this.last;
  }

  of(ifs: string | undefined, utf8: boolean): Splitter {
    if (ifs === this.last.ifs && utf8 === this.last.utf8) return this.last;
    if (ifs === usualIfs) return utf8 ? usual.utf8 : usual.bytes;
    const known = this.known.get(ifs);
    if (known?.utf8 === utf8) return known;
    if (this.known.size > mostSplitters) this.known.clear();
    const splitter = new Splitter(ifs, utf8);
    this.known.set(ifs, splitter);
    return splitter;
  }
}
