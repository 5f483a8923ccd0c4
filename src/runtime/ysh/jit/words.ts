/** Turns words into JavaScript, where they need none of the shell's expansions. */

import type { Word, WordPart } from '../../../lang/syntax/words.ts';
import { spliced } from '../../value/convert.ts';
import { joinLists } from '../../value/operators.ts';
import type { Emitter } from './emitter.ts';
import { expression, joinedText } from './expressions.ts';
import type { JitScope } from './scopes.ts';

function isFixedText(part: WordPart): boolean {
  return part.kind !== 'literal' || !/[*?[({~]/.test(part.text);
}

export function maySplit({ parts }: Word): boolean {
  return parts.some(({ kind }) => kind === 'param');
}

/** An item of an array literal, or null for a word that the core must expand. */
function wordItem(scope: JitScope, word: Word): string | null {
  const { parts } = word;
  const { emit, unit } = scope;
  if (parts.length === 1 && parts[0].kind === 'splice') {
    const { js } = expression(scope, parts[0].expr);
    return `...${emit.call(spliced, js, emit.constant(unit.site(parts[0])))}`;
  }
  const splitsNow = !emit.ysh.shell.options.simple_word_eval && maySplit(word);
  return splitsNow || !parts.every(isFixedText) ? null : joinedText(scope, parts);
}

/** Null if the core must expand any of the words. */
export function wordItems(scope: JitScope, words: Word[]): string[] | null {
  const items = words.flatMap((word) => wordItem(scope, word) ?? []);
  return items.length < words.length ? null : items;
}

/** The same for a word that is neither split nor globbed, such as the subject of `case`. */
export function wholeWord(scope: JitScope, { parts }: Word): string | null {
  const hasTilde = parts.some((part) => part.kind === 'literal' && part.text.includes('~'));
  return hasTilde ? null : joinedText(scope, parts);
}

export function isSplice(item: string): boolean {
  return item.startsWith('...');
}

/** Gives code for the List of some results of `wordItems`. To spread an array is slow. */
export function listOf(emit: Emitter, items: string[]): string {
  const last = items.findLastIndex(isSplice);
  if (last < 0) return `[${items.join(', ')}]`;
  const [before, after] = [items.slice(0, last), items.slice(last + 1)];
  const parts = [
    ...(before.length > 0 ? [listOf(emit, before)] : []),
    items[last].slice('...'.length),
    ...(after.length > 0 ? [listOf(emit, after)] : []),
  ];
  return parts.reduce((left, right) => emit.call(joinLists, left, right));
}

/** Gives code for a new List, or null. Unlike a command, it has no way out if words start to split. */
export function wordList(scope: JitScope, words: Word[]): string | null {
  if (words.some(maySplit)) return null;
  const items = wordItems(scope, words);
  return items && listOf(scope.emit, items);
}
