import { CharClass, type Splitter } from '../expand/splitter.ts';

/** What `read` got. `escaped` holds the offsets of the bytes that a backslash quoted. */
export interface Line {
  text: string;
  escaped: Set<number> | null;
}

/** Splits a line into at most `limit` fields; the last takes all that remains. */
export function splitLine({ text, escaped }: Line, splitter: Splitter, limit: number): string[] {
  const { classes } = splitter;
  const isWhite = (at: number): boolean =>
    classes[text.charCodeAt(at)] === CharClass.White && escaped?.has(at) !== true;
  const delimiterAt = (at: number): number =>
    escaped?.has(at) === true ? 0 : splitter.delimiterAt(text, at);

  let [at, end] = [0, text.length];
  while (at < end && isWhite(at)) at++;
  while (end > at && isWhite(end - 1)) end--;
  const fields: string[] = [];
  while (at < end) {
    const start = at;
    while (
      at < end &&
      (classes[text.charCodeAt(at)] === CharClass.Plain || !(isWhite(at) || delimiterAt(at) > 0))
    )
      at++;
    const stop = at;
    while (at < end && isWhite(at)) at++;
    if (at < end) at += delimiterAt(at);
    while (at < end && isWhite(at)) at++;
    const isRest = fields.length === limit - 1 && at < end;
    fields.push(text.slice(start, isRest ? end : stop));
    if (isRest) break;
  }
  return fields;
}
