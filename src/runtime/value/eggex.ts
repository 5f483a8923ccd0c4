/** Regular expressions as values, and what they match. */

import { type Shape, shapeOf } from '../../lang/data/dict.ts';
import type { Translation } from '../../lang/pattern/eggex.ts';
import { compileEre, type Ere, EreError } from '../../lang/pattern/ere.ts';
import { pieceOf } from '../../lang/text/piece.ts';
import { interned } from '../../lang/text/primitives.ts';
import { charLength, isValidUtf8 } from '../../lang/text/utf8.ts';
import { Callable } from './entities.ts';
import { Reach, ShellError } from './errors.ts';
import { didYouMean, exprError, wrongType } from './expr-error.ts';
import type { TextCache } from './text-cache.ts';
import { Dict, dictOf, Entity, makeEntity, type Value } from './value.ts';

export type Anchor = 'anywhere' | 'start' | 'end';

/** A byte that is no character matches nothing, so an anchored match stops short of the nearest one. */
function retryOnCharacters(
  ere: Ere,
  text: string,
  from: number,
  anchor: Anchor,
): [from: number, offsets: number[] | null] {
  let start = from;
  for (let at = from; at < text.length; at += charLength(text, at)) {
    if (text.charCodeAt(at) < 0x80 || charLength(text, at) > 1) continue;
    if (anchor === 'start') return [from, ere.exec(text.slice(from, at), 0)];
    start = at + 1;
  }
  return [start, ere.exec(text.slice(start), 0)];
}

/** What is worked out from a translation, as it is needed. */
export class Derived {
  anywhere: Ere | null = null;
  start: Ere | null = null;
  end: Ere | null = null;
  visible: number[] | null = null;
  /** The match, or null, in each text of one byte that has been tried. */
  inBytes: (Match | null | undefined)[] | null = null;
  /**
   * These are by group, with '' for one that has no name. The engine compares two interned strings by
   * their addresses.
   */
  readonly names: string[];
  readonly converters: (Callable | null)[];
  /** Has the name of each group that has one. */
  readonly shape: Shape | null;

  constructor({ groups }: Translation<Value>) {
    this.names = ['', ...(groups ?? []).map(({ name }) => interned(name ?? ''))];
    this.converters = [null, ...(groups ?? []).map(({ convert }) => convert)].map((convert) =>
      convert instanceof Callable ? convert : null,
    );
    this.shape = shapeOf(this.names.filter((name) => name !== ''));
  }
}

export class Eggex extends Entity {
  readonly derived: Derived;

  /** `previous` came from the same literal, so it has often compiled the same pattern. */
  constructor(
    readonly translation: Translation<Value>,
    previous: Eggex | null = null,
  ) {
    super();
    const isSame = previous?.translation === translation;
    this.derived = isSame ? previous.derived : new Derived(translation);
    if (isSame || previous?.ere !== translation.ere) return;
    const { anywhere, start, end } = previous.derived;
    Object.assign(this.derived, { anywhere, start, end });
  }

  get typeName(): string {
    return 'Eggex';
  }

  get ere(): string {
    return this.translation.ere;
  }

  /** The first match at or after `from`; with an anchor, only one that touches that end. */
  match(text: string, from = 0, anchor: Anchor = 'anywhere'): Match | null {
    const offsets = this.offsets(text, from, anchor);
    return offsets && new Match(this, text, offsets);
  }

  /** Like `match`, but may give the same Match again. Scanners ask about one byte after another. */
  sharedMatch(text: string): Match | null {
    if (text.length !== 1) return this.match(text);
    const { derived } = this;
    const byte = text.charCodeAt(0);
    derived.inBytes ??= new Array<Match | null | undefined>(256).fill(undefined);
    if (derived.inBytes[byte] === undefined) derived.inBytes[byte] = this.match(text);
    return derived.inBytes[byte];
  }

  /** The ERE's number for each group that the user can see, of the `count` that a match has. */
  visibleGroups(count: number): number[] {
    if (this.derived.visible !== null) return this.derived.visible;
    const visible: number[] = [];
    for (let index = 1; index < count; index++)
      if (!this.translation.groups?.[index - 1].hidden) visible.push(index);
    this.derived.visible = visible;
    return visible;
  }

  /** The ERE's number for it, or 0 if there is none. */
  groupNamed(name: string): number {
    const { names } = this.derived;
    for (let i = 0; i < names.length; i++) if (names[i] === name) return i;
    return 0;
  }

  spansQuickly(text: string): number[] | undefined {
    return this.derived.anywhere?.spansQuickly(text);
  }

  replaceQuickly(text: string, replacement: string): string | undefined {
    return this.derived.anywhere?.replaceQuickly(text, replacement);
  }

