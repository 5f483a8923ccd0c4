import { charLength } from '../text/utf8.ts';
import { ParseError } from './error.ts';
import type { Scanner } from './scanner.ts';

export const byteOrderMark = '\xef\xbb\xbf';

/** How a file was saved, if that is why a shell cannot read it, and the cure. */
export function encodingAdvice(text: string): string | undefined {
  if (text.startsWith('\xff\xfe') || text.startsWith('\xfe\xff')) {
    return 'this file is UTF-16; convert it with: iconv -f UTF-16 -t UTF-8';
  }
  if (text.includes('\r\n')) {
    return "this file has CRLF (Windows) line ends; convert it with: sed -i 's/\\r$//'";
  }
  if (text.endsWith('\r') && !text.includes('\n')) {
    return "this file has CR line ends; convert it with: tr '\\r' '\\n'";
  }
  if (text.startsWith(byteOrderMark)) {
    return "this file starts with a byte order mark (BOM); remove it with: sed -i '1s/^\\xef\\xbb\\xbf//'";
  }
  return undefined;
}

/** The same error, with advice if the way the file was saved may have caused it. */
export function withEncodingAdvice(error: ParseError, readsCrlf: boolean): ParseError {
  const { text } = error.site.source;
  const advice = readsCrlf && !/^(\xff\xfe|\xfe\xff)/.test(text) ? undefined : encodingAdvice(text);
  if (advice === undefined) return error;
  return new ParseError(error.message, error.site, error.incomplete, advice);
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
