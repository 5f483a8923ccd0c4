// Reads the pages, templates and settings that people write for the tools.
import { readFileSync } from 'node:fs';
import { en } from 'zod/locales';
import type * as z from 'zod/mini';
import { DecodeError } from '../../lang/data/data.ts';
import { decodeJson } from '../../lang/data/json-decoder.ts';
import { formatSite } from '../../lang/text/diagnostic.ts';
import { Source } from '../../lang/text/source.ts';
import { fromBytes, toBytes } from '../../lang/text/utf8.ts';
import { ToolError, UsageError } from './failure.ts';

/** UTF-16 shows itself by its byte order mark, or by the zero byte of an ASCII character. */
function encodingOf([first, second]: Buffer): string {
  const isAscii = (byte: number): boolean => byte >= 0x09 && byte < 0x7f;
  if ((first === 0xff && second === 0xfe) || (isAscii(first) && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && isAscii(second))
    ? 'utf-16be'
    : 'utf-8';
}

/** UTF-8 or UTF-16 text, without a byte order mark and with plain newlines. */
export function readText(path: string): string {
  const bytes = readFileSync(path);
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0')) throw new ToolError(`${path}: not a text file`);
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    throw new ToolError(
      `${path}:${line}: not valid ${encoding.slice(0, 6).toUpperCase()}; save it as UTF-8`,
    );
  }
  return text.replace(/\r\n?/g, '\n');
}

/** A JSON file that must fit `schema`. An error names the line, or the setting. */
export function readSettings<T>(path: string, schema: z.ZodMiniType<T>): T {
  const result = schema.safeParse(readJson(path), { error: en().localeError });
  if (result.success) return result.data;
  const lines = result.error.issues.map((issue) =>
    [path, issue.path.join('.'), issue.message].filter(Boolean).join(': '),
  );
  throw new UsageError(lines.join('\n'));
}

function readJson(path: string): unknown {
  const text = readText(path);
  const source = new Source(toBytes(path), toBytes(text));
  try {
    decodeJson(source.text, false); // JSON.parse would not say where a mistake is
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    throw new UsageError(fromBytes(`${formatSite({ source, span: error })}: ${error.message}`));
  }
  return JSON.parse(text);
}
