import { namedClass } from '../../../lang/pattern/bracket.ts';
import { isAscii } from '../../../lang/text/primitives.ts';
import { textOfBytes } from '../../../lang/text/primitives.ts';
import { sys } from '../../os/sys.ts';
import { flag } from '../flags.ts';
import { CHUNK } from '../input.ts';
import { fatal, type Io, usage } from '../io.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';

const allBytes = Array.from({ length: 256 }, (_, byte) => byte);
const escapes = new Map([...'abtnvfr'].map((letter, index) => [letter, 7 + index]));
const classNames = 'alnum alpha blank cntrl digit graph lower print punct space upper xdigit';
const classes = new Map(
  classNames
    .split(' ')
    .map((name) => [name, allBytes.slice(0, 0x80).filter(namedClass(name) ?? Boolean)]),
);

/** The bytes that one of the operands lists. */
class ByteList {
  readonly bytes: number[] = [];
  /** Where `[x*]` stands, and its byte. */
  filler: { at: number; byte: number } | null = null;
  /** The name of each class, by where it starts. */
  readonly classes = new Map<number, string>();
  private at = 0;

  constructor(
    private readonly io: Io,
    private readonly text: string,
  ) {
    while (this.at < text.length) if (text[this.at] !== '[' || !this.bracket()) this.range();
  }

  private range(): void {
    const low = this.byte();
    let high = low;
    if (this.text[this.at] === '-' && this.at + 1 < this.text.length) {
      this.at++;
      high = this.byte();
    }
    if (high < low)
      fatal(`range-endpoints in ${quote(this.text)} are in reverse collating sequence order`);
    for (let byte = low; byte <= high; byte++) this.bytes.push(byte);
  }

  private byte(): number {
    const { text } = this;
    if (text[this.at] !== '\\') return text.charCodeAt(this.at++);
    if (++this.at === text.length) {
      this.io.warn('warning: an unescaped backslash at end of string is not portable');
      return 0x5c;
    }
    const octal = /^(?:[0-3][0-7]{2}|[0-7]{1,2})/.exec(text.slice(this.at))?.[0];
    if (octal !== undefined && octal.length === 2 && octal[0] > '3') this.io.host.doubt();
    const char = text[this.at];
    this.at += octal?.length ?? 1;
    return octal === undefined ? (escapes.get(char) ?? char.charCodeAt(0)) : parseInt(octal, 8);
  }

  /** Gives false if the `[` is an ordinary byte. */
  private bracket(): boolean {
    const rest = this.text.slice(this.at);
    const named = /^\[:(\w*):\]/.exec(rest);
    if (named) {
      this.io.dependOn('LC_CTYPE');
      this.classes.set(this.bytes.length, named[1]);
      this.bytes.push(
        ...(classes.get(named[1]) ?? fatal(`invalid character class ${quote(named[1])}`)),
      );
      this.at += named[0].length;
      return true;
    }
    if (/[:=*]/.test(rest)) this.io.host.doubt();
    const match = /^\[(?:=(?:\\[0-7]{1,3}|\\?[^])=|(?:\\[0-7]{1,3}|\\?[^])\*(\d*))\]/.exec(rest);
    if (!match) return false;
    const end = this.at + match[0].length;
    const digits = match.at(1);
    this.at += digits === undefined ? 2 : 1;
    const byte = this.byte();
    const count =
      digits === undefined ? 1 : parseInt(digits || '0', digits.startsWith('0') ? 8 : 10);
    if (count === 0) this.filler = { at: this.bytes.length, byte };
    for (let i = 0; i < Math.min(count, 1 << 16); i++) this.bytes.push(byte);
    this.at = end;
    return true;
  }
}

/** The second list, made as long as the first. */
function replacements(from: ByteList, length: number, to: ByteList, truncate: boolean): number[] {
  const isCase = (name: string | undefined): boolean => name === 'upper' || name === 'lower';
  for (const [at, name] of to.classes) {
    if (!isCase(name))
      fatal("when translating, only the classes 'upper' and 'lower' may appear in string2");
    if (!isCase(from.classes.get(at))) fatal('misaligned [:upper:] and/or [:lower:] construct');
  }
  const { bytes, filler } = to;
  const missing = Math.max(0, length - bytes.length);
  if (filler) return bytes.toSpliced(filler.at, 0, ...new Array<number>(missing).fill(filler.byte));
  if (truncate || missing === 0) return bytes;
  const last = bytes.at(-1) ?? fatal('when not truncating set1, string2 must be non-empty');
  return bytes.concat(new Array<number>(missing).fill(last));
}

