// The order of the pages. A folder's index page is the parent of the others in it, and they follow
// in the order in which it links to them.
import { posix } from 'node:path';
import { outline, renderTree, type Heading, type TreeItem } from './headings.ts';
import { urlFrom } from './links.ts';
import { isOn, type Page } from './page.ts';

/** A page after rendering. */
export interface Document {
  page: Page;
  title: string;
  html: string;
  headings: Heading[];
  /** Paths in the site. */
  linksTo: string[];
}

export interface TreeOptions {
  collapse?: boolean;
  maxdepth?: number;
  titles_only?: boolean;
  includehidden?: boolean;
}

export class Navigation {
  /** Each page is followed by those below it. */
  readonly order: Document[];
  private readonly byName: Map<string, Document>;

  constructor(
    private readonly documents: Document[],
    readonly root: Document,
  ) {
    this.byName = new Map(documents.map((document) => [document.page.name, document]));
    const descend = (from: Document): Document[] => [from, ...this.children(from).flatMap(descend)];
    this.order = descend(root);
  }

  /** Between the root and the page, outermost first. */
  ancestors(document: Document): Document[] {
    const parent = this.parent(document);
    return parent === null || parent === this.root ? [] : [...this.ancestors(parent), parent];
  }

  neighbour(document: Document, step: 1 | -1): Document | undefined {
    const shown = this.order.filter((each) => each === document || !isOn(each.page, 'hidden'));
    return shown[shown.indexOf(document) + step];
  }

  /** The whole site as nested lists, for the page called `from`. */
  tree(from: string, options: TreeOptions): string {
    const { collapse = true, maxdepth = -1, titles_only = false, includehidden = false } = options;
    const current = this.byName.get(from);
    const open = current ? [...this.ancestors(current), current] : [];
    const itemsBelow = (parent: Document): TreeItem[] =>
      this.children(parent)
        .filter(({ page }) => includehidden || !isOn(page, 'hidden'))
        .map((document) => {
          const url = urlFrom(from, `${document.page.name}.html`);
          const sections = titles_only ? [] : outline(document.headings, url);
          const children =
            collapse && !open.includes(document) ? [] : [...sections, ...itemsBelow(document)];
          return { text: document.title, url, current: document === current, children };
        });
    return renderTree(itemsBelow(this.root), maxdepth > 0 ? maxdepth : Infinity);
  }

  private children(parent: Document): Document[] {
    const rank = ({ page }: Document): number => {
      const index = parent.linksTo.indexOf(`${page.name}.html`);
      return index < 0 ? parent.linksTo.length : index;
    };
    return this.documents
      .filter((each) => this.parent(each) === parent)
      .sort((a, b) => rank(a) - rank(b));
  }

  private parent(document: Document): Document | null {
    if (document === this.root) return null;
    for (
      let folder = posix.dirname(document.page.name);
      folder !== '.';
      folder = posix.dirname(folder)
    ) {
      const index = this.byName.get(`${folder}/index`) ?? this.byName.get(`${folder}/README`);
      if (index && index !== document) return index;
    }
    return this.root;
  }
}
