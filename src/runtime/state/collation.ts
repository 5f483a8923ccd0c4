import { fromBytes } from '../../lang/text/utf8.ts';
import { Open } from '../os/constants.ts';
import { sys } from '../os/sys.ts';

/** Whether libc would find the locale; if not, other programs fall back on byte order too. */
export function isInstalled(locale: string): boolean {
  const name = locale.replace(
    /\.(.*)/,
    (_, set: string) => `.${set.toLowerCase().replace('-', '')}`,
  );
  if (sys.mode(`/usr/lib/locale/${name}`) >= 0) return true;
  const archive = sys.open('/usr/lib/locale/locale-archive', Open.Read | Open.CloseOnExec, 0);
  if (archive < 0) return false;
  const names = sys.read(archive, 1 << 17);
  sys.close(archive);
  return typeof names === 'string' && names.includes(`${name}\0`);
}

/** Punctuation sorts before digits, and digits before letters. */
function primaryKey(text: string): string {
  const bare = text.normalize('NFD').replace(/[\u0300-\u036f]/g, '');
  return bare.toLowerCase().replace(/[!-/:-@[-`{-~ ]/g, (mark) => `\x01${mark}`);
}

/** Dictionary order: by letters, then by accents, then with lower case first. */
function compareWords(a: string, b: string): number {
  const [left, right] = [fromBytes(a), fromBytes(b)];
  for (const key of [primaryKey, (text: string): string => text.toLowerCase()]) {
    if (key(left) !== key(right)) return key(left) < key(right) ? -1 : 1;
  }
  return left === right ? 0 : left < right ? 1 : -1;
}

export function orderOf(locale: string): ((a: string, b: string) => number) | null {
  return isInstalled(locale) ? compareWords : null;
}
