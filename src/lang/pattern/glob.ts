/** Shell patterns. A pattern is a byte string in which a backslash quotes the next byte. */

import type { Term } from './derivative.ts';
import defer * as extended from './extglob.ts';
import type { Segment } from './glob-segments.ts';
import { segmentOf } from './glob-segments.ts';
import type { GlobNode, GlobOptions } from './glob-syntax.ts';
import { parseGlob } from './glob-syntax.ts';

export type { GlobOptions };

/** For each offset, the states from which no match can be reached. They keep a search linear. */
export type DeadEnds = (Term[] | undefined)[];

export interface Glob {
  /** Where the match that `find` last reported ends. */
  readonly foundEnd: number;
  matches(text: string): boolean;
  /** The end of the shortest or longest prefix that matches, or -1. */
  prefixEnd(text: string, longest: boolean): number;
  /** The start of the shortest or longest suffix that matches, or -1. */
  suffixStart(text: string, longest: boolean): number;
  /**
   * The start of the leftmost, longest match from `from` on, or -1. Searches that move on through
   * one text share their `deadEnds`, which start empty.
   */
  find(text: string, from: number, deadEnds: DeadEnds): number;
}

/** A pattern without stars. */
class FixedGlob implements Glob {
  foundEnd = 0;

  constructor(private readonly segment: Segment) {}

  matches(text: string): boolean {
    return this.segment.endFrom(text, 0) === text.length;
  }

  prefixEnd(text: string): number {
    return this.segment.endFrom(text, 0);
  }

  suffixStart(text: string): number {
    return this.segment.startUpTo(text, text.length);
  }

  find(text: string, from: number): number {
    const start = this.segment.first(text, from);
    this.foundEnd = this.segment.foundEnd;
    return start;
  }
}

/**
 * Segments of fixed length with stars between them. Placing each inner segment as early (or as
 * late) as it fits never loses a match, so nothing backtracks.
 */
class StarGlob implements Glob {
  foundEnd = 0;

  constructor(
    private readonly head: Segment,
    private readonly inner: Segment[],
    private readonly tail: Segment,
  ) {}

  matches(text: string): boolean {
    const headEnd = this.head.endFrom(text, 0);
    if (headEnd < 0) return false;
    const tailStart = this.tail.startUpTo(text, text.length);
    if (tailStart < headEnd) return false;
    const innerEnd = this.placeInner(text, headEnd);
    return innerEnd >= 0 && innerEnd <= tailStart;
  }

  prefixEnd(text: string, longest: boolean): number {
    return this.endAfterHead(text, this.head.endFrom(text, 0), longest);
  }

  suffixStart(text: string, longest: boolean): number {
    const { head, inner } = this;
    let limit = this.tail.startUpTo(text, text.length);
    for (let i = inner.length - 1; i >= 0 && limit >= 0; i--) limit = inner[i].last(text, limit);
    if (limit < 0) return -1;
    const start = longest ? head.first(text, 0) : head.last(text, limit);
    return head.foundEnd <= limit ? start : -1;
  }

  find(text: string, from: number): number {
    const start = this.head.first(text, from);
    if (start < 0) return -1;
    this.foundEnd = this.endAfterHead(text, this.head.foundEnd, true);
    return this.foundEnd < 0 ? -1 : start;
  }

  private endAfterHead(text: string, headEnd: number, longest: boolean): number {
    const from = headEnd < 0 ? -1 : this.placeInner(text, headEnd);
    if (from < 0) return -1;
    const start = longest ? this.tail.last(text, text.length) : this.tail.first(text, from);
    return start >= from ? this.tail.foundEnd : -1;
  }

  private placeInner(text: string, from: number): number {
    const { inner } = this;
    let at = from;
    for (let i = 0; i < inner.length; i++) {
      if (inner[i].first(text, at) < 0) return -1;
      at = inner[i].foundEnd;
    }
    return at;
  }
}

export function globOfNodes(nodes: GlobNode[], options: GlobOptions): Glob {
  const runs: GlobNode[][] = [[]];
  for (const node of nodes) {
    if (node.kind === 'group') return new extended.ExtendedGlob(nodes, options);
    if (node.kind === 'star') runs.push([]);
    else runs[runs.length - 1].push(node);
  }
  const [head, ...inner] = runs.map((run) => segmentOf(run, options));
  const tail = inner.pop();
  return tail ? new StarGlob(head, inner, tail) : new FixedGlob(head);
}

export function compileGlob(pattern: string, options: GlobOptions): Glob {
  return globOfNodes(parseGlob(pattern, options), options);
}

const special = /[\\*?[\]()|!^@+:-]/;
const everySpecial = new RegExp(special, 'g');

/** A pattern that matches just `text`, also inside brackets or an extglob. */
export function escapeGlob(text: string): string {
  return special.test(text) ? text.replace(everySpecial, '\\$&') : text;
}

export function unescapeGlob(pattern: string): string {
  return pattern.includes('\\') ? pattern.replace(/\\([^])/g, '$1') : pattern;
}

/** Whether the pattern may match anything but its own text. */
export function hasGlob(pattern: string, extglob: boolean): boolean {
  let open = false;
  for (let at = 0; at < pattern.length; at++) {
    const char = pattern[at];
    if (char === '\\') at++;
    else if (char === '*' || char === '?' || (char === ']' && open)) return true;
    else if (char === '[') open = true;
    else if (extglob && pattern[at + 1] === '(' && '+@!'.includes(char)) return true;
  }
  return false;
}
