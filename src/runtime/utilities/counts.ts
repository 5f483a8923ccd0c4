import { fatal } from './io.ts';
import { quote } from './quoting.ts';

/** A whole number in decimal; `what` says what it counts, for the error. */
export function parseCount(text: string, what: string): number {
  return /^\+?\d+$/.test(text) ? Number(text) : fatal(`invalid ${what}: ${quote(text)}`);
}

/** Also takes a multiplier: `b` is 512, `K` and `KiB` are 1024, `kB` is 1000, and so on. */
export function parseSize(text: string, what: string): number {
  const match = /^(\d+)(?:(b)|([kKmMGTPE])(iB|B)?)$/.exec(text);
  if (match === null) return parseCount(text, what);
  const [, digits, block, prefix, unit] = match;
  if (block) return Number(digits) * 512;
  return (
    Number(digits) * (unit === 'B' ? 1000 : 1024) ** ('KMGTPE'.indexOf(prefix.toUpperCase()) + 1)
  );
}
