/** Backslashes in the regexes, replacements and texts of a script. */

import type { CaseChange, ReplacementPart } from './commands.ts';

const letters = new Map([...'afnrtv'].map((letter, index) => [letter, '\x07\f\n\r\t\v'[index]]));
const radixes = new Map([
  ['d', 10],
  ['o', 8],
  ['x', 16],
]);

/** The byte that the escape after the backslash at `at` stands for, and the offset after it. */
export function byteEscape(
  text: string,
  at: number,
  doubt: () => void,
): [byte: string, end: number] | null {
  const letter = text.charAt(at + 1);
  const known = letters.get(letter);
  if (known !== undefined) return [known, at + 2];
  if (letter === '' || !'cdox'.includes(letter)) return null;
  doubt();
  const body = /^(?:c[^]|d\d{1,3}|o[0-7]{1,3}|x[\da-fA-F]{1,2})/.exec(
    text.slice(at + 1, at + 5),
  )?.[0];
  if (body === undefined) return null;
  const code =
    letter === 'c'
      ? body.toUpperCase().charCodeAt(1) ^ 0x40
      : parseInt(body.slice(1), radixes.get(letter));
  return [String.fromCharCode(code & 0xff), at + 1 + body.length];
}

/** Replaces escapes such as `\n` with their bytes. `other` gives the meaning of any other escaped byte. */
export function decodeBytes(
  text: string,
  doubt: () => void,
  other: (char: string) => string,
): string {
  let result = '';
  let done = 0;
  for (let at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', done)) {
    const escape = byteEscape(text, at, doubt);
    result += text.slice(done, at) + (escape ? escape[0] : other(text.charAt(at + 1)));
    done = escape ? escape[1] : at + 2;
  }
  return result + text.slice(done);
}

export function parseReplacement(text: string, doubt: () => void): ReplacementPart[] {
  const parts: ReplacementPart[] = [];
  let literal = '';
  const finish = (group: number, change: CaseChange | null): void => {
    parts.push({ text: literal, group, change });
    literal = '';
  };
  for (let at = 0; at < text.length;) {
    if (text[at] !== '\\') {
      if (text[at] === '&') finish(0, null);
      else literal += text[at];
      at++;
      continue;
    }
    const escape = byteEscape(text, at, doubt);
    const char = text.charAt(at + 1);
    if (escape) literal += escape[0];
    else if (char >= '0' && char <= '9') finish(Number(char), null);
    else if (char !== '' && 'ULEul'.includes(char)) {
      doubt();
      finish(-1, char as CaseChange);
    } else literal += char;
    at = escape ? escape[1] : at + 2;
  }
  if (literal !== '') finish(-1, null);
  return parts;
}
