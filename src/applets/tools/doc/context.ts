// The variables and functions that templates see. docs/doc-tool.md lists them.
import { basename, extname, matchesGlob } from 'node:path';
import type { Config } from './config.ts';
import { outline, renderTree } from './headings.ts';
import { isExternal, urlFrom } from './links.ts';
import type { Document, Navigation, TreeOptions } from './navigation.ts';
import { escapeHtml, isOn, type Warn } from './page.ts';
import { asText } from './templates.ts';

export const generatedPages = ['genindex', 'search'];

type Context = Record<string, unknown>;

export function sourceName({ page }: Document): string {
  return `${page.name}${extname(page.path)}.txt`;
}

/** What every page has, generated ones too. */
export function siteContext(
  name: string,
  config: Config,
  navigation: Navigation,
  warn: Warn,
): Context {
  const title = config.html_title || config.project || navigation.root.title;
  const pathto = (target: unknown, isFile: unknown = false): string => {
    const path = String(target);
    return isExternal(path) ? path : urlFrom(name, isFile ? path : `${path}.html`);
  };
  const staticPath = (file: string): string => (isExternal(file) ? file : `_static/${file}`);
  const imageUrl = (file: string): string =>
    file && pathto(isExternal(file) ? file : staticPath(basename(file)), true);
  const names = [...generatedPages, ...navigation.order.map(({ page }) => page.name)];
  const themeOptions = Object.entries(config.html_theme_options);
  return {
    builder: 'html',
    embedded: false,
    file_suffix: '.html',
    use_opensearch: '',
    pagename: name,
    root_doc: navigation.root.page.name,
    master_doc: navigation.root.page.name,
    project: asText(config.project),
    version: asText(config.version),
    release: asText(config.release || config.version),
    copyright: asText(config.copyright),
    language: asText(config.language),
    docstitle: asText(title),
    shorttitle: asText(config.html_short_title || title),
    last_updated: buildDate(),
    logo_url: imageUrl(config.html_logo),
    favicon_url: imageUrl(config.html_favicon),
    has_source: config.html_copy_source,
    show_source: config.html_show_sourcelink,
    sourcename: '',
    styles: ['theme.css'],
    css_files: ['theme.css', ...config.html_css_files].map(staticPath),
    script_files: config.html_js_files.map(staticPath),
    sidebars: Object.entries(config.html_sidebars).findLast(([glob]) =>
      matchesGlob(name, glob),
    )?.[1],
    reldelim1: ' &raquo;',
    reldelim2: ' |',
    rellinks: [['genindex', 'General index', 'I', 'index']],
    parents: [],
    pathto,
    hasdoc: (target: unknown) => names.includes(String(target)),
    toctree: (options: TreeOptions = {}) => navigation.tree(name, options),
    warning: (message: unknown) => {
      warn(`${name}.html`, String(message));
      return '';
    },
    ...Object.fromEntries(themeOptions.map(([key, value]) => [`theme_${key}`, value])),
    ...config.html_context,
  };
}

/** What a page that comes from Markdown has as well. */
export function documentContext(
  document: Document,
  config: Config,
  navigation: Navigation,
): Context {
  const { page, title, html, headings } = document;
  const related = (other?: Document): Context | false =>
    other !== undefined && {
      link: urlFrom(page.name, `${other.page.name}.html`),
      title: asText(other.title),
    };
  const contents = outline(headings);
  const fields = Object.entries(page.meta).map(([key, value = '']) => [key, asText(value)]);
  const { description } = page.meta;
  return {
    title: asText(title),
    body: html,
    meta: Object.fromEntries(fields),
    metatags: description ? `<meta name="description" content="${escapeHtml(description)}">` : '',
    in_progress: isOn(page, 'in_progress'),
    toc: renderTree(contents),
    display_toc: contents.length > 1 || contents.some(({ children }) => children.length > 0),
    next: related(navigation.neighbour(document, 1)),
    prev: related(navigation.neighbour(document, -1)),
    parents: navigation.ancestors(document).map(related),
    page_source_suffix: extname(page.path),
    sourcename: config.html_copy_source && page.text !== '' ? sourceName(document) : '',
  };
}

/** SOURCE_DATE_EPOCH is the usual way to ask for a repeatable build. */
function buildDate(): string {
  const fixed = new Date(Number(process.env.SOURCE_DATE_EPOCH) * 1000);
  return (Number.isNaN(fixed.getTime()) ? new Date() : fixed).toISOString().slice(0, 10);
}
