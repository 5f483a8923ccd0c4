/** Makes text safe to put into other languages: `${x|html}` and `"…$x…"html`. */

import { quoteJson } from './quote.ts';

const htmlEntities: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function percentEncode(byte: string): string {
  return `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

export const escapers = new Map<string, (text: string) => string>([
  ['html', (text) => text.replace(/[&<>"']/g, (char) => htmlEntities[char])],
  ['json', quoteJson],
  ['sh', (text) => `'${text.replaceAll("'", "'\\''")}'`],
  ['sql', (text) => `'${text.replaceAll("'", "''")}'`],
  ['url', (text) => text.replace(/[^\w.~-]/g, percentEncode)],
]);

/** Matches a `closed` form. After a `doubtful` one the quotes cannot be told, so it takes all the rest. */
function skipping(closed: RegExp, doubtful: RegExp): RegExp {
  return new RegExp(`(?:${doubtful.source})[^]*|${closed.source}`, 'g');
}

/** These match what leaves no quote open: strings, comments and escapes. */
const closedForms = new Map([
  ['json', /"(?:[^"\\]|\\[^])*"|'/g],
  [
    'sh',
    skipping(
      /\\[^]|'[^']*'|"(?:[^"\\]|\\[^])*"|(?<![^\s;&|(])#.*/,
      /<<|\$'|"(?:[^"\\]|\\[^])*?(?:\$[({]|`)/,
    ),
  ],
  // Each database has its own further quotes, comments and escapes.
  ['sql', skipping(/'[^']*'|"[^"]*"|--.*|\/\*[^]*?\*\//, /'[^']*\\|"[^"]*\\|\$\w*\$|[#[`]/)],
]);

/**
 * A literal that brings its own quotes is not safe within the author's, as in `"echo '$x'"sh`. Given the
 * text before the literal, this gives a pattern for those that would break out there, or null if none would.
 */
export function breakingOut(language: string, before: string): RegExp | null {
  const closed = closedForms.get(language);
  const quote = closed && /['"]/.exec(before.replace(closed, ''))?.[0];
  if (quote === undefined) return null;
  if (language !== 'sh') return new RegExp(quote);
  return quote === '"' ? /["$`\\]/ : /[^\w.,:/@%+='\x80-\xff-]/;
}
