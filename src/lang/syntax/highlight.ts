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
  const first = errors.at(0);
  // Later errors mostly follow from the first.
  if (first !== undefined && !first.incomplete) {
    const { start, end } = first.site.span;
    marks.push({ kind: 'error', start, end: Math.min(end, source.text.length) });
  }
  return flatten(marks);
}

/** Of marks with the same span, these lie under the others. */
const backgrounds: Partial<Record<MarkKind, number>> = { code: -3, word: -2, command: -1 };

/** Cuts nested marks into tokens, each with the kind of the innermost. */
export function flatten(marks: Mark[]): Token[] {
  const rank = (mark: Mark): number => backgrounds[mark.kind] ?? 0;
  const sorted = marks.toSorted((a, b) => a.start - b.start || b.end - a.end || rank(a) - rank(b));
  const tokens: Token[] = [];
  const open: Mark[] = [];
  let done = 0;
  const advance = (to: number): void => {
    for (let top = open.at(-1); top !== undefined && done < to; top = open.at(-1)) {
      const end = Math.min(top.end, to);
      if (end > done && top.kind !== 'code') tokens.push({ kind: top.kind, start: done, end });
      done = Math.max(done, end);
      if (top.end <= to) open.pop();
    }
    done = to;
  };
  for (const mark of sorted) {
    advance(mark.start);
    open.push(mark);
  }
  advance(Infinity);
  return tokens;
}
