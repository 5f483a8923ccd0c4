// The data behind the two generated pages: the general index and the search.
import { urlFrom } from './links.ts';
import type { Document } from './navigation.ts';
import { textOfHtml } from './page.ts';
import { asText } from './templates.ts';

interface Section {
  url: string;
  title: string;
  /** The title of its page. */
  page: string;
  text: string;
}

function sectionsOf({ page, title, html, headings }: Document): Section[] {
  const url = urlFrom('', `${page.name}.html`);
  const textOf = (part: string): string =>
    textOfHtml(part.replace(/<div\s+id=["'](dense-)?toc[^]*?<\/div>/g, ''));
  const opening = [
    html.split(/<h[1-6]\b/)[0],
    ...headings.filter((h) => h.level === 1).map((h) => h.section),
  ];
  const inner = headings
    .filter(({ level }) => level > 1)
    .map(({ id, text, section }) => ({
      url: `${url}#${id}`,
      title: text,
      page: title,
      text: textOf(section),
    }));
  return [{ url, title, page: title, text: textOf(opening.join(' ')) }, ...inner];
}

/** A script rather than JSON, because a page opened from disk may not fetch. */
export function searchData(documents: Document[]): string {
  return `window.searchSections = ${JSON.stringify(documents.flatMap(sectionsOf))};\n`;
}

/** Every heading, grouped by its first letter. */
export function generalIndex(documents: Document[]): object[] {
  const letterOf = ({ title }: Section): string => /^\p{L}/u.exec(title)?.[0].toUpperCase() ?? '#';
  const sections = documents
    .flatMap(sectionsOf)
    .sort((a, b) => a.title.localeCompare(b.title, 'en'));
  return [...Map.groupBy(sections, letterOf)].map(([letter, members]) => ({
    letter,
    entries: members.map(({ url, title, page }) => ({
      url: asText(url),
      title: asText(title),
      page: asText(page === title ? '' : page),
    })),
  }));
}
