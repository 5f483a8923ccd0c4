// `doc build`: from a folder of Markdown to the files of a web site.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { ToolError, UsageError } from '../failure.ts';
import { renderCodeBlocks } from './code-blocks.ts';
import { readConfig, type Config } from './config.ts';
import { documentContext, generatedPages, siteContext, sourceName } from './context.ts';
import { addAnchors, anchorsIn, fillContents } from './headings.ts';
import { generalIndex, searchData } from './indexes.ts';
import { isExternal, Links } from './links.ts';
import { Navigation, type Document } from './navigation.ts';
import { escapeHtml, isOn, markdown, tokensOf, type Page, type Warn } from './page.ts';
import { filesBelow, findSources, readPages } from './pages.ts';
import { asText, loadTemplates, readThemeFile } from './templates.ts';

/** From each path in the site to its content. */
export type Site = Map<string, string | Buffer>;

const themeAssets = ['_static/theme.css', '_static/search.js', '_static/minisearch.js'];

export function printWarning(place: string, message: string): void {
  console.error(`${place}: warning: ${message}`);
}

/** Gives the number of warnings. */
export async function writeSite(source: string, out: string): Promise<number> {
  if (out === '' || resolve(source) === resolve(out)) {
    throw new UsageError('the output needs a folder of its own');
  }
  let warnings = 0;
  const site = await buildSite(source, (place, message) => {
    warnings++;
    printWarning(place, message);
  });
  for (const [path, content] of site) {
    mkdirSync(dirname(join(out, path)), { recursive: true });
    writeFileSync(join(out, path), content);
  }
  console.log(`wrote ${site.size} files to ${out}`);
  return warnings;
}

export async function buildSite(source: string, warn: Warn): Promise<Site> {
  const sources = findSources(source);
  const { folder } = sources;
  const config = readConfig(folder);
  const pages = readPages(sources, config.exclude_patterns);
  const links = new Links(folder, config, new Set(pages.map(({ name }) => name)), warn);
  const documents: Document[] = [];
  for (const page of pages) documents.push(await renderPage(page, config, links, warn));

  const navigation = new Navigation(documents, findRoot(documents, config, folder));
  const site: Site = new Map([
    ...staticFiles(folder, config),
    ...[...links.files].map(([path, onDisk]) => [path, readFileSync(onDisk)] as const),
    ...applyTemplates(folder, config, navigation, warn),
  ]);
  const anchors = new Map([...site.keys()].map((path) => [path, new Set<string>()]));
  for (const { page, html } of documents) anchors.set(`${page.name}.html`, anchorsIn(html));
  links.check(anchors);
  return site;
}

async function renderPage(page: Page, config: Config, links: Links, warn: Warn): Promise<Document> {
  if (generatedPages.includes(page.name)) {
    warn(page.path, `this page takes the place of the generated ${page.name}.html`);
  }
  const tokens = tokensOf(page);
  links.rewrite(page, tokens);
  await renderCodeBlocks(page, tokens, config.default_highlighter, warn);
  const rendered = markdown.renderer.render(tokens, markdown.options, {});
  const { html, headings } = addAnchors(rendered, isOn(page, 'preserve_anchor_case'));
  const firstHeading = headings.find(({ level }) => level === 1)?.text;
  const title = page.meta.title ?? firstHeading ?? basename(page.name);
  const heading = firstHeading === undefined ? `<h1>${escapeHtml(title)}</h1>\n` : '';
  const linksTo = links.targetsOf(page.name);
  return { page, title, html: heading + fillContents(html, headings), headings, linksTo };
}

/** A folder with no front page gets an empty one, in which the theme lists the others. */
function findRoot(documents: Document[], config: Config, folder: string): Document {
  const named = (name: string): Document | undefined =>
    documents.find(({ page }) => page.name === name);
  const root = config.root_doc ? named(config.root_doc) : (named('index') ?? named('README'));
  if (root) return root;
  if (config.root_doc) throw new ToolError(`root_doc: there is no page '${config.root_doc}'`);
  const page = { name: 'index', path: join(folder, 'index.md'), text: '', body: '', meta: {} };
  return {
    page,
    title: config.project || basename(resolve(folder)),
    html: '',
    headings: [],
    linksTo: [],
  };
}

function staticFiles(folder: string, config: Config): Site {
  const files: Site = new Map(themeAssets.map((path) => [path, readThemeFile(path) ?? '']));
  for (const top of config.html_static_path.map((path) => resolve(folder, path))) {
    if (!existsSync(top)) continue;
    for (const path of filesBelow(top)) files.set(`_static/${path}`, readFileSync(join(top, path)));
  }
  for (const image of [config.html_logo, config.html_favicon]) {
    if (image === '' || isExternal(image)) continue;
    files.set(`_static/${basename(image)}`, readFileSync(join(folder, image)));
  }
  return files;
}

function applyTemplates(folder: string, config: Config, navigation: Navigation, warn: Warn): Site {
  const render = loadTemplates(config.templates_path.map((path) => join(folder, path)));
  const documents = navigation.order;
  const files: Site = new Map([['_static/search-data.js', searchData(documents)]]);
  const write = (name: string, template: string, context: object): void => {
    files.set(
      `${name}.html`,
      render(template, { ...siteContext(name, config, navigation, warn), ...context }),
    );
  };
  write('genindex', 'genindex.html', { title: asText('Index'), groups: generalIndex(documents) });
  write('search', 'search.html', { title: asText('Search') });
  write('index', 'redirect.html', {}); // unless a page of that name follows
  for (const document of documents) {
    const { name, text, meta } = document.page;
    write(name, meta.template ?? 'page.html', documentContext(document, config, navigation));
    if (config.html_copy_source && text !== '') files.set(`_sources/${sourceName(document)}`, text);
  }
  return files;
}
