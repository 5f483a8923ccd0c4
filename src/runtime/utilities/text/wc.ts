import { isAscii } from '../../../lang/text/primitives.ts';
import { charLength, codePointAt } from '../../../lang/text/utf8.ts';
import { FileType } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { hasType } from '../files/status.ts';
import { flag } from '../flags.ts';
import type { Input } from '../input.ts';
import { utility } from '../utility.ts';
import { charWidth } from '../../../lang/text/width.ts';
import { namedClass } from '../../../lang/pattern/bracket.ts';

const columns = ['lines', 'words', 'chars', 'bytes', 'longest'] as const;
type Column = (typeof columns)[number];

const isPrintable = namedClass('print');
const isSpace = namedClass('space');
const noBreakSpaces = [0xa0, 0x2007, 0x202f, 0x2060];

/** For each byte: 0 if it ends a word, 1 if it is part of one, and 2 if it changes nothing. */
const wordEffects = Array.from({ length: 256 }, (_, byte) =>
  byte > 0x20 && byte < 0x7f ? 1 : byte === 0x20 || (byte >= 9 && byte <= 13) ? 0 : 2,
);

class Tally implements Record<Column, number> {
  lines = 0;
  words = 0;
  chars = 0;
  bytes = 0;
  longest = 0;
  private column = 0;
  private inWord = false;

  addLines(text: string): void {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.lines++;
  }

  /** The quick way for text that needs no decoding, when widths do not matter. */
  addWords(bytes: Uint8Array, length: number): void {
    let inWord = this.inWord ? 1 : 0;
    let words = 0;
    for (let at = 0; at < length; at++) {
      const effect = wordEffects[bytes[at]];
      words += effect & ~inWord & 1;
      inWord = (effect | (inWord & (effect >> 1))) & 1;
    }
    this.words += words;
    this.chars += length;
    this.inWord = inWord === 1;
  }

  /** A character that cannot be printed neither starts a word nor ends one. */
  addCharacters(text: string, utf8: boolean): void {
    let { words, column, inWord } = this;
    this.chars += text.length;
    for (let at = 0; at < text.length; at++) {
      const byte = text.charCodeAt(at);
      if (byte > 0x20 && byte < 0x7f) {
        if (!inWord) words++;
        inWord = true;
        column++;
      } else if (byte === 0x20 || (byte >= 9 && byte <= 13)) {
        inWord = false;
        if (byte === 0x20) column++;
        else if (byte === 9) column += 8 - (column % 8);
        else if (byte !== 11) {
          this.longest = Math.max(this.longest, column);
          column = 0;
        }
      } else if (utf8 && byte > 0x7f) {
        const length = charLength(text, at);
        const point = codePointAt(text, at);
        this.chars -= Math.max(1, length - 1);
        at += length - 1;
        if (length === 1 || !isPrintable?.(point)) continue;
        const separates = isSpace?.(point) === true || noBreakSpaces.includes(point);
        if (!separates && !inWord) words++;
        inWord = !separates;
        column += charWidth(point);
      }
    }
    this.words = words;
    this.column = column;
    this.inWord = inWord;
    this.longest = Math.max(this.longest, column);
  }

  addTally(other: Tally): void {
    for (const column of columns) {
      this[column] =
        column === 'longest' ? Math.max(this.longest, other.longest) : this[column] + other[column];
    }
  }
}

/** The next chunk, which does not end in the middle of a character. */
function wholeCharacters(input: Input): string {
  let chunk = input.chunk();
  for (let extra = 0; extra < 3 && /[\xc2-\xf4][\x80-\xbf]{0,2}$/.test(chunk.slice(-3)); extra++) {
    const next = input.chunk(1);
    if (next < '\x80' || next > '\xbf') {
      input.putBack(next);
      break;
    }
    chunk += next;
  }
  return chunk;
}

/** Wide enough for the sizes of all the files together; a stream could be any size. */
function columnWidth(paths: readonly string[]): number {
  const stats = paths
    .map((path) => (path === '-' ? sys.fstat(0) : sys.stat(path)))
    .filter((stat) => typeof stat !== 'number');
  const files = stats.filter((stat) => hasType(stat, FileType.Regular));
  const size = files.reduce((sum, stat) => sum + stat.size, 0);
  return Math.max(String(size).length, files.length < stats.length ? 7 : 1);
}

export const wc = utility({
  summary: 'Count the lines, words and bytes of each file.',
  operands: '[FILE...]',
  flags: {
    lines: flag('-l --lines', 'count lines'),
    words: flag('-w --words', 'count words'),
    chars: flag('-m --chars', 'count characters'),
    bytes: flag('-c --bytes', 'count bytes'),
    longest: flag('-L --max-line-length', 'measure the widest line'),
  },
  standsInWith: ['lines', 'words', 'chars', 'bytes'],
  run(io, { flags, operands, given }) {
    const shown =
      given.length === 0
        ? (['lines', 'words', 'bytes'] as const)
        : columns.filter((column) => flags[column]);
    const isAligned = shown.length > 1 || operands.length > 1;
    if (isAligned || operands.some((path) => path.includes('\n'))) io.host.doubt();
    // GNU's program only asks a file for its size, and so leaves a shared input where it was.
    if ((shown[0] === 'bytes' || shown[0] === 'chars') && (operands.at(0) ?? '-') === '-')
      io.host.doubt();
    const width = isAligned ? columnWidth(operands.length === 0 ? ['-'] : operands) : 1;
    const readsCharacters = shown.some((column) => column !== 'lines' && column !== 'bytes');
    const utf8 = readsCharacters && io.isUtf8();
    const report = (tally: Tally, name: string): void => {
      io.print(
        `${shown.map((column) => String(tally[column]).padStart(width)).join(' ')}${name}\n`,
      );
    };
    let scratch: Uint8Array | null = null;
    const total = new Tally();
    io.eachInput(operands, (input, path) => {
      const tally = new Tally();
      for (;;) {
        const chunk = utf8 ? wholeCharacters(input) : input.chunk();
        if (chunk === '') break;
        tally.bytes += chunk.length;
        if (shown[0] === 'lines') tally.addLines(chunk);
        if (!readsCharacters) continue;
        // Versions of GNU's program differ on whether other bytes make words.
        if (io.host.isStandIn && /[^\t-\r -~]/.test(chunk)) io.host.doubt();
        if (flags.longest || chunk.length < 1000 || (utf8 && !isAscii(chunk)))
          tally.addCharacters(chunk, utf8);
        else {
          scratch ??= new Uint8Array(1 << 17);
          sys.copyBytes(chunk, scratch);
          tally.addWords(scratch, chunk.length);
        }
      }
      report(tally, operands.length === 0 ? '' : ` ${path}`);
      total.addTally(tally);
    });
    if (operands.length > 1) report(total, ' total');
  },
});
