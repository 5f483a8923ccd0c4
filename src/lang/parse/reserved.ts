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

const reserved: Reserved[] = wordsByRole.flatMap(([role, words]) =>
  words.split(' ').map((word) => ({ word, role })),
);

export const yshKeywords = reserved.filter(({ role }) => role === Role.Ysh).map(({ word }) => word);

/** No two reserved words have the same hash, and few other words have the hash of one. */
function hashOf(word: string): number {
  const { length } = word;
  return (
    (word.charCodeAt(0) * 31 +
      word.charCodeAt(length - 1) * 7 +
      word.charCodeAt(length >> 1) +
      length) &
    511
  );
}

/** One more than each word's index. Every command's name is looked up, and a Map would be slower. */
const indexByHash = new Uint8Array(512);
reserved.forEach(({ word }, index) => {
  if (indexByHash[hashOf(word)] !== 0) throw new Error(`'${word}' needs a hash of its own`);
  indexByHash[hashOf(word)] = index + 1;
});

export function findReserved(word: string): Reserved | null {
  const index = word.length === 0 ? 0 : indexByHash[hashOf(word)];
  return index > 0 && reserved[index - 1].word === word ? reserved[index - 1] : null;
}

export function roleOf(word: string): Role {
  return findReserved(word)?.role ?? Role.None;
}

export function isReservedWord(word: string): boolean {
  const role = roleOf(word);
  return role !== Role.None && role !== Role.Ysh;
}
