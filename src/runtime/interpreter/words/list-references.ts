/** After `declare -n all='a[@]'`, a plain `"$all"` gives a field for each element. */

import type { Word, WordPart } from '../../../lang/syntax/words.ts';
import { Reference } from '../../state/cell.ts';
import type { Variables } from '../../state/variables.ts';

function spellOut(vars: Variables, part: WordPart): WordPart {
  if (part.kind === 'double-quoted') {
    const parts = part.parts.map((inner) => spellOut(vars, inner));
    return parts.every((inner, i) => inner === part.parts[i]) ? part : { ...part, parts };
  }
  if (part.kind !== 'param' || part.braced) return part;
  const { value } = vars.find(part.name);
  if (!(value instanceof Reference) || value.subscript !== '@') return part;
  return { ...part, name: value.name, subscript: '@' };
}

/** The words with `${a[@]}` in place of each such `$all`; null if they hold none. */
export function withListsSpelledOut(vars: Variables, words: readonly Word[]): Word[] | null {
  let changed = false;
  const spelled = words.map((word) => {
    const parts = word.parts.map((part) => spellOut(vars, part));
    changed ||= parts.some((part, i) => part !== word.parts[i]);
    return { ...word, parts };
  });
  return changed ? spelled : null;
}
