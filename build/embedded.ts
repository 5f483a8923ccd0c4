// The files that the executable carries besides code.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Payload } from '../src/applets/tools/payload.ts';
import { helpTexts, readCards } from './cards.ts';
import { licenceOf } from './licenses.ts';
import { manPages } from './man-pages.ts';
import { readTree, root } from './workspace.ts';

/** Runs in the reader's browser, so it is copied rather than bundled. */
export const searchLibrary = 'node_modules/minisearch/dist/umd/index.js';

/** Each generated site gets a copy of the library, so the copy carries its licence. */
function searchScript(): string {
  const licence = licenceOf(join(root, 'node_modules/minisearch'));
  return `/*!\n${licence.trim()}\n*/\n${readFileSync(join(root, searchLibrary), 'utf8')}`;
}

export function embeddedFiles(): Payload {
  const cards = readCards();
  const folders: Record<string, Map<string, string | Buffer>> = {
    'files/stdlib': readTree('src/runtime/ysh/stdlib'),
    'files/help': helpTexts(cards),
    man: manPages(cards),
    theme: readTree('src/applets/tools/doc/theme'),
    'theme/_static': new Map([['minisearch.js', searchScript()]]),
  };
  const payload: Payload = new Map();
  for (const [folder, files] of Object.entries(folders)) {
    for (const [path, data] of files) payload.set(`${folder}/${path}`, Buffer.from(data));
  }
  return payload;
}

/** Without these the build is quick, and the shell slower. */
export function warmUpFiles(): Payload {
  const scripts = [...readTree('src/runtime/session/warm-up')];
  return new Map(scripts.map(([name, text]) => [`files/warm-up/${name}`, text]));
}
