import type { Span } from '../text/source.ts';

export type MarkKind =
  | 'comment'
  | 'keyword'
  | 'operator'
  | 'redirect'
  | 'command'
  | 'word'
  | 'string'
  | 'escape'
  | 'variable'
  | 'parameter'
  | 'property'
  | 'function'
  | 'type'
  | 'number'
  | 'constant'
  | 'regex'
  /** The inside of `$(…)` and its like, which does not take on the look of what surrounds it. */
  | 'code'
  | 'error';

/** A token, or a construct that holds other marks. */
export interface Mark extends Span {
  kind: MarkKind;
}

/** A spelling from earlier versions of YSH, and what replaces its span today. */
export interface OlderSpelling extends Span {
  replacement: string;
}

/** What the tree leaves out, collected for the tools that ask. */
export class Notes {
  readonly marks: Mark[] = [];
  readonly olderSpellings: OlderSpelling[] = [];

  forgetFrom(offset: number): void {
    for (const spans of [this.marks, this.olderSpellings]) {
      while ((spans.at(-1)?.start ?? -1) >= offset) spans.pop();
    }
  }

  comments(): Span[] {
    return this.marks.filter((mark) => mark.kind === 'comment').sort((a, b) => a.start - b.start);
  }
}
