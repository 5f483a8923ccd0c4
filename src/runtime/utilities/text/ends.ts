/** What `head` and `tail` share. */

import { flag } from '../flags.ts';
import type { Input } from '../input.ts';
import type { Output } from './output-file.ts';

export const endFlags = {
  quiet: flag('-q --quiet --silent', 'never print the names of the files'),
  verbose: flag('-v --verbose', 'always print them'),
  zero: flag('-z --zero-terminated', 'lines end with NUL'),
};

/** A number of lines, or of bytes if there is no delimiter. */
export interface Amount {
  count: number;
  delimiter: string | null;
}

export function heading(path: string, isFirst: boolean): string {
  return `${isFirst ? '' : '\n'}==> ${path === '-' ? 'standard input' : path} <==\n`;
}

/** Reads the first `amount` of the input, and no more. */
export function takeStart(
  input: Input,
  { count, delimiter }: Amount,
  take: (text: string) => void,
): void {
  for (let left = count; left > 0;) {
    const chunk = delimiter === null ? input.chunk(left) : input.chunk();
    if (chunk === '') return;
    let end = 0;
    if (delimiter === null) left -= chunk.length;
    else {
      for (; left > 0; left--) {
        end = chunk.indexOf(delimiter, end) + 1;
        if (end === 0) break;
      }
    }
    take(end === 0 ? chunk : chunk.slice(0, end));
    if (end > 0) input.putBack(chunk.slice(end));
  }
}

/** Where the last `amount` of a text starts, or -1 if it might start further back. */
export function startOfEnd(text: string, { count, delimiter }: Amount): number {
  if (delimiter === null) return Math.max(-1, text.length - count);
  let start = text.length;
  for (let left = count; left > 0; left--) {
    start = start < 2 ? 0 : text.lastIndexOf(delimiter, start - 2) + 1;
    if (start === 0) return -1;
  }
  return start;
}

/** Gives the last `amount` of the input, and passes all that comes before it to `take`. */
export function takeAllButEnd(input: Input, amount: Amount, take: (text: string) => void): string {
  let held = '';
  // Looking again only when the text has doubled keeps the work linear.
  let nextLook = 0;
  for (;;) {
    const chunk = input.chunk();
    held += chunk;
    if (chunk !== '' && held.length < nextLook) continue;
    const start = Math.max(0, startOfEnd(held, amount));
    take(held.slice(0, start));
    held = held.slice(start);
    nextLook = 2 * held.length;
    if (chunk === '') return held;
  }
}

export function printRest(output: Output, input: Input): void {
  for (let chunk = input.chunk(); chunk !== ''; chunk = input.chunk()) output.print(chunk);
}
