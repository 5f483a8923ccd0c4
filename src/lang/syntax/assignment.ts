import type { Assignment, Literal, Word, WordPart } from './words.ts';

/** A position in a word: an index into the text of one of its literal parts. */
interface Cut {
  part: number;
  index: number;
}

const nameAndOperator = /[A-Za-z_][A-Za-z0-9_]*(?=\[|\+?=)/y;

/** The word as `name=value`, `name+=value` or `name[subscript]=value`, if it has that form. */
export function asAssignment(word: Word): Assignment | null {
  const text = word.parts.length > 0 ? textOf(word.parts[0]) : '';
  nameAndOperator.lastIndex = 0;
  if (!nameAndOperator.test(text)) return null;
  const name = text.slice(0, nameAndOperator.lastIndex);
  const split = splitAtEquals(word, name.length);
  if (split === null) return null;
  const { key: subscript, append } = split;
  const only = split.value.parts.length === 1 ? split.value.parts[0] : null;
  const value = only?.kind === 'array' ? only : split.value;
  return { kind: 'assignment', start: word.start, end: word.end, name, subscript, append, value };
}

/** Splits `[key]=value`, `[key]+=value` or `=value`, which starts at `index` in the first part. */
export function splitAtEquals(
  word: Word,
  index: number,
): { key: Word | null; append: boolean; value: Word } | null {
  let cut: Cut = { part: 0, index };
  let key: Word | null = null;
  if (textOf(word.parts[0])[index] === '[') {
    const close = closingBracket(word.parts, index);
    if (close === null) return null;
    key = between(word, { part: 0, index: index + 1 }, close);
    cut = { part: close.part, index: close.index + 1 };
  }
  const text = textOf(word.parts[cut.part]);
  const append = text[cut.index] === '+';
  if (append) cut.index++;
  if (text[cut.index++] !== '=') return null;
  return { key, append, value: between(word, cut, null) };
}

function textOf(part: WordPart): string {
  return part.kind === 'literal' ? part.text : '';
}

function closingBracket(parts: WordPart[], open: number): Cut | null {
  let depth = 0;
  for (let part = 0; part < parts.length; part++) {
    const text = textOf(parts[part]);
    for (let index = part === 0 ? open : 0; index < text.length; index++) {
      if (text[index] === '[') depth++;
      else if (text[index] === ']' && --depth === 0) return { part, index };
    }
  }
  return null;
}

function between(word: Word, from: Cut, to: Cut | null): Word {
  // After its first push, `[]` has room for seventeen.
  const parts = new Array<WordPart>();
  const last = to === null ? word.parts.length - 1 : to.part;
  for (let at = from.part; at <= last; at++) {
    const part = word.parts[at];
    if (part.kind !== 'literal') {
      parts.push(part);
      continue;
    }
    const begin = at === from.part ? from.index : 0;
    const end = at === to?.part ? to.index : part.text.length;
    if (begin < end) parts.push(sliceLiteral(part, begin, end));
  }
  const start = word.parts[from.part].start + from.index;
  const end = to === null ? word.end : word.parts[to.part].start + to.index;
  return { kind: 'word', start, end, parts };
}

function sliceLiteral(literal: Literal, from: number, to: number): Literal {
  const end = to === literal.text.length ? literal.end : literal.start + to;
  return { kind: 'literal', start: literal.start + from, end, text: literal.text.slice(from, to) };
}
