// Resolves the links of each page, and afterwards checks that what they name exists.
import type { Token } from 'markdown-it';
import { realpathSync, statSync } from 'node:fs';
import { posix, relative, resolve } from 'node:path';
import type { Config } from './config.ts';
import { escapeHtml, lineOf, textOfHtml, type Page, type Warn } from './page.ts';
import { expandShortcut } from './shortcuts.ts';

interface Reference {
  place: string;
  written: string;
  from: string;
  /** A path in the site. */
  target: string;
  anchor: string;
}

/** The URL of `target`, a path in the site, as seen from the page named `from`. */
export function urlFrom(from: string, target: string): string {
  const path = posix.relative(posix.dirname(`/${from}`), `/${target}`);
  return path.split('/').map(encodeURIComponent).join('/');
}

export function isExternal(url: string): boolean {
  return /^([a-z][a-z0-9+.-]*:|\/)/i.test(url);
}

export class Links {
  /** The files, other than pages, that links lead to: from a path in the site to one on disk. */
  readonly files = new Map<string, string>();
  private readonly references: Reference[] = [];

  constructor(
    private readonly folder: string,
    private readonly config: Config,
    private readonly pageNames: Set<string>,
    private readonly warn: Warn,
  ) {}

  /** Changes the tokens of `page` so that its links work in the site. */
  rewrite(page: Page, tokens: Token[]): void {
    let line = 1;
    for (const block of tokens) {
      if (block.map) line = lineOf(block); // table cells have only their row's
      const inline = block.children ?? [block];
      inline.forEach((token, index) => {
        const attribute = token.type === 'image' ? 'src' : 'href';
        const url = token.attrGet(attribute);
        if (url !== null) {
          token.attrSet(attribute, this.resolve(String(url), linkText(inline, index), page, line));
        }
        if (token.type.startsWith('html_')) this.rewriteHtml(token, page, line);
        if (token.type.endsWith('break')) line++;
      });
    }
  }

  /** `anchors` has an entry for every file of the site, which is empty unless it is a page. */
  check(anchors: Map<string, Set<string>>): void {
    for (const { place, written, target, anchor } of this.references) {
      const known = anchors.get(target);
      if (!known) this.warn(place, `broken link '${written}': there is no such page or file`);
      else if (anchor !== '' && known.size > 0 && !known.has(anchor)) {
        this.warn(place, `broken link '${written}': ${target} has no anchor '${anchor}'`);
      }
    }
  }

  private rewriteHtml(token: Token, page: Page, firstLine: number): void {
    const link = /<!--[^]*?-->|(<(?:a|img)\s[^>]*?\b(?:href|src)=)(["'])(.*?)\2(?=[^>]*>([^<]*))/g;
    const html = token.content;
    const replace = (
      all: string,
      tag: string | undefined,
      _: string,
      url: string,
      text: string,
      at: number,
    ): string => {
      if (tag === undefined) return all;
      const line = firstLine + html.slice(0, at).split('\n').length - 1;
      return `${tag}"${escapeHtml(this.resolve(textOfHtml(url), textOfHtml(text), page, line))}"`;
    };
    token.content = html.replace(link, replace);
  }

  private resolve(url: string, text: string, page: Page, line: number): string {
    const place = `${page.path}:${line}`;
    if (url.startsWith('$')) {
      const expanded = expandShortcut(decodeUrl(url), text, this.config);
      if (expanded === null) this.warn(place, `unknown link shortcut '${url.split(':')[0]}'`);
      return expanded ?? url;
    }
    if (isExternal(url)) return url;
    const [, path, query, anchor] = /^([^?#]*)([^#]*)(.*)$/s.exec(url) ?? [];
    const wanted = posix.join(posix.dirname(page.name), decodeUrl(path));
    const target = path === '' ? `${page.name}.html` : this.locate(wanted);
    const reference = { place, written: decodeUrl(url), from: page.name, target };
    this.references.push({ ...reference, anchor: decodeUrl(anchor.slice(1)) });
    return path === '' ? url : urlFrom(page.name, target) + query + anchor;
  }

  /** Where in the site a path from the source folder ends up. */
  private locate(path: string): string {
    const names = [path.replace(/\.(md|markdown|html)$/i, '')];
    names.push(posix.join(path, 'index'), posix.join(path, 'README'));
    const name = names.find((each) => this.pageNames.has(each));
    if (name !== undefined) return `${name}.html`;

    const onDisk = resolve(this.folder, path);
    if (!statSync(onDisk, { throwIfNoEntry: false })?.isFile()) return path;
    // A page must not be able to publish any file that its builder can read.
    const root = realpathSync(resolve(this.folder, this.config.source_root));
    const fromRoot = relative(root, realpathSync(onDisk));
    if (fromRoot.startsWith('../')) return path;
    const target = path.startsWith('../') ? `_files/${fromRoot}` : path;
    this.files.set(target, onDisk);
    return target;
  }

  /** The paths that the page called `name` links to, in order. */
  targetsOf(name: string): string[] {
    return this.references.filter(({ from }) => from === name).map(({ target }) => target);
  }
}

function linkText(inline: Token[], start: number): string {
  const end = inline.findIndex((token, index) => index > start && token.type === 'link_close');
  const parts = inline.slice(start, end);
  return parts.map((token) => (token.type === 'softbreak' ? ' ' : token.content)).join('');
}

export function decodeUrl(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}
