/** `${x %.2f}`, which rounds a Float by its exact value, where `printf` has only its text. */

import { formatInt } from '../../../lang/data/numbers.ts';
import { joined } from '../../../lang/text/primitives.ts';
import type { Site } from '../../../lang/text/source.ts';
import defer * as printfFormat from '../../builtins/io/printf-format.ts';
import defer * as printf from '../../builtins/io/printf.ts';
import type { Shell } from '../../interpreter/shell.ts';
import type { Stored } from '../../state/cell.ts';
import { stringify } from '../../value/convert.ts';
import { Float, type Value } from '../../value/value.ts';

/** From so many digits, the C library gets back the very same number. */
const EXACT_DIGITS = 25;

/** Below this, a product of doubles is off by much less than `NEARLY_A_TIE`. */
const LARGEST_SCALED = 2 ** 40;
const NEARLY_A_TIE = 0.001;

/** The commonest kind of format, such as `%.2f` or `%8.3f`. */
interface FixedPoint {
  readonly width: number;
  /** This is ten to the power of the number of places. */
  readonly scale: number;
}

export function fixedPointOf(spec: string): FixedPoint | null {
  const parts = /^%([1-9]\d?|)\.(\d)f$/.exec(spec);
  return parts && { width: Number(parts[1]), scale: 10 ** Number(parts[2]) };
}

/** Gives null unless plain arithmetic is sure to round as `formatted` would. */
export function inFixedPoint(value: Stored, format: FixedPoint | null): string | null {
  if (format === null || !(value instanceof Float)) return null;
  const { width, scale } = format;
  const scaled = Math.abs(value.value) * scale;
  const rounded = Math.round(scaled);
  const isSure =
    scaled > 0 && scaled < LARGEST_SCALED && Math.abs(scaled - rounded) < 0.5 - NEARLY_A_TIE;
  if (!isSure) return null;
  const whole = Math.floor(rounded / scale);
  // The 1 that is cut off keeps the zeros at the start of the fraction.
  const fraction = formatInt(scale + rounded - whole * scale).slice(1);
  const text = joined(value.value < 0 ? '-' : '', whole, scale > 1 ? '.' : '', fraction);
  return width === 0 ? text : printfFormat.pad(text, width, false);
}

/** `text` is that of `value`. */
export function formatted(shell: Shell, spec: string, text: string, value: Stored): string {
  const number = value instanceof Float && Number.isFinite(value.value) ? value.value : 0;
  const needsDigits = number !== 0 && /[aefg]$/i.test(spec);
  if (needsDigits) return printf.formatOne(shell, spec, number.toPrecision(EXACT_DIGITS));
  // As everywhere in YSH, and unlike in `printf`, `08` is a decimal number.
  const isPadded = text.length > 1 && text[0] === '0' && /[diouxX]$/.test(spec);
  return printf.formatOne(shell, spec, isPadded ? text.replace(/^0+(?=\d)/, '') : text);
}

export function formatter(shell: Shell, spec: string, site: Site): (value: Value) => string {
  const fixedPoint = fixedPointOf(spec);
  return (value) =>
    inFixedPoint(value, fixedPoint) ?? formatted(shell, spec, stringify(value, site), value);
}
