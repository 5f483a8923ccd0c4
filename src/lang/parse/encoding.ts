import { charLength } from '../text/utf8.ts';
import { ParseError } from './error.ts';
import type { Scanner } from './scanner.ts';

export const byteOrderMark = '\xef\xbb\xbf';

/** It has a byte order mark, or else a zero beside each of its first characters. */
export function isUtf16(text: string): boolean {
  return /^(?:\xff\xfe|\xfe\xff|(?:[\t-~]\0){3}|(?:\0[\t-~]){3})/.test(text);
}

/** How a file was saved, if that is why a shell cannot read it, and the cure. */
export function encodingAdvice(text: string): string | undefined {
  if (isUtf16(text)) {
    const order = text[0] === '\0' ? 'BE' : text[1] === '\0' ? 'LE' : '';
    return `this file is UTF-16; convert it with: iconv -f UTF-16${order} -t UTF-8`;
  }
  if (text.includes('\r\n')) {
    return "this file has CRLF (Windows) line ends; convert it with: sed -i 's/\\r$//'";
  }
  if (text.includes('\r') && !text.includes('\n')) {
    return "this file's lines end in a bare carriage return; convert it with: tr '\\r' '\\n'";
  }
  if (text.startsWith(byteOrderMark)) {
    return "this file starts with a byte order mark (BOM); remove it with: sed -i '1s/^\\xef\\xbb\\xbf//'";
  }
  return undefined;
}

/** The same error, with advice if the way the file was saved may have caused it. */
export function withEncodingAdvice(error: ParseError, readsCrlf: boolean): ParseError {
  const { text } = error.site.source;
  const advice = readsCrlf && !isUtf16(text) ? undefined : encodingAdvice(text);
  if (advice === undefined) return error;
  return new ParseError(error, error.site, error.incomplete, advice);
}

/** For `strict_parse_utf8`: checks the text from `start` to here. */
export function checkUtf8(s: Scanner, start: number): void {
  const text = s.since(start);
  for (let at = 0; at < text.length; at += charLength(text, at)) {
    if (text.charCodeAt(at) >= 0x80 && charLength(text, at) === 1) {
      throw new ParseError('invalid UTF-8 (strict_parse_utf8)', s.site(start + at, start + at));
    }
  }
}
