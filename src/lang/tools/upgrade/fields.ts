/** What expansion may do to a word. */

import { flatParts } from '../analysis/invocation.ts';
import type { Word, WordPart } from '../../syntax/words.ts';

export function isExtglob(part: WordPart): boolean {
  return part.kind === 'literal' && /[?*+@!]\(/.test(part.text);
}

export function isGlob(part: WordPart): boolean {
  return isExtglob(part) || (part.kind === 'literal' && /[*?[]/.test(part.text));
}

function isPlainText(part: WordPart): boolean {
  return part.kind === 'literal' && !isGlob(part) && !/[{~]/.test(part.text);
}

function isList(part: WordPart): boolean {
  return (
    part.kind === 'param' &&
    (/[@*]/.test(part.name) || typeof part.subscript === 'string' || part.prefix === '!')
  );
}

/** Whether the word always gives exactly one argument. */
export function isOneField(word: Word): boolean {
  const isSafe = (part: WordPart): boolean =>
    isPlainText(part) || /quoted$|^escaped$|^arith-sub$/.test(part.kind);
  return word.parts.every(isSafe) && !flatParts(word).some(isList);
}

/** Whether the word, where it is neither split nor globbed, can go inside one pair of double quotes. */
export function canBeString(word: Word): boolean {
  const fits = (part: WordPart): boolean => {
    switch (part.kind) {
      case 'literal':
        return !part.text.includes('~');
      case 'param':
        // Quotes and backslashes in a default mean something else inside double quotes.
        return (
          part.op?.kind !== 'test' ||
          part.op.word.parts.every((inner) =>
            inner.kind === 'param' ? fits(inner) : inner.kind === 'literal' && fits(inner),
          )
        );
      case 'command-sub':
        return part.open === '$(';
      default:
        return /quoted$|^escaped$|^arith-sub$/.test(part.kind);
    }
  };
  return word.parts.every(fits) && !flatParts(word).some(isList);
}

/** Whether an argument means the same inside one pair of double quotes. */
export function canBeQuoted(word: Word): boolean {
  return isOneField(word) && canBeString(word);
}
