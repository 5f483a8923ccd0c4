import type { OptionName } from '../options.ts';
import type { Scanner } from './scanner.ts';

const declaration = /\w+[ \t]+[A-Za-z_]\w*[ \t]*([,:=;#\n]|$|[A-Z][\w[\], ]*=)/y;
const mutation = /\w+[ \t][^\n]*=/y;

/**
 * What makes each word a keyword: an option, or in plain OSH the look of the line. A shell script
 * may well use `call` or `var` for a function that a later `source` defines.
 */
const keywords = new Map<string, { option: OptionName; look: RegExp | null }>([
  ['var', { option: 'parse_paren', look: declaration }],
  ['const', { option: 'parse_paren', look: declaration }],
  ['setvar', { option: 'parse_paren', look: mutation }],
  ['setglobal', { option: 'parse_paren', look: mutation }],
  ['call', { option: 'parse_paren', look: /call[ \t][^\n]*[\w\])][ \t]*\(/y }],
  ['=', { option: 'parse_paren', look: /=/y }],
  ['proc', { option: 'parse_proc', look: null }],
  ['func', { option: 'parse_func', look: null }],
  ['typed', { option: 'parse_proc', look: null }],
  ['setref', { option: 'parse_at_all', look: null }],
  ['_', { option: 'parse_at_all', look: null }],
]);

/** Whether the next word, which starts a command, starts one of YSH's statements. */
export function isYshKeyword(s: Scanner, word: string): boolean {
  const keyword = keywords.get(word);
  if (keyword === undefined) return false;
  const { option, look } = keyword;
  if (!s.options[option] && (look === null || s.match(look) === null)) return false;
  if (word === 'typed' && s.match(/typed[ \t]+proc[ \t]/y) === null) return false;
  const { session } = s;
  if (session.context.dialect === 'ysh') return true;
  const isDefinition = s.match(/\w+[ \t]*\([ \t]*\)/y) !== null;
  return !isDefinition && !session.isFunction(word) && !session.defines(word);
}
