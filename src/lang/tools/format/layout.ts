import type { Script } from '../../parse/script.ts';
import { walkInSource } from '../../syntax/walk.ts';
import type { Span } from '../../text/source.ts';

/** How the author laid the script out: what the tree does not say, and the formatter respects. */
export class Layout {
  readonly text: string;
  /** In order, less those inside here-documents. */
  readonly comments: Span[];
  /** From the start of each here-document's body to the end of its delimiter. */
  private readonly hereDocs = new Map<number, number>();
  /** From the start of a command to that of the `...` before it. */
  readonly ellipses = new Map<number, number>();

  constructor({ source, tree, comments, marks }: Script) {
    this.text = source.text;
    const hidden = new Set<Span>();
    walkInSource(tree, (node) => {
      if (node.kind !== 'here-doc') return true;
      this.hereDocs.set(node.start, node.end + this.lengthAt(node.end, /[^\n)]*/y));
      for (const comment of within(comments, node)) hidden.add(comment);
      return false;
    });
    this.comments = comments.filter((comment) => !hidden.has(comment));
    for (const mark of marks) {
      if (mark.kind !== 'keyword' || source.slice(mark) !== '...') continue;
      this.ellipses.set(this.nextToken(mark.end), mark.start);
    }
  }

  private lengthAt(offset: number, pattern: RegExp): number {
    pattern.lastIndex = offset;
    return pattern.exec(this.text)?.[0].length ?? 0;
  }

  /** Where the next token starts, past blanks, comments and here-documents. */
  nextToken(offset: number): number {
    for (let at = offset; ;) {
      at += this.lengthAt(at, /([ \t]|\\\n)*(#[^\n]*)?/y);
      if (this.text[at] !== '\n') return at;
      at = this.hereDocs.get(at + 1) ?? at + 1;
    }
  }

  /** Where the keyword or bracket that follows a command starts. */
  closerAfter(offset: number): number {
    const next = this.nextToken(offset);
    return this.lengthAt(next, /;(?![;&])/y) > 0 ? this.nextToken(next + 1) : next;
  }

  private indentStart(offset: number): number {
    let at = offset;
    while (this.text[at - 1] === ' ' || this.text[at - 1] === '\t') at--;
    return at;
  }

  startsLine(offset: number): boolean {
    const at = this.indentStart(offset);
    return at === 0 || this.text[at - 1] === '\n';
  }

  /** The blanks before something that starts a line. */
  indentation(offset: number): string {
    return this.text.slice(this.indentStart(offset), offset);
  }

  followsBlankLine(offset: number): boolean {
    const at = this.indentStart(offset);
    return this.text[at - 1] === '\n' && this.startsLine(at - 1);
  }

  breaksLine(from: number, to: number): boolean {
    return this.text.slice(from, to).includes('\n');
  }

  hasComment(span: Span): boolean {
    return within(this.comments, span).length > 0;
  }
}

/** Those of `sorted` that start in `span`. */
function within(sorted: Span[], span: Span): Span[] {
  const firstFrom = (offset: number): number => {
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if (sorted[middle].start < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return sorted.slice(firstFrom(span.start), firstFrom(span.end));
}
