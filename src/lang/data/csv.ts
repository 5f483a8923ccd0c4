/** Reads and writes CSV and its relatives, a record at a time. */

export interface CsvDialect {
  separator: string;
  /** A quote at the start of a cell: always opens one, only if it is well closed, or never. */
  quotes: 'strict' | 'lenient' | 'none';
  /** Cells start after any spaces, as in `a, b, c`. */
  skipSpaces: boolean;
}

/** A file that cannot be read without guessing. */
export class CsvError {
  constructor(
    readonly message: string,
    readonly line: number,
    readonly hint?: string,
  ) {}
}

const QUOTE = 0x22;
const LF = 0x0a;
const CR = 0x0d;

function unquoted(cell: string): string {
  const text = cell.includes('"') ? cell.replace(/""/g, '"') : cell;
  return text.includes('\r') ? text.replaceAll('\r\n', '\n') : text;
}

export class CsvReader {
  /** The line on which the last record started. */
  line = 0;
  /** Only the first cell of the last record was quoted, which makes it a row even if it is empty. */
  wasMarked = false;
  private at = 0;
  private ended = false;

  constructor(
    private text: string,
    /** Gives more text, or '' at the end. */
    private readonly read: () => string,
    readonly dialect: CsvDialect,
    private nextLine = 1,
  ) {}

  /** Null at the end. A line may end in LF, CRLF or CR. */
  next(): string[] | null {
    this.line = this.nextLine;
    for (;;) {
      if (this.at === this.text.length && this.ended) return null;
      const cells = this.record();
      if (cells !== null) return cells;
      this.refill();
    }
  }

  /** Takes the whole lines that a sticky pattern matches from here, without their CRs. */
  takeLines(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return '';
    const lines = this.text.slice(this.at, pattern.lastIndex);
    this.at = pattern.lastIndex;
    for (let at = lines.indexOf('\n'); at >= 0; at = lines.indexOf('\n', at + 1)) this.nextLine++;
    return lines.includes('\r') ? lines.replaceAll('\r', '') : lines;
  }

  /** Doubles what is held, so that one huge record is not scanned over and over. */
  private refill(): void {
    const held = this.text.slice(this.at);
    const pieces = [held];
    for (let size = 0; size <= held.length && !this.ended;) {
      const piece = this.read();
      this.ended = piece === '';
      size += piece.length;
      pieces.push(piece);
    }
    this.text = pieces.join('');
    this.at = 0;
  }

  /** Null if the record may go on beyond the text that is held. */
  private record(): string[] | null {
    const { text, dialect } = this;
    const separator = dialect.separator.charCodeAt(0);
    const cells: string[] = [];
    let breaks = 1;
    for (let at = this.at; ; at++) {
      if (dialect.skipSpaces) while (text[at] === ' ') at++;
      const start = at;
      const close = at < text.length && text.charCodeAt(at) === QUOTE ? this.closingQuote(at) : 0;
      if (close < 0) return null;
      let byte = 0;
      for (at = close || at; at < text.length; at++) {
        byte = text.charCodeAt(at);
        if (byte === separator || byte === LF || byte === CR) break;
      }
      if (at + (byte === CR ? 1 : 0) >= text.length && !this.ended) return null;
      const cell = close > 0 ? text.slice(start + 1, close) : text.slice(start, at);
      if (close > 0 && /[\r\n]/.test(cell)) breaks += cell.match(/\r\n?|\n/g)?.length ?? 0;
      cells[cells.length] = close > 0 ? unquoted(cell) : cell;
      if (close > 0 || cells.length === 1) this.wasMarked = close > 0 && cells.length === 1;
      if (at < text.length && byte === separator) continue;
      const lineEnd = byte === CR && text[at + 1] === '\n' ? 2 : 1;
      this.at = Math.min(at + lineEnd, text.length);
      this.nextLine += breaks;
      return cells;
    }
  }

  /** 0 if the quote at `open` is mere text, and -1 if more text is needed to tell. */
  private closingQuote(open: number): number {
    const { text, dialect } = this;
    if (dialect.quotes === 'none') return 0;
    let close = text.indexOf('"', open + 1);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    let after = close + 1;
    while (text[after] === ' ') after++;
    if (!this.ended && (close < 0 || after >= text.length)) return -1;
    const endsCell = after >= text.length || `${dialect.separator}\r\n`.includes(text[after]);
    if (close >= 0 && endsCell) return close;
    if (dialect.quotes === 'lenient') return 0;
    const problem =
      close < 0 ? 'a quoted cell is never closed' : 'text follows the quote that ends a cell';
    throw new CsvError(
      problem,
      this.line,
      'write a quote within a cell as "", or pass --no-quotes',
    );
  }
}

export function isBlankRecord(cells: string[]): boolean {
  for (const cell of cells) if (cell !== '' && !/^[ \t]+$/.test(cell)) return false;
  return true;
}

const separators = [',', ';', '\t', '|'];
const SAMPLE_RECORDS = 50;

/** How many of the first records have the commonest number of cells, if that is over one. */
function fit(sample: string, separator: string): { records: number; width: number } {
  const reader = new CsvReader(sample, () => '', { separator, quotes: 'none', skipSpaces: true });
  const counts = new Map<number, number>();
  let headerWidth = 0;
  for (let seen = 0; seen < SAMPLE_RECORDS; seen++) {
    const cells = reader.next();
    if (cells === null) break;
    if (isBlankRecord(cells)) continue;
    headerWidth ||= cells.length;
    if (cells.length > 1) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  }
  const [width, records] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [0, 0];
  // A separator that the header lacks may be mere text, such as a decimal comma.
  return { records: width === headerWidth ? records + SAMPLE_RECORDS : records, width };
}

/** Finds the separator that splits the first records most evenly. */
export function guessSeparator(sample: string): string {
  const outsideQuotes = sample.replace(
    /(?<=^|[,;\t|\r\n]) *"(?:[^"]|"")*" *(?=$|[,;\t|\r\n])/g,
    'x',
  );
  const [best, second] = separators
    .map((separator) => ({ separator, ...fit(outsideQuotes, separator) }))
    .sort((a, b) => b.records - a.records || b.width - a.width);
  if (best.records === 0 || (best.records <= SAMPLE_RECORDS && best.width < 3)) return ',';
  if (best.records !== second.records || best.width !== second.width) return best.separator;
  const both = `${JSON.stringify(best.separator)} and ${JSON.stringify(second.separator)}`;
  throw new CsvError(`both ${both} could be the separator`, 1, 'choose one with --sep');
}

/** If the cell `guidesGuess`, a reader might take any separator in it for the file's. */
export function csvCell(text: string, separator: string, guidesGuess: boolean): string {
  const needsQuotes =
    /["\r\n]|^ | $/.test(text) ||
    text.includes(separator) ||
    (guidesGuess && separators.some((other) => text.includes(other)));
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A spreadsheet would run text that starts like a formula, and shows it as text after a `'`. */
export function defuseFormula(text: string): string {
  return /^(?: *[=+@-]|[\t\r])/.test(text) && !/^[+-]?\d+(?:\.\d+)?$/.test(text)
    ? `'${text}`
    : text;
}
