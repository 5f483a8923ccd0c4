// Anchors and tables of contents. They are made from the HTML, since pages may write headings in it.
import { escapeHtml, textOfHtml } from './page.ts';

export interface Heading {
  level: number;
  id: string;
  text: string;
  /** The HTML from here to the next heading. */
  section: string;
}

export interface TreeItem {
  text: string;
  url: string;
  current?: boolean;
  children: TreeItem[];
}

const headingPattern = /<!--[^]*?-->|<h([1-6])(\s[^>]*)?>([^]*?)<\/h\1>/g;
const idPattern = /\s(?:id|name)=["']([^"']*)/g;

export function anchorsIn(html: string): Set<string> {
  const tags = html.match(/<\w[^>]*>/g) ?? [];
  return new Set([
    'top',
    ...[...tags.join('').matchAll(idPattern)].map(([, id]) => textOfHtml(id)),
  ]);
}

/** Gives each heading an anchor, spelt as GitHub spells it so that links work in both places. */
export function addAnchors(html: string, keepCase: boolean): { html: string; headings: Heading[] } {
  const taken = anchorsIn(html);
  const freshId = (text: string): string => {
    const cased = keepCase ? text : text.toLowerCase();
    const base = cased.replace(/[^\p{L}\p{N}_ -]/gu, '').replaceAll(' ', '-') || 'section';
    let id = base;
    for (let count = 1; taken.has(id); count++) id = `${base}-${count}`;
    taken.add(id);
    return id;
  };

  const matches = [...html.matchAll(headingPattern)].filter(([, level]) => level !== undefined);
  const headings: Heading[] = [];
  let result = html.slice(0, matches.at(0)?.index);
  matches.forEach((match, index) => {
    const [whole, level, attributes = '', content] = match;
    const text = textOfHtml(content);
    const written = [...attributes.matchAll(idPattern)].at(0)?.[1];
    const id = written ?? freshId(text);
    const section = html.slice(match.index + whole.length, matches.at(index + 1)?.index);
    if (text !== '') headings.push({ level: Number(level), id, text, section });
    const added = written === undefined ? ` id="${id}"` : '';
    result += `<h${level}${attributes}${added}>${content}</h${level}>${section}`;
  });
  return { html: result, headings };
}

/** The second and third levels of a page that is at `url`. */
export function outline(headings: Heading[], url = ''): TreeItem[] {
  const items: TreeItem[] = [];
  let parent: TreeItem | undefined;
  for (const { level, id, text } of headings) {
    const item = { text, url: `${url}#${id}`, children: [] };
    if (level === 2) items.push((parent = item));
    if (level === 3) (parent?.children ?? items).push(item);
  }
  return items;
}

export function renderTree(items: TreeItem[], depth = Infinity): string {
  if (items.length === 0 || depth <= 0) return '';
  const lines = items.map(({ text, url, current, children }) => {
    const mark = current ? ' class="current" aria-current="page"' : '';
    const link = `<a href="${escapeHtml(url)}"${mark}>${escapeHtml(text)}</a>`;
    return `<li>${link}${renderTree(children, depth - 1)}</li>\n`;
  });
  return `<ul>\n${lines.join('')}</ul>`;
}

/** Fills `<div id="toc">` and `<div id="dense-toc">`, which differ only in style. */
export function fillContents(html: string, headings: Heading[]): string {
  const contents = renderTree(outline(headings));
  return html.replace(/<div\s+id=["'](?:dense-)?toc["'][^>]*>/g, (tag) => tag + contents);
}
