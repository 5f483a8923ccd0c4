import { formatInt } from '../../../lang/data/numbers.ts';
import { decodeEscapes } from '../../../lang/text/escapes.ts';

export interface Conversion {
  readonly flags: string;
  /** `*` takes it from an argument. */
  readonly width: number | '*';
  readonly precision: number | '*' | null;
  /** The letter is empty if the format ends too soon. */
  readonly letter: string;
  /** What stands between the parentheses of `%(…)T`. */
  readonly timeFormat: string;
}

export type Directive = string | Conversion;

const conversion = /%([-+ #0']*)(\*|\d*)(?:\.(\*|-?\d*))?[hjlLtz]*(?:\((.*?)\)(?=T))?(.?)/sy;

function count(text: string): number | '*' {
  return text === '*' ? text : Number(text === '-' ? 0 : text);
}

export function parseFormat(format: string, utf8: boolean): Directive[] {
  const directives: Directive[] = [];
  for (let at = 0; at < format.length;) {
    const percent = format.indexOf('%', at);
    const end = percent < 0 ? format.length : percent;
    if (end > at) directives.push(decodeEscapes(format.slice(at, end), 'printf', utf8).text);
    conversion.lastIndex = end;
    const match = conversion.exec(format);
    if (match === null) break;
    const [spelling, flags, width, , , letter] = match;
    const [precision, timeFormat] = [match.at(3), match.at(4)];
    at = end + spelling.length;
    if (spelling === '%%') directives.push('%');
    else if (timeFormat === undefined && letter === '(') directives.push(spelling);
    else {
      directives.push({
        flags,
        width: count(width),
        precision: precision === undefined ? null : count(precision),
        letter: letter === 'T' && timeFormat === undefined ? '?T' : letter,
        timeFormat: timeFormat ?? '',
      });
    }
  }
  return directives;
}

const [spaces, zeroes] = [' ', '0'].map((char) =>
  Array.from({ length: 32 }, (_, n) => char.repeat(n)),
);

export function repeated(char: ' ' | '0', length: number): string {
  if (length <= 0) return '';
  return length < 32 ? (char === ' ' ? spaces : zeroes)[length] : char.repeat(length);
}

export function pad(text: string, width: number, left: boolean): string {
  if (text.length >= width) return text;
  const blanks = repeated(' ', width - text.length);
  return left ? text + blanks : blanks + text;
}

const hexPairs = Array.from({ length: 256 }, (_, n) => n.toString(16).padStart(2, '0'));

/** `toString(16)` is a call into the engine's slow runtime. */
export function hexadecimal(n: number): string {
  if (n < 256) return n < 16 ? hexPairs[n][1] : hexPairs[n];
  return hexadecimal(Math.floor(n / 256)) + hexPairs[n % 256];
}

function digitsOf(magnitude: number | bigint, letter: string): string {
  const radix = letter === 'o' ? 8 : letter === 'x' || letter === 'X' ? 16 : 10;
  if (typeof magnitude === 'bigint' || radix === 8) return magnitude.toString(radix);
  return radix === 10 ? formatInt(magnitude) : hexadecimal(magnitude);
}

/** `%d` and its like, without padding by spaces. `zeros` is the width to fill with zeros. */
export function formatInteger(
  value: number | bigint,
  { letter, flags }: Conversion,
  precision: number | null,
  zeros: number,
): string {
  const isSigned = letter === 'd' || letter === 'i';
  const magnitude = value >= 0 ? value : isSigned ? -value : BigInt.asUintN(64, BigInt(value));
  let digits = digitsOf(magnitude, letter);
  if (precision !== null)
    digits = (precision === 0 && digits === '0' ? '' : digits).padStart(precision, '0');
  let prefix = isSigned && value < 0 ? '-' : '';
  if (flags !== '' && flags !== '0') {
    if (isSigned) prefix ||= flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
    if (flags.includes('#') && letter === 'o' && !digits.startsWith('0')) prefix = '0';
    if (flags.includes('#') && /x/i.test(letter) && magnitude > 0) prefix = '0x';
  }
  const text =
    prefix +
    (precision === null && zeros > 0
      ? repeated('0', zeros - prefix.length - digits.length) + digits
      : digits);
  return letter === 'X' ? text.toUpperCase() : text;
}

/** The C library's numbers hold more digits than this, so they round as their decimal text does. */
const MOST_DIGITS = 18;
/** So many digits are an exact integer here. */
const MOST_KEPT = 15;

/**
 * `%.Nf` of a plain decimal number, which the C library takes ten times as long over. Null for other
 * text, and for a tie, which goes the way that the number's binary form leans.
 */
export function roundedDecimal(text: string, precision: number): string | null {
  const start = text.startsWith('-') ? 1 : 0;
  let point = text.length;
  let kept = 0;
  let dropped = -1;
  let isBeyondHalf = false;
  if (text.length === start || text.length - start > MOST_DIGITS) return null;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit === 0x2e - 0x30 && at > start && point === text.length) point = at;
    else if (digit < 0 || digit > 9) return null;
    else if (at <= point + precision) kept = kept * 10 + digit;
    else if (dropped < 0) dropped = digit;
    else if (digit > 0) isBeyondHalf = true;
  }
  if (point - start + precision > MOST_KEPT || (dropped === 5 && !isBeyondHalf)) return null;
  for (let places = Math.max(text.length - point - 1, 0); places < precision; places++) kept *= 10;
  const significant = formatInt(dropped >= 5 ? kept + 1 : kept);
  const digits = repeated('0', precision + 1 - significant.length) + significant;
  const whole = (start === 0 ? '' : '-') + digits.slice(0, digits.length - precision);
  return precision === 0 ? whole : `${whole}.${digits.slice(digits.length - precision)}`;
}
