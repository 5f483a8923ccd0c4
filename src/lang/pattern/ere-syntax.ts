/** POSIX extended regular expressions, with GNU's escapes and back-references. */

import { namedClass, parseBracket } from './bracket.ts';
import type { CharOptions } from './char-set.ts';
import { CharSet, lengthAt, pointAt } from './char-set.ts';
import { EreError } from './ere-error.ts';

export interface EreOptions extends CharOptions {
  /** `^` and `$` match at line breaks, which `.` and `[^a]` do not match. */
  newline?: boolean;
  /** A match must be the whole text, or begin at its start, or have no word character beside it. */
  whole?: 'text' | 'start' | 'words';
}

/** The anchors `^` and `$`, or the character after the backslash of one of GNU's, or a side of a whole word. */
export type Anchor = '^' | '$' | '`' | "'" | '<' | '>' | 'b' | 'B' | 'left' | 'right';

export type EreNode =
  /** A set of one character gives its bytes as `literal`. */
  | { kind: 'set'; set: CharSet; literal?: string }
  | { kind: 'anchor'; anchor: Anchor }
  | { kind: 'sequence' | 'choice'; nodes: EreNode[] }
  | { kind: 'group'; index: number; node: EreNode }
  | { kind: 'repeat'; node: EreNode; min: number; max: number }
  | { kind: 'reference'; index: number };

export function canBeEmpty(node: EreNode): boolean {
  if (node.kind === 'sequence') return node.nodes.every(canBeEmpty);
  if (node.kind === 'choice') return node.nodes.some(canBeEmpty);
  if (node.kind === 'repeat') return node.min === 0 || canBeEmpty(node.node);
  return node.kind === 'group' ? canBeEmpty(node.node) : node.kind !== 'set';
}

export function holdsGroup(node: EreNode): boolean {
  if (node.kind === 'repeat') return holdsGroup(node.node);
  return 'nodes' in node ? node.nodes.some(holdsGroup) : node.kind === 'group';
}

/** The pieces that every match is made of, in order. */
export function spine(node: EreNode): EreNode[] {
  if (node.kind === 'group') return spine(node.node);
  return node.kind === 'sequence' ? node.nodes.flatMap(spine) : [node];
}

/** The bytes of a node that matches just one character, or else null. */
export function literalOf(node: EreNode): string | null {
  return node.kind === 'set' ? (node.literal ?? null) : null;
}

const MAX_COUNT = 32767;
const NEWLINE = 10;
const escapedAnchors: Anchor[] = ['`', "'", '<', '>', 'b', 'B'];
const escapedClasses = new Map([
  ['w', 'word'],
  ['s', 'space'],
]);
const repeats = new Map([
  ['*', [0, Infinity]],
  ['+', [1, Infinity]],
  ['?', [0, 1]],
]);

export class EreParser {
  groups = 0;
  private at = 0;
  private depth = 0;
  private readonly closed = new Set<number>();

  constructor(
    private readonly text: string,
    private readonly options: EreOptions,
  ) {}

  expression(): EreNode {
    const node = this.choice();
    const { whole } = this.options;
    if (whole === undefined) return node;
    const nodes: EreNode[] = [{ kind: 'anchor', anchor: whole === 'words' ? 'left' : '^' }, node];
    if (whole !== 'start')
      nodes.push({ kind: 'anchor', anchor: whole === 'words' ? 'right' : '$' });
    return { kind: 'sequence', nodes };
  }

  private choice(): EreNode {
    const nodes = [this.sequence()];
    while (this.text[this.at] === '|') {
      this.at++;
      nodes.push(this.sequence());
    }
    return nodes.length === 1 ? nodes[0] : { kind: 'choice', nodes };
  }

  private sequence(): EreNode {
    const nodes: EreNode[] = [];
    while (this.at < this.text.length) {
      const char = this.text[this.at];
      if (char === '|' || (char === ')' && this.depth > 0)) break;
      const atom = this.atom();
      nodes.push(atom.kind === 'anchor' ? atom : this.repeated(atom));
    }
    return { kind: 'sequence', nodes };
  }

  private repeated(node: EreNode): EreNode {
    const char = this.text[this.at];
    const counts = char === '{' ? this.interval() : repeats.get(char);
    if (!counts) return node;
    this.at++;
    return this.repeated({ kind: 'repeat', node, min: counts[0], max: counts[1] });
  }

  /** Stops on the closing brace. */
  private interval(): number[] {
    const close = this.text.indexOf('}', this.at);
    if (close < 0) throw new EreError('unmatched {');
    const match = /^(?=.)(\d*)(?:,(\d*))?$/.exec(this.text.slice(this.at + 1, close));
    const min = Number(match?.[1]);
    const max = match?.[2] === '' ? Infinity : Number(match?.at(2) ?? min);
    if (!(min <= max)) throw new EreError('invalid content of { }');
    if ((max === Infinity ? min : max) > MAX_COUNT) throw new EreError('count is too large');
    this.at = close;
    return [min, max];
  }

  private atom(): EreNode {
    const char = this.text[this.at];
    if (char === '(') return this.group();
    if (char === '[') return this.bracket();
    if (char === '\\') return this.escape();
    if (char === '{' || repeats.has(char)) throw new EreError(`nothing to repeat before ${char}`);
    if (!'.^$'.includes(char)) return this.literal();
    this.at++;
    if (char === '^' || char === '$') return { kind: 'anchor', anchor: char };
    return this.wildcard(new CharSet(() => true));
  }

  private group(): EreNode {
    const index = ++this.groups;
    this.at++;
    this.depth++;
    const node = this.choice();
    this.depth--;
    if (this.text[this.at++] !== ')') throw new EreError('unmatched (');
    this.closed.add(index);
    return { kind: 'group', index, node };
  }

  private bracket(): EreNode {
    const bracket = parseBracket(this.text, this.at, 'ere', this.options);
    if (!bracket) throw new EreError('unmatched [');
    if (bracket.fault) throw new EreError(bracket.fault);
    this.at = bracket.end;
    return bracket.negated ? this.wildcard(bracket.set) : { kind: 'set', set: bracket.set };
  }

  private wildcard(set: CharSet): EreNode {
    if (!this.options.newline) return { kind: 'set', set };
    return { kind: 'set', set: new CharSet((point) => point !== NEWLINE && set.has(point)) };
  }

  private escape(): EreNode {
    if (++this.at >= this.text.length) throw new EreError('trailing backslash');
    const char = this.text[this.at];
    const anchor = escapedAnchors.find((known) => known === char);
    const test = namedClass(escapedClasses.get(char.toLowerCase()) ?? '');
    if (!anchor && !test && !/[1-9]/.test(char)) return this.literal();
    this.at++;
    if (anchor) return { kind: 'anchor', anchor };
    if (test) {
      const wanted = escapedClasses.has(char);
      return { kind: 'set', set: new CharSet((point) => test(point) === wanted) };
    }
    if (!this.closed.has(Number(char))) throw new EreError('invalid back reference');
    return { kind: 'reference', index: Number(char) };
  }

  private literal(): EreNode {
    const { utf8, ignoreCase } = this.options;
    const set = CharSet.of(pointAt(this.text, this.at, utf8), ignoreCase);
    const char = this.text.slice(this.at, this.at + lengthAt(this.text, this.at, utf8));
    this.at += char.length;
    const isLoneByte = utf8 && char.length === 1 && char > '\x7f';
    return { kind: 'set', set, literal: ignoreCase || isLoneByte ? undefined : char };
  }
}
