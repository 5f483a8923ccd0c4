import { charLength } from '../../lang/text/utf8.ts';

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

const known = new Map<string | undefined, Splitter>();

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
      this.classes[chars.charCodeAt(at)] = length > 1 ? CharClass.Wide : narrow;
      if (length > 1) this.wide.push(chars.slice(at, at + length));
    }
    this.splitsNumbers = /[-\d]/.test(chars);
    this.joiner = chars.slice(0, utf8 && chars !== '' ? charLength(chars, 0) : 1);
  }

  static of(ifs: string | undefined, utf8: boolean): Splitter {
    let splitter = known.get(ifs);
    if (splitter?.utf8 !== utf8) {
      if (known.size > 64) known.clear();
      known.set(ifs, (splitter = new Splitter(ifs, utf8)));
    }
    return splitter;
  }

  /** The length of the delimiter at `at` that is not white space, or 0. */
  delimiterAt(text: string, at: number): number {
    const kind = this.classes[text.charCodeAt(at)];
    if (kind !== CharClass.Wide) return kind === CharClass.Delimiter ? 1 : 0;
    return this.wide.find((char) => text.startsWith(char, at))?.length ?? 0;
  }
}
