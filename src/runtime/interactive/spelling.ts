import { isDirectory } from '../state/directory.ts';
import { namesIn } from './files.ts';

/** Whether one character is wrong, missing or extra, or two are swapped. */
export function isSlipFor(typed: string, name: string): boolean {
  let same = 0;
  while (same < typed.length && typed[same] === name[same]) same++;
  const [a, b] = [typed.slice(same), name.slice(same)];
  const swapped = a.charAt(1) + a.charAt(0) + a.slice(2);
  return swapped === b || a.slice(1) === b.slice(1) || a.slice(1) === b || a === b.slice(1);
}

/** The directory that `path` was probably meant to be, for `cdspell` and `dirspell`; or `path`. */
export function correctDirectory(path: string): string {
  let corrected = '';
  for (const typed of path.split(/(\/+)/)) {
    const fits = (name: string): boolean => isSlipFor(typed, name) && isDirectory(corrected + name);
    const isRight = typed === '' || isDirectory(corrected + typed);
    const name = isRight ? typed : namesIn(corrected || '.').find(fits);
    if (name === undefined) return path;
    corrected += name;
  }
  return corrected;
}
