/** What `s`, `y` and `l` make of a line. */

import { lengthAt } from '../../../lang/pattern/char-set.ts';
import type { Search } from '../../../lang/pattern/ere-search.ts';
import { lowerCase, upperCase } from '../../../lang/text/utf8.ts';
import type { Host } from '../host.ts';
import { escapeByte } from '../quoting.ts';
import type { CaseChange, ReplacementPart, Substitution } from './commands.ts';

function expandWithCases(parts: ReplacementPart[], search: Search, utf8: boolean): string {
  let result = '';
  let lasting: CaseChange = 'E';
  let once: CaseChange | null = null;
  for (const { text, group, change } of parts) {
    let piece = group < 0 || group > search.groups ? text : text + search.group(group);
    if (lasting !== 'E') piece = (lasting === 'U' ? upperCase : lowerCase)(piece, utf8);
    if (once !== null && piece !== '') {
      const length = lengthAt(piece, 0, utf8);
      piece =
        (once === 'u' ? upperCase : lowerCase)(piece.slice(0, length), utf8) + piece.slice(length);
      once = null;
    }
    result += piece;
    if (change === 'u' || change === 'l') once = change;
    else if (change !== null) lasting = change;
  }
  return result;
}

function expand(parts: ReplacementPart[], search: Search, utf8: boolean): string {
  let result = '';
  for (let i = 0; i < parts.length; i++) {
    const { text, group, change } = parts[i];
    if (change !== null) return expandWithCases(parts, search, utf8);
    result += group < 0 || group > search.groups ? text : text + search.group(group);
  }
  return result;
}

/** Null if nothing was replaced. */
export function substitute(
  text: string,
  search: Search,
  how: Substitution,
  utf8: boolean,
  host: Host,
): string | null {
  const [first] = how.replacement;
  if (
    how.isGlobal &&
    how.occurrence === 1 &&
    how.replacement.length === 1 &&
    first.group < 0 &&
    first.change === null
  ) {
    const replaced = search.replaceQuickly(text, first.text);
    if (replaced !== undefined) return replaced !== text || search.test(text) ? replaced : null;
  }
  let result = '';
  let done = 0;
  let count = 0;
  let previousEnd = -1;
  for (let from = 0; from <= text.length && search.find(text, from);) {
    const { start, end } = search;
    // An empty match right after another match does not count.
    if ((end > start || start !== previousEnd) && ++count >= how.occurrence) {
      result += text.slice(done, start) + expand(how.replacement, search, utf8);
      done = end;
      if (!how.isGlobal) break;
    }
    previousEnd = end;
    if (end === text.length) break;
    // GNU's sed steps over one byte here, even in the middle of a character.
    if (end === start && utf8 && text.charCodeAt(end) > 0x7f) host.doubt();
    from = end > start ? end : end + lengthAt(text, end, utf8);
  }
  return count >= how.occurrence ? result + text.slice(done) : null;
}

export function translate(text: string, translation: Map<string, string>, utf8: boolean): string {
  let result = '';
  for (let at = 0; at < text.length;) {
    const char = text.slice(at, at + lengthAt(text, at, utf8));
    result += translation.get(char) ?? char;
    at += char.length;
  }
  return result;
}

/** Every byte made visible, in lines of at most `width` columns. */
export function listing(text: string, width: number): string {
  let result = '';
  let column = 0;
  for (const char of text) {
    const shown = char === '\\' ? '\\\\' : char < ' ' || char > '~' ? escapeByte(char) : char;
    if (width > 1 && column + shown.length >= width) {
      result += '\\\n';
      column = 0;
    }
    result += shown;
    column += shown.length;
  }
  return `${result}$\n`;
}
