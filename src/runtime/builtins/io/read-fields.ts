import { pieceOf } from '../../../lang/text/piece.ts';
import { splitShort } from '../../../lang/text/primitives.ts';
import { CharClass, type Splitter } from '../../state/splitter.ts';

/** What `read` got. `escaped` holds the offsets of the bytes that a backslash quoted. */
export interface Line {
  text: string;
  escaped: Set<number> | null;
}

function isWhite({ text, escaped }: Line, { classes }: Splitter, at: number): boolean {
  return classes[text.charCodeAt(at)] === CharClass.White && escaped?.has(at) !== true;
}

function skipWhite(line: Line, splitter: Splitter, at: number, end: number): number {
  while (at < end && isWhite(line, splitter, at)) at++;
  return at;
}

function delimiterAt({ text, escaped }: Line, splitter: Splitter, at: number): number {
  return escaped?.has(at) === true ? 0 : splitter.delimiterAt(text, at);
}

function fieldEnd(line: Line, splitter: Splitter, at: number, end: number): number {
  const { text } = line;
  const { classes } = splitter;
  for (; at < end; at++) {
    if (classes[text.charCodeAt(at)] === CharClass.Plain) continue;
    if (isWhite(line, splitter, at) || delimiterAt(line, splitter, at) > 0) break;
  }
  return at;
}

/** Gives the one character of IFS that can be in the line, if any, so that it can be searched for. */
function soleSeparator({ text, escaped }: Line, { ifs }: Splitter): string | null {
  if (escaped !== null) return null;
  if (ifs?.length === 1) return ifs < '\x80' ? ifs : null;
  const isDefault = ifs === undefined || ifs === ' \t\n';
  return isDefault && !text.includes('\t') && !text.includes('\n') ? ' ' : null;
}

function nextOccurrence(text: string, separator: string, at: number, end: number): number {
  const found = text.indexOf(separator, at);
  return found < 0 || found > end ? end : found;
}

/** The commonest way to read a table has one delimiter in IFS, and no white space. */
function splitAtDelimiter(text: string, delimiter: string, limit: number): string[] {
  const fields: string[] = [];
  const { length } = text;
  for (let at = 0, stop; at < length; at = stop + 1) {
    stop = text.indexOf(delimiter, at);
    if (stop < 0 || (fields.length === limit - 1 && stop < length - 1)) stop = length;
    fields.push(pieceOf(text, at, stop));
  }
  return fields;
}

/** Most lines have one separator between fields, and none at their end. Gives undefined for the others. */
function splitNeatLine(
  text: string,
  separator: string,
  isWhite: boolean,
  limit: number,
): string[] | undefined {
  if (text === '' || text[text.length - 1] === separator) return undefined;
  const fields = splitShort(text, separator, limit === Infinity ? -1 : limit - 1, -1);
  if (fields === undefined || !isWhite) return fields;
  for (let i = 0; i < fields.length; i++) if (fields[i].length === 0) return undefined;
  return fields[fields.length - 1][0] === separator ? undefined : fields;
}

/** Splits a line into at most `limit` fields; the last takes all that remains. */
export function splitLine(line: Line, splitter: Splitter, limit: number): string[] {
  const { text } = line;
  if (splitter.ifs === '') return text === '' ? [] : [text];
  const separator = soleSeparator(line, splitter);
  if (separator !== null) {
    const isDelimiter = splitter.classes[separator.charCodeAt(0)] === CharClass.Delimiter;
    const neat = splitNeatLine(text, separator, !isDelimiter, limit);
    if (neat !== undefined || isDelimiter) return neat ?? splitAtDelimiter(text, separator, limit);
  }
  let end = text.length;
  let at = skipWhite(line, splitter, 0, end);
  while (end > at && isWhite(line, splitter, end - 1)) end--;
  const fields: string[] = [];
  while (at < end) {
    const start = at;
    const stop =
      separator === null
        ? fieldEnd(line, splitter, at, end)
        : nextOccurrence(text, separator, at, end);
    at = skipWhite(line, splitter, stop, end);
    if (at < end) at = skipWhite(line, splitter, at + delimiterAt(line, splitter, at), end);
    const isRest = fields.length === limit - 1 && at < end;
    // bash trims the rest of a line without regard to backslashes.
    if (isRest) while (splitter.classes[text.charCodeAt(end - 1)] === CharClass.White) end--;
    fields.push(pieceOf(text, start, isRest ? end : stop));
    if (isRest) break;
  }
  return fields;
}
