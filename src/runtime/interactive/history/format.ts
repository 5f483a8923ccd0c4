/**
 * Bash's history file: a command to a line, perhaps after a `#SECONDS` line. A command of several
 * lines always gets such a line, which tells the reader to look for the command's end.
 */

export interface Entry {
  readonly text: string;
  /** Seconds since the epoch, or 0 if unknown. */
  readonly time: number;
}

/** The text of a history file, and where in it each command starts and ends. */
export interface FileIndex {
  readonly text: string;
  readonly starts: number[];
  readonly ends: number[];
}

type Incomplete = (text: string) => boolean;

const MAX_LINES_IN_ENTRY = 1000;
const HASH = 0x23;
const timestamp = /#\d+\n/y;

export function formatEntry({ text, time }: Entry, stamped: boolean): string {
  return (stamped && time > 0) || text.includes('\n') ? `#${time}\n${text}\n` : `${text}\n`;
}

export function formatEntries(entries: readonly Entry[], stamped: boolean): string {
  return entries.map((entry) => formatEntry(entry, stamped)).join('');
}

function isStampAt(text: string, at: number): boolean {
  if (at >= text.length || text.charCodeAt(at) !== HASH) return false;
  timestamp.lastIndex = at;
  return timestamp.test(text);
}

/** Whether no command can go on past the newline at `end`. */
function isBoundary(text: string, end: number): boolean {
  return end + 1 === text.length || isStampAt(text, end + 1);
}

/** Gives the last newline of the command at `start`. An unfinished command is one line. */
function endOfCommand(text: string, start: number, isIncomplete: Incomplete): number {
  const firstEnd = text.indexOf('\n', start);
  if (isBoundary(text, firstEnd)) return firstEnd;
  for (let end = firstEnd, lines = 1; ; end = text.indexOf('\n', end + 1), lines++) {
    if (!isIncomplete(text.slice(start, end))) return end;
    if (lines === MAX_LINES_IN_ENTRY || isBoundary(text, end)) return firstEnd;
  }
}

function endBeforeStamp(text: string, start: number): number {
  let end = text.indexOf('\n', start);
  while (!isBoundary(text, end)) end = text.indexOf('\n', end + 1);
  return end;
}

/** Gives lines that each end in a plain newline. */
function cleaned(contents: string): string {
  let text = contents.startsWith('\xef\xbb\xbf') ? contents.slice(3) : contents;
  if (text.includes('\0')) text = text.replaceAll('\0', '');
  if (text.includes('\r')) text = text.replaceAll('\r\n', '\n');
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}

/** With `byStamps`, in a file that starts with a time stamp an entry runs to the next stamp. */
export function indexEntries(
  contents: string,
  isIncomplete: Incomplete,
  byStamps: boolean,
): FileIndex {
  const text = cleaned(contents);
  const index: FileIndex = { text, starts: [], ends: [] };
  const runsToStamp = byStamps && isStampAt(text, 0);
  for (let at = 0; at < text.length;) {
    let start = at;
    let end = text.indexOf('\n', at);
    const isStamped = isStampAt(text, at);
    const isEntry = isStamped ? !isBoundary(text, end) : end > at;
    if (isStamped && isEntry) {
      start = end + 1;
      end = runsToStamp ? endBeforeStamp(text, start) : endOfCommand(text, start, isIncomplete);
    }
    if (isEntry) {
      index.starts.push(start);
      index.ends.push(end);
    }
    at = end + 1;
  }
  return index;
}

export function entryAt({ text, starts, ends }: FileIndex, index: number): Entry {
  const start = starts[index];
  const above = start < 2 ? 0 : text.lastIndexOf('\n', start - 2) + 1;
  const time = isStampAt(text, above) ? Number(text.slice(above + 1, start - 1)) : 0;
  return { text: text.slice(start, ends[index]), time };
}
