import { isValidUtf8 } from '../text/utf8.ts';

const escapes: Record<string, string | undefined> = {
  '\n': '\\n',
  '\t': '\\t',
  '\r': '\\r',
  "'": "\\'",
  '\\': '\\\\',
};

/** The plainest YSH string literal for `text`. It is valid as a word and in an expression. */
export function quoteYsh(text: string): string {
  const hex = (char: string): string => char.charCodeAt(0).toString(16).padStart(2, '0');
  if (!isValidUtf8(text)) {
    return `b'${text.replace(/[^ -~]|['\\]/g, (char) => escapes[char] ?? `\\y${hex(char)}`)}'`;
  }
  if (!/[\0-\x1f\x7f']/.test(text)) return `${text.includes('\\') ? 'r' : ''}'${text}'`;
  return `u'${text.replace(/[\0-\x1f\x7f'\\]/g, (char) => escapes[char] ?? `\\u{${hex(char)}}`)}'`;
}
