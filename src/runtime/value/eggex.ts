/** Regular expressions as values, and what they match. */

import { interned } from '../../lang/data/dict.ts';
import type { Translation } from '../../lang/pattern/eggex.ts';
import { compileEre, type Ere, EreError } from '../../lang/pattern/ere.ts';
import { charLength, isValidUtf8 } from '../../lang/text/utf8.ts';
import { Callable } from './entities.ts';
import { Reach, ShellError } from './errors.ts';
import { didYouMean, exprError, wrongType } from './expr-error.ts';
import type { TextCache } from './text-cache.ts';
import { Entity, makeEntity, type Value } from './value.ts';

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

export class Eggex extends Entity {
  private readonly compiled: Record<Anchor, Ere | null>;
  private visible: number[] | null = null;
  private names: (string | null)[] | null = null;

  /** `previous` came from the same literal, so it has often compiled the same pattern. */
  constructor(
    readonly translation: Translation<Value>,
    previous: Eggex | null = null,
  ) {
    super();
    const isSame = previous?.ere === translation.ere;
    this.compiled = isSame ? previous.compiled : { anywhere: null, start: null, end: null };
  }

  get typeName(): string {
    return 'Eggex';
  }

  get ere(): string {
    return this.translation.ere;
  }

  /** The first match at or after `from`; with an anchor, only one that touches that end. */
  match(text: string, from = 0, anchor: Anchor = 'anywhere'): Match | null {
    const ere =
      anchor === 'anywhere'
        ? (this.compiled.anywhere ??= this.compile(anchor))
        : (this.compiled[anchor] ??= this.compile(anchor));
    const quick =
      anchor === 'anywhere' ? ere.quickly(text, from) : ere.quickly(text.slice(from), 0);
    if (quick === null) return null;
    if (quick === undefined) {
      const offsets = this.offsets(text, from, anchor);
      return offsets && new Match(this, text, offsets[0], offsets[1], offsets);
    }
    const start = anchor === 'anywhere' ? quick.index : from + quick.index;
    const texts = anchor === 'anywhere' ? quick : quick.slice(1);
    return new Match(this, text, start, start + quick[0].length, { texts, from, anchor });
  }

  /** The ERE's number for each group that the user can see, of the `count` that a match has. */
  visibleGroups(count: number): number[] {
    if (this.visible !== null) return this.visible;
    const visible: number[] = [];
    for (let index = 1; index < count; index++)
      if (!this.translation.groups?.[index - 1].hidden) visible.push(index);
    this.visible = visible;
    return visible;
  }

  /** The ERE's number for it, or 0 if there is none. */
  groupNamed(name: string): number {
    // The engine compares two interned strings by their addresses.
    this.names ??= (this.translation.groups ?? []).map((it) => it.name && interned(it.name));
    const { names } = this;
    for (let i = 0; i < names.length; i++) if (names[i] === name) return i + 1;
    return 0;
  }

  replaceQuickly(text: string, replacement: string): string | undefined {
    return this.compiled.anywhere?.replaceQuickly(text, replacement);
  }

  /** A start and an end for each group of the ERE, or -1 for one that took no part. */
  offsets(text: string, from: number, anchor: Anchor): number[] | null {
    this.compiled[anchor] ??= this.compile(anchor);
    const ere = this.compiled[anchor];
    if (anchor === 'anywhere') return ere.exec(text, from);
    let offsets = ere.exec(text.slice(from), 0);
    if (offsets !== null && !isValidUtf8(text.slice(from + offsets[0], from + offsets[1]))) {
      [from, offsets] = retryOnCharacters(ere, text, from, anchor);
    }
    if (offsets === null || (anchor === 'start' && offsets[0] !== 0)) return null;
    return offsets.slice(2).map((offset) => (offset < 0 ? offset : offset + from));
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

/** What the quick search tells of the groups, and how to search again for their offsets. */
interface GroupTexts {
  texts: (string | undefined)[];
  from: number;
  anchor: Anchor;
}

export class Match implements Entity {
  static {
    makeEntity(this);
  }

  constructor(
    private readonly eggex: Eggex,
    private readonly text: string,
    /** Where the whole match starts and ends. */
    readonly from: number,
    readonly to: number,
    private readonly found: number[] | GroupTexts,
  ) {}

  private offset(index: number): number {
    const { found } = this;
    if (index < 2) return index === 0 ? this.from : this.to;
    const offsets = Array.isArray(found)
      ? found
      : this.eggex.offsets(this.text, found.from, found.anchor);
    return offsets?.[index] ?? -1;
  }

  get typeName(): string {
    return 'Match';
  }

  private visibleGroups(): number[] {
    const count = Array.isArray(this.found) ? this.found.length / 2 : this.found.texts.length;
    return this.eggex.visibleGroups(count);
  }

  names(): string[] {
    return (this.eggex.translation.groups ?? []).flatMap((group) => group.name ?? []);
  }

  private indexOf(group: Value): number {
    if (group === 0) return 0;
    if (typeof group === 'string') {
      const index = this.eggex.groupNamed(group);
      if (index > 0) return index;
      throw exprError(`there is no group '${group}'`, undefined, didYouMean(group, this.names()));
    }
    if (typeof group !== 'number') throw wrongType('a group', 'an Int or a Str', group);
    const visible = this.visibleGroups();
    if (group > 0 && group <= visible.length) return visible[group - 1];
    throw exprError(`there is no group ${group}; the last one is ${visible.length}`);
  }

  private textOf(index: number): string | null {
    const { found } = this;
    if (!Array.isArray(found)) return found.texts[index] ?? null;
    return found[2 * index] < 0 ? null : this.text.slice(found[2 * index], found[2 * index + 1]);
  }

  private valueOfGroup(index: number): Value {
    const text = this.textOf(index);
    const convert = index > 0 ? this.eggex.translation.groups?.[index - 1].convert : null;
    return text !== null && convert !== null && convert instanceof Callable
      ? convert.call([text], null, undefined)
      : text;
  }

  group(group: Value): Value {
    return this.valueOfGroup(this.indexOf(group));
  }

  start(group: Value): number {
    return this.offset(2 * this.indexOf(group));
  }

  end(group: Value): number {
    return this.offset(2 * this.indexOf(group) + 1);
  }

  groups(): Value[] {
    return this.visibleGroups().map((index) => this.valueOfGroup(index));
  }

  /** The whole match and each group, unconverted. */
  texts(): string[] {
    return [0, ...this.visibleGroups()].map((index) => this.textOf(index) ?? '');
  }
}
