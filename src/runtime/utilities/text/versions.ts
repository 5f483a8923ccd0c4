/** The order of `sort -V` and `ls -v`, in which `a2` comes before `a10`. */

/** A tilde comes before the end of the text, and letters before other bytes. */
function weight(char: string): number {
  if (char === '~') return -1;
  if (char === '') return 0;
  return char.charCodeAt(0) + (/[A-Za-z]/.test(char) ? 0 : 256);
}

function compareRuns(a: string, b: string): number {
  // Each list has text at its even places and digits at its odd ones.
  const [left, right] = [a.split(/(\d+)/), b.split(/(\d+)/)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [x, y] = [left.at(index) ?? '', right.at(index) ?? ''];
    if (index % 2 === 1 && BigInt(x) !== BigInt(y)) return BigInt(x) < BigInt(y) ? -1 : 1;
    for (let at = 0; index % 2 === 0 && at < Math.max(x.length, y.length); at++) {
      const difference = weight(x.charAt(at)) - weight(y.charAt(at));
      if (difference !== 0) return difference;
    }
  }
  return 0;
}

/** The empty name comes first, then `.`, `..` and the hidden names. */
function rank(name: string): number {
  return ['', '.', '..'].includes(name) ? name.length : name.startsWith('.') ? 3 : 4;
}

function withoutExtensions(name: string): string {
  return name.replace(/(?<=.)(?:\.[A-Za-z~][A-Za-z0-9~]*)+$/, '');
}

export function compareVersions(a: string, b: string): number {
  return (
    rank(a) - rank(b) ||
    compareRuns(withoutExtensions(a), withoutExtensions(b)) ||
    compareRuns(a, b)
  );
}
