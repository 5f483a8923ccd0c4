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

/** What the tree leaves out, collected for the tools that ask. */
export class Notes {
  readonly marks: Mark[] = [];

  forgetFrom(offset: number): void {
    while ((this.marks.at(-1)?.start ?? -1) >= offset) this.marks.pop();
  }

  comments(): Span[] {
    return this.marks.filter((mark) => mark.kind === 'comment').sort((a, b) => a.start - b.start);
  }
}
