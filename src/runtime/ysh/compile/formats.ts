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

/** Gives what `formatted` would, or null if that is not sure. */
type QuickFormat = (value: Stored) => string | null;

/** The commonest formats, such as `%8.2f`, `%02d` and `%-10s`, need none of `printf`. */
export function quickFormat(spec: string): QuickFormat {
  const [, flag, digits, places, letter] = /^%([-0]?)([1-9]\d?|)(\.\d|)([dfsx])$/.exec(spec) ?? [];
  const [width, left] = [Number(digits), flag === '-'];
  const padded = (text: string | null): string | null =>
    text === null ? null : printfFormat.pad(text, width, left);
  if (letter === 'f' && places !== '' && flag !== '0') {
    const scale = 10 ** Number(places.slice(1));
    return (value) => (value instanceof Float ? padded(inFixedPoint(value, scale)) : null);
  }
  if (places !== '' || letter === 'f') return () => null;
  if (letter === 's') return (value) => (typeof value === 'string' ? padded(value) : null);
  return (value) => {
    if (typeof value !== 'number' || value < 0) return null;
    const text = letter === 'd' ? formatInt(value) : printfFormat.hexadecimal(value);
    return flag === '0' ? printfFormat.repeated('0', width - text.length) + text : padded(text);
  };
}

/** `scale` is ten to the power of the number of places. Gives null near a tie. */
function inFixedPoint(value: Float, scale: number): string | null {
  const scaled = Math.abs(value.value) * scale;
  const rounded = Math.round(scaled);
  const isSure =
    scaled > 0 && scaled < LARGEST_SCALED && Math.abs(scaled - rounded) < 0.5 - NEARLY_A_TIE;
  if (!isSure) return null;
  const whole = Math.floor(rounded / scale);
  // The 1 that is cut off keeps the zeros at the start of the fraction.
  const fraction = formatInt(scale + rounded - whole * scale).slice(1);
  return joined(value.value < 0 ? '-' : '', whole, scale > 1 ? '.' : '', fraction);
}

/** `text` is that of `value`. */
export function formatted(
  shell: Shell,
  spec: string,
  text: string,
  value: Stored,
  site: Site,
): string {
  const number = value instanceof Float && Number.isFinite(value.value) ? value.value : 0;
  const needsDigits = number !== 0 && /[aefg]$/i.test(spec);
  if (needsDigits) return printf.formatOne(shell, spec, number.toPrecision(EXACT_DIGITS), site);
  // As everywhere in YSH, `010` is ten. Only for `%o` is it octal, as a file's mode is.
  const operand = /[diuxX]$/.test(spec) ? text.replace(/^([-+]?)0+(?=\d)/, '$1') : text;
  return printf.formatOne(shell, spec, operand, site);
}

export function formatter(shell: Shell, spec: string, site: Site): (value: Value) => string {
  const quickly = quickFormat(spec);
  return (value) => quickly(value) ?? formatted(shell, spec, stringify(value, site), value, site);
}
