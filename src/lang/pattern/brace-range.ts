/** A sequence expression such as `1..10`, `01..99..2` or `a..z`. */
export interface Range {
  count: number;
  at(index: number): string;
}

const syntax = /^(?:([-+]?\d+)\.\.([-+]?\d+)|([A-Za-z])\.\.([A-Za-z]))(?:\.\.([-+]?\d+))?$/;

function pad(number: number | bigint, width: number): string {
  if (number < 0) return `-${String(-number).padStart(width - 1, '0')}`;
  return String(number).padStart(width, '0');
}

export function parseRange(text: string): Range | null {
  const match: (string | undefined)[] | null = syntax.exec(text);
  if (!match) return null;
  const [, from = '', to = '', fromLetter, toLetter, by = '1'] = match;
  const first = BigInt(fromLetter?.charCodeAt(0) ?? from);
  const last = BigInt(toLetter?.charCodeAt(0) ?? to);
  const size = BigInt(by.replace('-', '')) || 1n;
  if ([first, last, size].some((number) => BigInt.asIntN(64, number) !== number)) return null;
  const step = last < first ? -size : size;
  const count = Number((last - first) / step) + 1;
  const [start, stride] = [Number(first), Number(step)];
  if (fromLetter) return { count, at: (index) => String.fromCharCode(start + index * stride) };

  const padded = /^-?0\d/.test(from) || /^-?0\d/.test(to);
  const width = padded ? Math.max(from.length, to.length) : 0;
  if (from.length > 15 || to.length > 15) {
    return { count, at: (index) => pad(first + BigInt(index) * step, width) };
  }
  if (padded) return { count, at: (index) => pad(start + index * stride, width) };
  return { count, at: (index) => String(start + index * stride) };
}
