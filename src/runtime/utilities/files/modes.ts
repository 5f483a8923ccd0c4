/** Permissions, as `chmod` takes them and as `ls` shows them. */

import { sys } from '../../os/sys.ts';

export type ModeChange = (mode: number, isDirectory: boolean, umask: number) => number;

const SET_IDS = 0o6000;
const bitsOfWho: Record<string, number> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const bitsOfPermission: Record<string, number> = {
  r: 0o444,
  w: 0o222,
  x: 0o111,
  X: 0,
  s: SET_IDS,
  t: 0o1000,
};

export function currentUmask(): number {
  const mask = sys.umask(0);
  sys.umask(mask);
  return mask;
}

function union(letters: string, table: Record<string, number>): number {
  return [...letters].reduce((bits, letter) => bits | table[letter], 0);
}

/** `action` is an operator and what follows it. A directory keeps its set-ID bits unless they are named. */
function actionChange(who: number, action: string): ModeChange {
  const rest = action.slice(1);
  const isOctal = /^\d/.test(rest);
  const copied = rest === '' ? -1 : 'ogu'.indexOf(rest);
  return (mode, isDirectory, umask) => {
    let bits = isOctal
      ? parseInt(rest, 8)
      : copied >= 0
        ? ((mode >> (3 * copied)) & 7) * 0o111
        : union(rest, bitsOfPermission);
    if (rest.includes('X') && (isDirectory || (mode & 0o111) !== 0)) bits |= 0o111;
    if (!isOctal) bits &= who || ~umask;
    if (action[0] === '+') return mode | bits;
    if (action[0] === '-') return mode & ~bits;
    const kept = isDirectory && !isOctal ? SET_IDS : 0;
    return (mode & (~(who || 0o7777) | kept)) | bits;
  };
}

/** Null if the text is no mode. */
export function parseMode(text: string): ModeChange | null {
  if (/^0*[0-7]{1,4}$/.test(text)) {
    return (mode, isDirectory) =>
      parseInt(text, 8) | (isDirectory && text.length < 5 ? mode & SET_IDS : 0);
  }
  const changes: ModeChange[] = [];
  for (const clause of text.split(',')) {
    if (!/^(?:[ugoa]*(?:[-+=](?:[ugo]|[rwxXst]*))+|[-+=]0*[0-7]{1,4})$/.test(clause)) return null;
    const [who, ...actions] = `a${clause}`.split(/(?=[-+=])/);
    for (const action of actions)
      changes.push(actionChange(union(who.slice(1), bitsOfWho), action));
  }
  return (mode, isDirectory, umask) =>
    changes.reduce((bits, change) => change(bits, isDirectory, umask), mode & 0o7777);
}

/** Such as `rwxr-sr-x`. */
export function permissionLetters(mode: number): string {
  const triples = [2, 1, 0].map((place) => {
    const bits = mode >> (3 * place);
    const executeLetters = mode & (0o1000 << place) ? (place === 0 ? 'Tt' : 'Ss') : '-x';
    return (bits & 4 ? 'r' : '-') + (bits & 2 ? 'w' : '-') + executeLetters[bits & 1];
  });
  return triples.join('');
}