const DELETED = -1;

class Translator {
  readonly mapped = allBytes.slice();
  readonly squeezed = allBytes.map(() => false);
  private previous = DELETED;
  private table: Int16Array | null = null;
  private scratch: Uint8Array | null = null;

  translate(text: string): string {
    // A short text does not repay the making of a buffer.
    if (text.length > 256) return this.translateLong(text);
    let result = '';
    for (let at = 0; at < text.length; at++) {
      const byte = this.mapped[text.charCodeAt(at)];
      if (byte === DELETED || (byte === this.previous && this.squeezed[byte])) continue;
      this.previous = byte;
      result += String.fromCharCode(byte);
    }
    return result;
  }

  private translateLong(text: string): string {
    this.table ??= Int16Array.from(this.mapped);
    const mapped = sys.mapBytes(text, this.table);
    if (!this.squeezed.includes(true)) return mapped;
    this.scratch ??= new Uint8Array(CHUNK);
    sys.copyBytes(mapped, this.scratch);
    return textOfBytes(this.scratch, this.squeeze(this.scratch, mapped.length));
  }

  /** Gives the number of bytes that are left. */
  private squeeze(bytes: Uint8Array, length: number): number {
    let kept = 0;
    for (let at = 0; at < length; at++) {
      const byte = bytes[at];
      if (byte !== this.previous || !this.squeezed[byte]) bytes[kept++] = byte;
      this.previous = byte;
    }
    return kept;
  }
}

export const tr = utility({
  summary: 'Replace, delete or squeeze bytes of the standard input.',
  operands: 'SET1 [SET2]',
  flags: {
    complement: flag('-c -C --complement', 'use the bytes that are not in SET1'),
    delete: flag('-d --delete', 'delete the bytes of SET1'),
    squeeze: flag('-s --squeeze-repeats', 'shorten each run of a byte of the last set to one'),
    truncate: flag('-t --truncate-set1', 'cut SET1 to the length of SET2'),
  },
  notes: 'A set holds bytes, \\NNN, \\n and the like, A-Z, [:class:], [=c=], [c*N] and [c*].',
  flagsAre: 'leading',
  arity: [1, 2],
  standsInWith: ['complement', 'delete', 'squeeze'],
  run(io, { flags, operands }) {
    if (operands.length === 1 && flags.delete === flags.squeeze)
      usage(`missing operand after ${quote(operands[0])}`);
    if (operands.length === 2 && flags.delete && !flags.squeeze)
      usage(`extra operand ${quote(operands[1])}`);
    if (!operands.every(isAscii)) io.host.doubt();
    const first = new ByteList(io, operands[0]);
    const second = operands.length > 1 ? new ByteList(io, operands[1]) : null;
    if (first.filler) fatal('the [c*] repeat construct may not appear in string1');
    const from = flags.complement
      ? allBytes.filter((byte) => !first.bytes.includes(byte))
      : first.bytes;
    const translator = new Translator();
    let last = second?.bytes ?? from;
    if (flags.delete) for (const byte of from) translator.mapped[byte] = DELETED;
    else if (second) {
      const hasClasses = first.classes.size + second.classes.size > 0;
      if (
        hasClasses &&
        (flags.complement || (second.classes.size > 0 && from.length !== last.length))
      )
        io.host.doubt();
      last = replacements(first, from.length, second, flags.truncate);
      for (let i = 0; i < from.length && i < last.length; i++) translator.mapped[from[i]] = last[i];
    }
    if (flags.squeeze) for (const byte of last) translator.squeezed[byte] = true;
    io.eachInput([], (input) => {
      for (let chunk = input.chunk(); chunk !== ''; chunk = input.chunk())
        io.print(translator.translate(chunk));
    });
  },
});
