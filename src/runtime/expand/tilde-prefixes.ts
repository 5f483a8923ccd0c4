import type { WordPart } from '../../lang/syntax/words.ts';

/** Where a `~` is special. */
export enum Tildes {
  None,
  /** A tilde counts at the start of the word. */
  Start,
  /** In an assignment's value, a tilde counts at the start and after each `:`. */
  Value,
  /** In a word like an assignment, a tilde counts after the first `=` and each `:` after that. */
  Assignment,
}

interface Tilde {
  kind: 'tilde';
  prefix: string;
}

function startsPrefix(text: string, at: number, first: boolean, where: Tildes): boolean {
  if (at === 0) return first && where !== Tildes.Assignment;
  if (where === Tildes.Start) return false;
  return (
    text[at - 1] === ':' || (first && where === Tildes.Assignment && text.indexOf('=') === at - 1)
  );
}

export function hasTilde(parts: readonly WordPart[]): boolean {
  return parts.some((part) => part.kind === 'literal' && part.text.includes('~'));
}

/** Cuts each `~prefix` out of the literal text. One that runs into a quote or a `$` is none. */
export function splitTildes(
  parts: readonly WordPart[],
  where: Tildes,
): readonly (WordPart | Tilde)[] {
  if (!hasTilde(parts)) return parts;
  return parts.flatMap((part, index) => {
    if (part.kind !== 'literal') return part;
    const split: (WordPart | Tilde)[] = [];
    let done = 0;
    for (const { 0: found, index: at } of part.text.matchAll(/~[^/:~]*/g)) {
      const end = at + found.length;
      const isEnded = end < part.text.length ? part.text[end] !== '~' : index === parts.length - 1;
      if (!isEnded || /[*?[]/.test(found) || !startsPrefix(part.text, at, index === 0, where))
        continue;
      if (at > done) split.push({ ...part, text: part.text.slice(done, at) });
      split.push({ kind: 'tilde', prefix: found.slice(1) });
      done = end;
    }
    if (done < part.text.length) split.push({ ...part, text: part.text.slice(done) });
    return split;
  });
}
