import type { ParseContext } from '../parse/context.ts';
import type { Mark, MarkKind } from '../parse/marks.ts';
import { parseScript } from '../parse/script.ts';
import type { Source, Span } from '../text/source.ts';

/** `word` is the plain text of an argument, and `command` that of a command's name. */
export type TokenKind = Exclude<MarkKind, 'code'>;

export interface Token extends Span {
  kind: TokenKind;
}

/** The tokens of any text, however broken or unfinished. They are in order and never overlap. */
export function highlight(source: Source, context: ParseContext): Token[] {
  const { marks, errors } = parseScript(source, context);
  // Later errors mostly follow from the first.
  if (errors.length > 0 && !errors[0].incomplete) {
    const { start, end } = errors[0].site.span;
    marks.push({ kind: 'error', start, end: Math.min(end, source.text.length) });
  }
  return flatten(marks);
}

/** Of marks with the same span, those of a lower rank lie under the others. */
function rankOf({ kind }: Mark): number {
  return kind === 'code' ? 0 : kind === 'word' ? 1 : kind === 'command' ? 2 : 3;
}

function comesBefore(a: Mark, b: Mark): boolean {
  return (a.start - b.start || b.end - a.end || rankOf(a) - rankOf(b)) < 0;
}

/** The parser marks a construct just after the marks within it, so each has only those to pass. */
function outermostFirst(marks: Mark[]): Mark[] {
  const sorted: Mark[] = [];
  for (const mark of marks) {
    let at = sorted.push(mark) - 1;
    for (; at > 0 && comesBefore(mark, sorted[at - 1]); at--) sorted[at] = sorted[at - 1];
    sorted[at] = mark;
  }
  return sorted;
}

/** Cuts nested marks into tokens, each with the kind of the innermost. */
export function flatten(marks: Mark[]): Token[] {
  const tokens: Token[] = [];
  const open: Mark[] = [];
  let done = 0;
  const advance = (to: number): void => {
    while (open.length > 0 && done < to) {
      const top = open[open.length - 1];
      const end = Math.min(top.end, to);
      if (end > done && top.kind !== 'code') tokens.push({ kind: top.kind, start: done, end });
      done = Math.max(done, end);
      if (top.end <= to) open.pop();
    }
    done = to;
  };
  for (const mark of outermostFirst(marks)) {
    advance(mark.start);
    open.push(mark);
  }
  advance(Infinity);
  return tokens;
}
