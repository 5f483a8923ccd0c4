export const enum Role {
  None,
  /** Starts a compound command. */
  Compound,
  /** Ends a list. */
  Closer,
  /** `!` and `time` */
  Prefix,
  Other,
  /** May start one of YSH's statements; to the shell it is any word. */
  Ysh,
}

export interface Reserved {
  word: string;
  role: Role;
}

const wordsByRole: [Role, string][] = [
  [Role.Compound, '{ [[ if while until for select case'],
  [Role.Closer, '} then elif else fi do done esac'],
  [Role.Prefix, '! time'],
  [Role.Other, ']] in function coproc'],
  [Role.Ysh, 'var const setvar setglobal call = proc func typed setref _ ...'],
];

const longest = 9;

/** Every command's name is looked up, and a Map would hash each. This rejects most at a glance. */
const buckets = Array.from({ length: 128 * longest }, (): Reserved[] | null => null);

function bucketOf(word: string): number {
  return (word.length - 1) * 128 + (word.charCodeAt(0) & 127);
}

for (const [role, words] of wordsByRole) {
  for (const word of words.split(' ')) (buckets[bucketOf(word)] ??= []).push({ word, role });
}

export function findReserved(word: string): Reserved | null {
  const bucket = word.length === 0 || word.length > longest ? null : buckets[bucketOf(word)];
  for (let at = 0; bucket !== null && at < bucket.length; at++) {
    if (bucket[at].word === word) return bucket[at];
  }
  return null;
}

export function roleOf(word: string): Role {
  return findReserved(word)?.role ?? Role.None;
}

export function isReservedWord(word: string): boolean {
  const role = roleOf(word);
  return role !== Role.None && role !== Role.Ysh;
}
