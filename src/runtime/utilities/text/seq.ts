import { sys } from '../../os/sys.ts';
import { flag, option } from '../flags.ts';
import { fatal, usage } from '../io.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';

/** Exactly `digits` / 10^`places`. */
interface Decimal {
  digits: bigint;
  places: number;
  /** How many columns come before the point, as it was written. */
  width: number;
}

function parseDecimal(text: string): Decimal {
  if (/^[-+]?0x[\da-f]+$/i.test(text))
    return parseDecimal(text.replace(/0x.*/i, (hex) => `${BigInt(hex)}`));
  const match = /^\s*\+?(-?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([-+]?\d{1,4}))?$/.exec(text);
  if (!match) usage(`invalid floating point argument: ${quote(text)}`);
  const [, sign, whole, fraction] = match;
  const exponent = Number(match.at(4) ?? 0);
  const places = fraction.length - exponent;
  const digits = BigInt(sign + whole + fraction) * 10n ** BigInt(Math.max(0, -places));
  return {
    digits,
    places: Math.max(0, places),
    width: sign.length + Math.max(1, whole.length + exponent),
  };
}

function show(digits: bigint, places: number, width: number): string {
  const sign = digits < 0n ? '-' : '';
  const text = String(digits < 0n ? -digits : digits).padStart(places + 1, '0');
  const number = places === 0 ? text : `${text.slice(0, -places)}.${text.slice(-places)}`;
  return sign + number.padStart(width - sign.length, '0');
}

function formatter(format: string): (number: string) => string {
  const match = /^((?:[^%]|%%)*)(%[-+ #0']*\d*(?:\.\d*)?)L?([aefgAEFG])((?:[^%]|%%)*)$/.exec(
    format,
  );
  if (!match) fatal(`format ${quote(format)} needs exactly one directive, of %e, %f or %g`);
  const [before, after] = [match[1], match[4]].map((text) => text.replaceAll('%%', '%'));
  return (number) => before + sys.formatFloat(match[2] + match[3], number)[0] + after;
}

export const seq = utility({
  summary: 'Print the numbers from FIRST to LAST.',
  operands: '[FIRST [STEP]] LAST',
  flags: {
    format: option('-f --format', 'FORMAT', "print each with printf's %e, %f or %g"),
    separator: option('-s --separator', 'TEXT', 'put TEXT between them, in place of a newline'),
    equalWidth: flag('-w --equal-width', 'pad them with zeros'),
  },
  flagsAre: 'numbers',
  arity: [1, 3],
  standsInWith: ['separator'],
  run(io, { flags, operands }) {
    if (!operands.every((text) => /^(0|-?[1-9]\d{0,14})$/.test(text))) io.host.doubt();
    if (flags.equalWidth && flags.format !== null)
      usage('format string may not be specified when printing equal width strings');
    const lastText = operands[operands.length - 1];
    const isEndless = /^\+?inf(inity)?$/i.test(lastText);
    const first = parseDecimal(operands.length > 1 ? operands[0] : '1');
    const step = parseDecimal(operands.length > 2 ? operands[1] : '1');
    const last = parseDecimal(isEndless ? '1e99' : lastText);
    if (step.digits === 0n) usage(`invalid Zero increment value: ${quote(operands[1])}`);
    const places = Math.max(first.places, step.places);
    const scaled = ({ digits, places: own }: Decimal, to: number): bigint =>
      digits * 10n ** BigInt(to - own);
    const finest = Math.max(places, last.places);
    const span = scaled(last, finest) - scaled(first, finest);
    const format = flags.format === null ? null : formatter(flags.format);
    if (span !== 0n && span < 0n !== step.digits < 0n) return;
    const width = flags.equalWidth
      ? Math.max(first.width, last.width) + (places > 0 ? places + 1 : 0)
      : 0;
    const increment = scaled(step, places);
    const separator = flags.separator ?? '\n';
    let value = scaled(first, places);
    for (let left = Number(span / scaled(step, finest)); left >= 0; left--) {
      const text = places === 0 && width === 0 ? String(value) : show(value, places, width);
      io.print((format ? format(text) : text) + (left === 0 ? '\n' : separator));
      value += increment;
    }
  },
});
