import { staticContext } from '../../parse/context.ts';
import { byteOrderMark } from '../../parse/encoding.ts';
import { parseScript, type Script } from '../../parse/script.ts';
import { Source } from '../../text/source.ts';
import { printScript } from './lists.ts';
import { meaningOf } from './meaning.ts';
import type { Style } from './printer.ts';

/** The formatted text would not be the same program. */
export class FormatError extends Error {}

/** `tail -n +12 "$0"` and its like, which count on the lines before the data staying as they are. */
const readsItselfByPosition = /^[^#\n]*\b(tail\b.*\s\+|dd\b(?=.*\bskip=)).*\$\{?(0|BASH_SOURCE)\b/m;

/** The text of a script that has no errors, laid out afresh. */
export function format(script: Script, style: Style = {}): string {
  const { source, dialect } = script;
  const reparse = (text: string): Script =>
    parseScript(new Source(source.name, text), staticContext(dialect));
  if (source.text.startsWith(byteOrderMark)) {
    return byteOrderMark + format(reparse(source.text.slice(byteOrderMark.length)), style);
  }
  if (dialect === 'ysh' && /^[^\n]*[^\r]\r\n|^\r\n/.test(source.text)) {
    return format(reparse(source.text.replaceAll('\r\n', '\n')), style).replaceAll('\n', '\r\n');
  }

  const text = printScript(script, style);
  if (text === source.text) return text;
  if (readsItselfByPosition.test(source.text)) {
    throw new FormatError('cannot be formatted, as it reads itself from a fixed position');
  }
  if (meaningOf(reparse(text)) !== meaningOf(script)) {
    throw new FormatError('cannot be formatted without changing its meaning');
  }
  return text;
}
