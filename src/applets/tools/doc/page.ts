// One Markdown page: its front matter and its tokens.
import MarkdownIt, { type Token } from 'markdown-it';
import { parseDocument } from 'yaml';

export interface Page {
  /** Its path from the source folder, without the extension. */
  name: string;
  path: string;
  text: string;
  meta: Record<string, string | undefined>;
  /** The text with blank lines in place of the front matter, so that lines keep their numbers. */
  body: string;
}

/** Reports a problem that does not stop the build. */
export type Warn = (place: string, message: string) => void;

export const markdown = new MarkdownIt({ html: true });
export const escapeHtml = markdown.utils.escapeHtml;

export function splitFrontMatter(text: string): Pick<Page, 'meta' | 'body'> {
  const [whole, fields] = /^---[ \t]*\n(?=[\w-]+:)([^]*?)\n---[ \t]*$/m.exec(text) ?? [];
  if (whole === undefined || !text.startsWith(whole)) return { meta: {}, body: text };
  return { meta: readFields(fields), body: whole.replace(/.+/g, '') + text.slice(whole.length) };
}

/** YAML if it is valid; otherwise `key: value` lines, since titles often hold a bare colon. */
function readFields(fields: string): Page['meta'] {
  const document = parseDocument(fields, { schema: 'failsafe' });
  const entries: [string, unknown][] =
    document.errors.length === 0
      ? Object.entries(document.toJS())
      : [...fields.matchAll(/^([\w-]+):[ \t]*(.*)$/gm)].map(([, key, value]) => [key, value]);
  return Object.fromEntries(entries.map(([key, value]) => [key, String(value).trim()]));
}

export function isOn(page: Page, field: string): boolean {
  return /^(yes|true|on|1)$/i.test(page.meta[field] ?? '');
}

export function tokensOf(page: Pick<Page, 'body'>): Token[] {
  return markdown.parse(page.body, {});
}

/** The first line of a block token, counted from 1. */
export function lineOf(token: Token): number {
  return (token.map?.[0] ?? 0) + 1;
}

/** The first word after a fence, and the rest. */
export function fenceInfo(token: Token): { language: string; rest: string } {
  const [, language, rest] = /^(\S*)\s*(.*)$/.exec(token.info.trim()) ?? ['', '', ''];
  return { language, rest };
}

export function textOfHtml(html: string): string {
  const bare = html.replace(/<(script|style|svg)\b[^]*?<\/\1>|<!--[^]*?-->|<[^>]*>/g, '');
  // Doubling the backslashes leaves only entities to be decoded.
  return markdown.utils.unescapeAll(bare.replaceAll('\\', '\\\\')).replace(/\s+/g, ' ').trim();
}
