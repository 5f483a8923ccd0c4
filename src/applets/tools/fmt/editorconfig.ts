// The usual library for this loads WebAssembly from disk, which a single executable does not have.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, matchesGlob, relative } from 'node:path';

type Properties = Map<string, string>;

/** What the .editorconfig files at and above `directory` say of the file at the absolute `path`. */
export function editorConfigFor(path: string, directory = dirname(path)): Properties {
  const file = join(directory, '.editorconfig');
  const own: Properties = new Map();
  let isRoot = directory === '/';
  let section: string | null = null;
  for (const line of existsSync(file) ? readFileSync(file, 'utf8').split('\n') : []) {
    section = /^\s*\[(.*)\]\s*$/.exec(line)?.[1] ?? section;
    const [, key, value] = /^\s*(\w+)\s*=\s*(\S+)/.exec(line.toLowerCase()) ?? [];
    if (key === undefined) continue;
    if (section === null) isRoot ||= key === 'root' && value === 'true';
    else if (matches(section, relative(directory, path))) own.set(key, value);
  }
  return isRoot ? own : new Map([...editorConfigFor(path, dirname(directory)), ...own]);
}

/** A pattern with no slash applies at any depth, and a star matches a leading dot. */
function matches(pattern: string, path: string): boolean {
  const anchored = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`;
  const undotted = (text: string): string => text.replace(/(^|[/{,])\./g, '$1\x01');
  return matchesGlob(undotted(path), undotted(anchored.replace(/\*\*(?=[^/])/g, '**/*')));
}
