import { ArithError } from './nodes.ts';

const digits = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ@_';

function splitBase(token: string): [base: number, rest: string] {
  if (/^0[xX]/.test(token)) return [16, token.slice(2)];
  if (token.startsWith('0')) return [8, token];
  const hash = token.indexOf('#');
  if (hash < 0) return [10, token];
  const base = Number(token.slice(0, hash));
  if (!(base >= 2 && base <= 64)) throw new ArithError(`${token}: invalid arithmetic base`);
  if (hash === token.length - 1) throw new ArithError(`${token}: invalid integer constant`);
  return [base, token.slice(hash + 1)];
}

/** A constant such as `12`, `014`, `0xc` or `3#110`. It wraps at 64 bits. */
export function parseConstant(token: string): number | bigint {
  const [base, rest] = splitBase(token);
  const values: number[] = [];
  for (const char of base <= 36 ? rest.toLowerCase() : rest) {
    const value = digits.indexOf(char);
    if (value < 0) throw new ArithError(`${token}: invalid number`);
    if (value >= base) throw new ArithError(`${token}: value too great for base`);
    values.push(value);
  }
  const small = values.reduce((sum, value) => sum * base + value, 0);
  if (small <= Number.MAX_SAFE_INTEGER) return small;
  const wrap = (sum: bigint, value: number): bigint =>
    BigInt.asIntN(64, sum * BigInt(base) + BigInt(value));
  const large = values.reduce(wrap, 0n);
  return Number.isSafeInteger(Number(large)) ? Number(large) : large;
}
