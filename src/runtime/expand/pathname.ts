/** Pathname expansion: the files that a pattern names. */

import type { Options } from '../../lang/options.ts';
import defer * as extended from '../../lang/pattern/extglob.ts';
import type { GlobOptions } from '../../lang/pattern/glob.ts';
import { compileGlob, globOfNodes, hasGlob, unescapeGlob } from '../../lang/pattern/glob.ts';
import { parseGlob } from '../../lang/pattern/glob-syntax.ts';
import { EntryType, FileType } from '../os/constants.ts';
import type { DirEntries } from '../os/sys.ts';
import { sys } from '../os/sys.ts';

export interface PathnameSettings {
  options: Options;
  utf8: boolean;
  /** The value of GLOBIGNORE, or nothing. */
  ignore: string;
  compare: (a: string, b: string) => number;
}

function isDirectoryMode(mode: number): boolean {
  return mode >= 0 && (mode & FileType.Mask) === Number(FileType.Directory);
}

function leadsToDirectory(path: string, type: EntryType): boolean {
  if (type !== EntryType.Symlink && type !== EntryType.Unknown) return type === EntryType.Directory;
  return isDirectoryMode(sys.mode(path));
}

function isRealDirectory(path: string, type: EntryType): boolean {
  if (type !== EntryType.Unknown) return type === EntryType.Directory;
  const stat = sys.lstat(path);
  return typeof stat !== 'number' && isDirectoryMode(stat.mode);
}

function entriesOf(directory: string): DirEntries {
  const entries = sys.readdir(directory || '.');
  return typeof entries === 'number' ? { names: [], types: [] } : entries;
}

/** Splits at each slash, quoted or not, that is outside the groups of an extglob. */
function splitComponents(pattern: string, extglob: boolean): string[] {
  const components = [''];
  for (let at = 0, depth = 0; at < pattern.length; at++) {
    const char = pattern[at] === '\\' ? pattern.slice(at, ++at + 1) : pattern[at];
    if (char === '(' && extglob && (depth > 0 || '?*+@!'.includes(pattern[at - 1]))) depth++;
    if (char === ')' && depth > 0) depth--;
    // After a pattern, the backslash of `\/` stays with it, and has to match.
    if (char === '\\/' && hasGlob(components[components.length - 1], extglob))
      components[components.length - 1] += '\\\\';
    if (char.endsWith('/') && depth === 0) components.push('');
    else components[components.length - 1] += char;
  }
  return components;
}

class Search {
  readonly globOptions: GlobOptions;
  private readonly options: Options;

  constructor({ options, utf8 }: PathnameSettings) {
    this.options = options;
    this.globOptions = { extglob: options.extglob, ignoreCase: options.nocaseglob, utf8 };
  }

  run(pattern: string): string[] {
    const { extglob, globstar } = this.options;
    const components = splitComponents(pattern, extglob);
    // Each is empty or ends in a slash, until the last component is added.
    let paths = [''];
    let literalSoFar = true;
    components.forEach((component, index) => {
      const last = index === components.length - 1;
      if (!hasGlob(component, extglob)) {
        if (component === '' && !last && !literalSoFar) return;
        const name = unescapeGlob(component) + (last ? '' : '/');
        paths = paths.map((path) => path + name);
        if (last) paths = paths.filter((path) => typeof sys.lstat(path) !== 'number');
        return;
      }
      if (component !== '**' || !globstar) paths = this.children(paths, component, last);
      else if (components[index + 1] !== '**') {
        const links = index > 0 || components[index + 1] === '';
        paths = paths.flatMap((path) => this.tree(path, last, links, literalSoFar));
      }
      literalSoFar = false;
    });
    return paths;
  }

  private children(directories: string[], component: string, last: boolean): string[] {
    const matches = this.matcher(component);
    const found: string[] = [];
    const dots = this.options.globskipdots ? [] : ['.', '..'].filter(matches);
    for (const directory of directories) {
      const { names, types } = entriesOf(directory);
      names.forEach((name, i) => {
        if (!matches(name)) return;
        if (last) found.push(directory + name);
        else if (leadsToDirectory(directory + name, types[i])) found.push(`${directory}${name}/`);
      });
      for (const name of dots) found.push(directory + name + (last ? '' : '/'));
    }
    return found;
  }

  private matcher(component: string): (name: string) => boolean {
    const nodes = parseGlob(component, this.globOptions);
    const glob = globOfNodes(nodes, this.globOptions);
    let afterDot = (_rest: string): boolean => false;
    if (nodes[0].kind === 'text') return (name) => glob.matches(name);
    if (nodes[0].kind === 'group') {
      const branches = extended.afterLeadingDot(nodes);
      const rest = globOfNodes([{ kind: 'group', op: '@', branches }], this.globOptions);
      afterDot = (text) => rest.matches(text);
    }
    return (name) => {
      const hidden = this.options.dotglob ? name === '.' || name === '..' : name.startsWith('.');
      return hidden ? afterDot(name.slice(1)) : glob.matches(name);
    };
  }

  /** What `**` stands for. Links to directories may be listed, but are never entered. */
  private tree(root: string, last: boolean, links: boolean, keepSlash: boolean): string[] {
    if (!isDirectoryMode(sys.mode(root || '.'))) return [];
    const found = last && !root ? [] : [last && !keepSlash ? root.slice(0, -1) : root];
    const pending = [root];
    for (let directory; (directory = pending.pop()) !== undefined;) {
      const { names, types } = entriesOf(directory);
      for (const [i, name] of names.entries()) {
        if (name.startsWith('.') && !this.options.dotglob) continue;
        const path = directory + name;
        const real = isRealDirectory(path, types[i]);
        if (real) pending.push(`${path}/`);
        if (last) found.push(path);
        else if (real || (links && leadsToDirectory(path, types[i]))) found.push(`${path}/`);
      }
    }
    return found;
  }
}

/** GLOBIGNORE's patterns match whole paths, and only a slash or a final star matches a slash. */
function ignoredBy(list: string, options: GlobOptions): (path: string) => boolean {
  const patterns = (list.match(/(?:\\.|\[(?:\[:\w+:\]|[^\]])+\]|[^:])+/gs) ?? []).map(
    (pattern) => ({
      globs: splitComponents(pattern, options.extglob).map((part) => compileGlob(part, options)),
      takesRest: /(?<!\\)\*$/.test(pattern),
    }),
  );
  return (path) => {
    const names = path.split('/');
    if (/^\.\.?$/.test(names[names.length - 1])) return true;
    return patterns.some(
      ({ globs, takesRest }) =>
        (takesRest ? globs.length <= names.length : globs.length === names.length) &&
        globs.every((glob, i) => glob.matches(names[i])),
    );
  };
}

/** The sorted paths that match; none if nothing does. */
export function expandPathname(pattern: string, settings: PathnameSettings): string[] {
  const search = new Search(settings);
  let paths = search.run(pattern);
  if (settings.ignore) {
    const ignored = ignoredBy(settings.ignore, search.globOptions);
    paths = paths.filter((path) => !ignored(path));
  } else if (settings.options.no_dash_glob) {
    paths = paths.filter((path) => !path.startsWith('-'));
  }
  return paths.sort(settings.compare);
}
