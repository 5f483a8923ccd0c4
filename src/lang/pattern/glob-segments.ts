import type { CharOptions, CharSet } from './char-set.ts';
import { lengthAt, startBefore } from './char-set.ts';
import type { GlobNode } from './glob-syntax.ts';
import { setsOfText } from './glob-syntax.ts';

/** The part of a glob between two stars: a fixed number of characters. Failure is always -1. */
export interface Segment {
  /** Where the match that `first` or `last` reported ends. */
  readonly foundEnd: number;
  /** The end of a match that starts at `start`. */
  endFrom(text: string, start: number): number;
  /** The start of a match that ends at `end`. */
  startUpTo(text: string, end: number): number;
  /** The start of the first match from `from` on. */
  first(text: string, from: number): number;
  /** The start of the last match that ends by `limit`. */
  last(text: string, limit: number): number;
}

class TextSegment implements Segment {
  foundEnd = 0;

  constructor(private readonly text: string) {}

  endFrom(text: string, start: number): number {
    const wanted = this.text;
    const end = start + wanted.length;
    if (end > text.length) return -1;
    for (let i = 0; i < wanted.length; i++) {
      if (text.charCodeAt(start + i) !== wanted.charCodeAt(i)) return -1;
    }
    return end;
  }

  startUpTo(text: string, end: number): number {
    const start = end - this.text.length;
    return start >= 0 && this.endFrom(text, start) >= 0 ? start : -1;
  }

  first(text: string, from: number): number {
    const start = this.text === '' ? from : text.indexOf(this.text, from);
    this.foundEnd = start + this.text.length;
    return start;
  }

  last(text: string, limit: number): number {
    // A loop, because lastIndexOf is a call into the engine's slow runtime.
    let start = limit - this.text.length;
    while (start >= 0 && this.endFrom(text, start) < 0) start--;
    this.foundEnd = start + this.text.length;
    return Math.max(start, -1);
  }
}

class SetSegment implements Segment {
  foundEnd = 0;

  constructor(
    private readonly sets: CharSet[],
    private readonly utf8: boolean,
  ) {}

  endFrom(text: string, start: number): number {
    const { sets } = this;
    let at = start;
    for (let i = 0; i < sets.length && at >= 0; i++) at = sets[i].step(text, at, this.utf8);
    return at;
  }

  startUpTo(text: string, end: number): number {
    let at = end;
    for (let i = this.sets.length - 1; i >= 0; i--) {
      if (at === 0) return -1;
      at = startBefore(text, at, this.utf8);
      if (this.sets[i].step(text, at, this.utf8) < 0) return -1;
    }
    return at;
  }

  first(text: string, from: number): number {
    for (let start = from; start < text.length; start += lengthAt(text, start, this.utf8)) {
      if ((this.foundEnd = this.endFrom(text, start)) >= 0) return start;
    }
    return -1;
  }

  last(text: string, limit: number): number {
    for (let end = limit; end > 0; end = startBefore(text, end, this.utf8)) {
      const start = this.startUpTo(text, end);
      this.foundEnd = end;
      if (start >= 0) return start;
    }
    return -1;
  }
}

/** `nodes` holds only text and sets. */
export function segmentOf(nodes: GlobNode[], options: CharOptions): Segment {
  if (nodes.length === 0) return new TextSegment('');
  if (nodes.length === 1 && nodes[0].kind === 'text' && !options.ignoreCase) {
    return new TextSegment(nodes[0].text);
  }
  const sets = nodes.flatMap((node) => {
    if (node.kind === 'text') return setsOfText(node.text, options);
    return node.kind === 'set' ? [node.set] : [];
  });
  return new SetSegment(sets, options.utf8);
}
