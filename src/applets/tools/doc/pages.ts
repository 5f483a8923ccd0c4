// Finds and reads Markdown pages.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, matchesGlob } from 'node:path';
import { ToolError } from '../failure.ts';
import { readText } from '../text-file.ts';
import { splitFrontMatter, type Page } from './page.ts';

export interface Sources {
  folder: string;
  /** Paths from the folder, in order. */
  files: string[];
}

/** `path` is a folder, or a single page. */
export function findSources(path: string): Sources {
  if (!statSync(path).isDirectory()) return { folder: dirname(path), files: [basename(path)] };
  const files = filesBelow(path).filter((file) => /\.(md|markdown)$/i.test(file));
  if (files.length === 0) throw new ToolError(`${path}: no Markdown pages here`);
  return { folder: path, files };
}

/** Leaves out hidden files and installed packages. */
export function filesBelow(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(
    ({ name }) => !name.startsWith('.') && name !== 'node_modules',
  );
  const paths = entries.flatMap((entry) => {
    if (!entry.isDirectory()) return entry.name;
    return filesBelow(join(folder, entry.name)).map((path) => join(entry.name, path));
  });
  return paths.sort();
}

export function readPages({ folder, files }: Sources, excluded: string[]): Page[] {
  return files
    .filter((file) => !excluded.some((pattern) => matchesGlob(file, pattern)))
    .map((file) => {
      const path = join(folder, file);
      const text = readText(path);
      return { name: file.replace(/\.\w+$/, ''), path, text, ...splitFrontMatter(text) };
    });
}
