/**
 * Bash's history file: a command to a line, perhaps after a `#SECONDS` line. A command of several
 * lines always gets such a line, which tells the reader to look for the command's end.
 */

export interface Entry {
  readonly text: string;
  /** Seconds since the epoch, or 0 if unknown. */
  readonly time: number;
}

const MAX_LINES_IN_ENTRY = 1000;
const timestamp = /^#\d+$/;

export function formatEntries(entries: readonly Entry[], stamped: boolean): string {
  const format = ({ text, time }: Entry): string =>
    (stamped && time > 0) || text.includes('\n') ? `#${time}\n${text}\n` : `${text}\n`;
  return entries.map(format).join('');
}

/** The index after the command that starts at `first`. An unfinished command is one line. */
function endOfCommand(lines: string[], first: number, isIncomplete: Incomplete): number {
  const limit = Math.min(lines.length, first + MAX_LINES_IN_ENTRY);
  const isBoundary = (index: number): boolean => index >= limit || timestamp.test(lines[index]);
  if (isBoundary(first + 1)) return first + 1;
  for (let end = first + 1; ; end++) {
    if (!isIncomplete(lines.slice(first, end).join('\n'))) return end;
    if (isBoundary(end)) return first + 1;
  }
}

function nextStamp(lines: string[], first: number): number {
  let end = first;
  while (end < lines.length && !timestamp.test(lines[end])) end++;
  return end;
}

type Incomplete = (text: string) => boolean;

/** With `byStamps`, in a file that starts with a time stamp an entry runs to the next stamp. */
export function parseEntries(
  text: string,
  isIncomplete: Incomplete,
  byStamps: boolean = false,
): Entry[] {
  const lines = text
    .replace(/^\xef\xbb\xbf/, '')
    .replaceAll('\0', '')
    .split(/\r?\n/);
  if (lines.at(-1) === '') lines.pop();
  const entries: Entry[] = [];
  for (let at = 0; at < lines.length; at++) {
    if (lines[at] === '') continue;
    if (!timestamp.test(lines[at])) entries.push({ text: lines[at], time: 0 });
    else if (at + 1 < lines.length && !timestamp.test(lines[at + 1])) {
      const end =
        byStamps && timestamp.test(lines[0])
          ? nextStamp(lines, at + 1)
          : endOfCommand(lines, at + 1, isIncomplete);
      entries.push({ text: lines.slice(at + 1, end).join('\n'), time: Number(lines[at].slice(1)) });
      at = end - 1;
    }
  }
  return entries;
}