  private offsets(text: string, from: number, anchor: Anchor): number[] | null {
    const ere = this.ereFor(anchor);
    if (anchor === 'anywhere') return ere.exec(text, from);
    let offsets = ere.exec(text.slice(from), 0);
    if (offsets !== null && !isValidUtf8(text.slice(from + offsets[0], from + offsets[1]))) {
      [from, offsets] = retryOnCharacters(ere, text, from, anchor);
    }
    if (offsets === null || (anchor === 'start' && offsets[0] !== 0)) return null;
    // The anchored pattern has one more group, around the whole.
    for (let i = 2; i < offsets.length; i++)
      offsets[i - 2] = offsets[i] < 0 ? -1 : offsets[i] + from;
    offsets.pop();
    offsets.pop();
    return offsets;
  }

  private ereFor(anchor: Anchor): Ere {
    const { derived } = this;
    const known = anchor === 'anywhere' ? derived.anywhere : derived[anchor];
    if (known !== null) return known;
    const ere = this.compile(anchor);
    derived[anchor] = ere;
    return ere;
  }

  private compile(anchor: Anchor): Ere {
    const { ere, ignoreCase, newline } = this.translation;
    const pattern = { anywhere: ere, start: `^(${ere})`, end: `(${ere})$` }[anchor];
    try {
      return compileEre(pattern, { ignoreCase, newline, utf8: true });
    } catch (error) {
      if (!(error instanceof EreError)) throw error;
      const message = `invalid regular expression '${ere}': ${error.message}`;
      throw new ShellError(message, { status: 2, reach: Reach.Shell });
    }
  }
}

/** An eggex, or a string in ERE syntax. */
export function toEggex(pattern: Value, fromStrings: TextCache<Eggex>): Eggex {
  if (pattern instanceof Eggex) return pattern;
  if (typeof pattern !== 'string') throw wrongType('a pattern', 'an Eggex or a Str', pattern);
  let eggex = fromStrings.get(pattern);
  if (eggex === undefined) {
    const flags = { ignoreCase: false, newline: false };
    eggex = new Eggex({ ere: pattern, shape: 'choice', groups: null, ...flags });
    fromStrings.keep(pattern, eggex);
  }
  return eggex;
}

export class Match implements Entity {
  static {
    makeEntity(this);
  }

  constructor(
    readonly eggex: Eggex,
    private readonly text: string,
    /** A start and an end for each group of the ERE, or -1 for one that took no part. */
    private readonly offsets: number[],
  ) {}

  /** Where the whole match starts. */
  get from(): number {
    return this.offsets[0];
  }

  get to(): number {
    return this.offsets[1];
  }

  get typeName(): string {
    return 'Match';
  }

  private visibleGroups(): number[] {
    return this.eggex.visibleGroups(this.offsets.length / 2);
  }

  names(): string[] {
    return this.eggex.derived.names.filter((name) => name !== '');
  }

  indexOf(group: Value): number {
    if (group === 0) return 0;
    if (typeof group === 'string') {
      const index = this.eggex.groupNamed(group);
      if (index > 0) return index;
      throw exprError(`there is no group '${group}'`, undefined, didYouMean(group, this.names()));
    }
    if (typeof group !== 'number' && typeof group !== 'bigint')
      throw wrongType('a group', 'an Int or a Str', group);
    const visible = this.visibleGroups();
    if (group > 0 && group <= visible.length) return visible[Number(group) - 1];
    throw exprError(`there is no group ${group}; the last one is ${visible.length}`);
  }

  textOf(index: number): string | null {
    const start = this.offsets[2 * index];
    return start < 0 ? null : pieceOf(this.text, start, this.offsets[2 * index + 1]);
  }

  private valueOfGroup(index: number): Value {
    const text = this.textOf(index);
    const { converters } = this.eggex.derived;
    const convert = index < converters.length ? converters[index] : null;
    return text === null || convert === null ? text : convert.callWithOne(text);
  }

  /** Gives the groups that have names. */
  groupDict(): Dict {
    const { names, shape } = this.eggex.derived;
    if (shape === null) return dictOf(this.names().map((name) => [name, this.group(name)]));
    const dict = new Dict(shape);
    for (let index = 1, count = 0; index < names.length; index++)
      if (names[index] !== '') dict.put(count++, this.valueOfGroup(index));
    return dict;
  }

  group(group: Value): Value {
    return this.valueOfGroup(this.indexOf(group));
  }

  start(group: Value): number {
    return this.offsets[2 * this.indexOf(group)];
  }

  end(group: Value): number {
    return this.offsets[2 * this.indexOf(group) + 1];
  }

  groups(): Value[] {
    return this.visibleGroups().map((index) => this.valueOfGroup(index));
  }

  /** The whole match and each group, unconverted. */
  texts(): string[] {
    return [this.whole, ...this.groupTexts()];
  }

  get whole(): string {
    return this.textOf(0) ?? '';
  }

  groupTexts(): string[] {
    const visible = this.visibleGroups();
    const texts: string[] = [];
    for (let i = 0; i < visible.length; i++) texts[i] = this.textOf(visible[i]) ?? '';
    return texts;
  }
}
