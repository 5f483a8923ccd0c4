/** Finds the columns in text that is aligned with spaces, as `ps` and `df` print it. */

interface Heading {
  start: number;
  end: number;
}

/** A line as its characters, each of which may be several bytes. */
type Line = string[];

function isBlankAt(line: Line, at: number): boolean {
  return at >= line.length || line[at] === ' ' || line[at] === '\t';
}

function textOf(line: Line, start: number, end?: number): string {
  return line
    .slice(start, end)
    .join('')
    .replace(/^[ \t]+|[ \t]+$/g, '');
}

function wordsOf(line: Line): Heading[] {
  const words: Heading[] = [];
  for (let at = 0; at < line.length; at++) {
    if (isBlankAt(line, at)) continue;
    if (at === 0 || isBlankAt(line, at - 1)) words.push({ start: at, end: at });
    words[words.length - 1].end++;
  }
  return words;
}

/** A word goes on with the name before it, as in `Mounted on`, if no row has a cell beneath it. */
function headingsOf(header: Line, rows: Line[]): Heading[] {
  const words = wordsOf(header);
  const isAligned = words.some(({ start }, i) => start > (words[i - 1]?.end ?? -1) + 1);
  const headings: Heading[] = [];
  for (const word of words) {
    const last = headings.at(-1);
    const hasOwnCell = (row: Line): boolean =>
      textOf(row, word.start, word.end) !== '' && isBlankAt(row, word.start - 1);
    // By chance some cells may have a single space just there.
    const isPhrase = ({ start }: Heading): boolean =>
      /^[A-Z][a-z]+ [a-z]+$/.test(textOf(header, start, word.end)) &&
      !rows.every(hasOwnCell) &&
      !rows.some((row) => hasOwnCell(row) && row.slice(start, word.end).join('').includes('  '));
    const isClose = isAligned && rows.length > 0 && last?.end === word.start - 1;
    if (isClose && (!rows.some(hasOwnCell) || isPhrase(last))) last.end = word.end;
    else headings.push(word);
  }
  // As in the output of `free`, the rows may have labels under no heading.
  const [first] = words;
  const hasLabel = (row: Line): boolean => {
    const [label, cell] = [wordsOf(row).at(0), textOf(row, first.start, first.end)];
    return label?.start === 0 && label.end < first.start && cell !== '';
  };
  return rows.length > 0 && rows.every(hasLabel) ? [{ start: 0, end: 0 }, ...headings] : headings;
}

/** Gives the place where each column starts, or null if a cell has pushed others aside. */
function startsOf(headings: Heading[], rows: Line[]): number[] | null {
  const starts = [0];
  for (let i = 1; i < headings.length; i++) {
    let at = headings[i].start - 1;
    while (at >= headings[i - 1].end && !rows.every((row) => isBlankAt(row, at))) at--;
    if (at < headings[i - 1].end) return null;
    starts.push(at);
  }
  return starts;
}

/** The first record holds the names. The last cell of a record takes the rest of its line. */
export function splitAligned(lines: string[]): string[][] {
  const [header, ...rows] = lines.map((line): Line => line.match(/[^][\x80-\xbf]*/g) ?? []);
  const headings = headingsOf(header, rows);
  const shared = startsOf(headings, rows);
  const cellsOf = (row: Line): string[] => {
    const starts = shared ?? wordsOf(row).map(({ start }) => start);
    return headings.map((_, i) =>
      textOf(row, starts[i] ?? row.length, i + 1 < headings.length ? starts[i + 1] : undefined),
    );
  };
  return [
    headings.map(({ start, end }) => textOf(header, start, end) || 'c1'),
    ...rows.map(cellsOf),
  ];
}
