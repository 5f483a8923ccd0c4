/**
 * Most rows of a CSV have no quotes, and teach nothing new about the types of their columns. One
 * regular expression finds a run of such rows, and they become TSV8 by a change of separator.
 */

import type { CsvReader } from '../../../lang/data/csv.ts';
import { Kind } from '../../../lang/data/infer.ts';
import { sys } from '../../os/sys.ts';

/** The engine keeps a place to go back to for each row of a run. */
const LONGEST_RUN = 100;
/** A pattern is costly to make, so the kinds are looked at again only after this many other rows. */
const PATIENCE = 200;
const MOST_COLUMNS = 200;

/** Matches only cells that are of these kinds, and that TSV8 writes as they are. */
function cellPattern(kinds: number, separator: string): string {
  if (kinds >= Number(Kind.Text)) {
    return String.raw`(?! |null[${separator}\r\n])[^\0-\x1f"'\x80-\xff${separator}]*(?<! )`;
  }
  const has = (wanted: number): boolean => (kinds & wanted) === wanted;
  const places = has(Kind.Float | Kind.PointFloat)
    ? String.raw`\d{1,5}`
    : String.raw`\d\d?(?:\d\d)?(?<!\.\d{3})`;
  const fraction = has(Kind.Float) ? String.raw`(?:\.${places})${has(Kind.Int) ? '?' : ''}` : '';
  return has(Kind.Int) || has(Kind.Float) ? String.raw`(?:-?(?:0|[1-9]\d{0,9})${fraction})?` : '';
}

export class PlainRows {
  private pattern: RegExp | null = null;
  private misses = 0;
  private readonly separator: string;

  /** `kinds` is the list that the slow way keeps up to date. Its bits are only ever added to. */
  constructor(
    private readonly reader: CsvReader,
    private readonly kinds: readonly number[],
  ) {
    this.separator = `\\x${reader.dialect.separator.charCodeAt(0).toString(16).padStart(2, '0')}`;
  }

  /** Whether the separator cannot be taken for part of a number, or for padding. */
  static suits({ dialect }: CsvReader, columns: number): boolean {
    return ',;\t|'.includes(dialect.separator) && !dialect.skipSpaces && columns <= MOST_COLUMNS;
  }

  /** Gives the next rows as TSV8, or '' if the next record must be read the slow way. */
  take(): string {
    const lines = this.pattern === null ? '' : this.reader.takeLines(this.pattern);
    if (lines !== '') return sys.tabbedRows(lines, this.reader.dialect.separator.charCodeAt(0));
    if (++this.misses % PATIENCE === 0) this.learn();
    return '';
  }

  private learn(): void {
    const { separator } = this;
    const cells = this.kinds.map((kinds) => cellPattern(kinds, separator)).join(separator);
    // A blank row is dropped, and one that may be a total is warned of, so both go the slow way.
    const row = String.raw`(?![${separator}]*\r?\n|(?:grand )?total)${cells}\r?\n`;
    const source = `(?:${row}){1,${LONGEST_RUN}}`;
    if (source !== this.pattern?.source) this.pattern = new RegExp(source, 'yi');
  }
}
