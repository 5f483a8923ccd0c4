import type { Scanner } from './scanner.ts';

/** Syntax that an option takes away, and what to write in its place. */
const restrictions = {
  no_parse_backslash: [
    'this backslash escapes nothing',
    "remove it, or write \\\\; a u'...' string knows \\n and \\t",
  ],
  no_parse_backticks: ['backquotes are not allowed', 'write $(command)'],
  no_parse_bare_word: ['this word is a constant string', "write (name), $name or 'text'"],
  no_parse_dbracket: ['[[ is not allowed', 'use test, or an expression: if (x ~ y)'],
  no_parse_dollar: ['a literal $ must be quoted', 'write \\$'],
  no_parse_dparen: ['(( is not allowed', 'use setvar, or an expression: if (x > 0)'],
  no_parse_ignored: ['this redirect would have no effect', 'remove it'],
  no_parse_sh_arith: ['shell arithmetic is not allowed', 'write $[x + 1]'],
  no_parse_word_join: [
    'a quoted string must be a whole word',
    'put all of it in one "string"; or, to keep a wildcard, drop the quotes and escape with \\',
  ],
  strict_parse_equals: ['a command may not start with =', 'add a space after =, or quote it'],
  strict_parse_slice: ['this slice needs a length', 'write 0, or remove the colon'],
} as const;

/** Rejects the text from `start` to here if `option` is on. `help` explains each code. */
export function restrict(
  s: Scanner,
  option: keyof typeof restrictions,
  start: number,
  code?: number,
): void {
  if (!s.options[option]) return;
  const [message, hint] = restrictions[option];
  throw s.error(
    `${message} (${option}${code === undefined ? '' : `, OILS-ERR-${code}`})`,
    start,
    hint,
  );
}

export function restrictOldSyntax(s: Scanner, start: number, hint: string): void {
  if (!s.options.old_syntax) throw s.error('this syntax needs the option old_syntax', start, hint);
}
