/** Paths as text. */

export function withoutTrailingSlashes(path: string): string {
  let end = path.length;
  while (end > 1 && path[end - 1] === '/') end--;
  return path.slice(0, end);
}

export function baseName(path: string): string {
  const trimmed = withoutTrailingSlashes(path);
  return trimmed === '/' ? '/' : trimmed.slice(trimmed.lastIndexOf('/') + 1);
}

export function directoryName(path: string): string {
  const slash = withoutTrailingSlashes(path).lastIndexOf('/');
  return slash < 0 ? '.' : withoutTrailingSlashes(path.slice(0, slash + 1));
}

export function joinPath(directory: string, name: string): string {
  return directory.endsWith('/') ? directory + name : `${directory}/${name}`;
}

/** Both paths are absolute, and free of `.`, `..` and doubled slashes. */
export function relativePath(from: string, to: string): string {
  const [start, end] = [from, to].map((path) => path.split('/').filter((name) => name !== ''));
  let shared = 0;
  while (shared < start.length && start[shared] === end[shared]) shared++;
  return [...start.slice(shared).map(() => '..'), ...end.slice(shared)].join('/') || '.';
}

/** Both paths are as for `relativePath`. A directory counts as within itself. */
export function isWithin(directory: string, path: string): boolean {
  return path === directory || path.startsWith(joinPath(directory, ''));
}
