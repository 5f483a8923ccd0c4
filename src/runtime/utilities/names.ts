/** The utilities' names, apart from their code, which a shell need not load. */
export const utilityNames = [
  'basename',
  'cat',
  'chmod',
  'chown',
  'cmp',
  'cp',
  'cut',
  'date',
  'dirname',
  'env',
  'expr',
  'find',
  'grep',
  'head',
  'id',
  'jq',
  'ln',
  'ls',
  'mkdir',
  'mktemp',
  'mv',
  'readlink',
  'realpath',
  'rm',
  'rmdir',
  'sed',
  'seq',
  'sleep',
  'sort',
  'tail',
  'tee',
  'touch',
  'tr',
  'uname',
  'uniq',
  'wc',
  'xargs',
] as const;

export type UtilityName = (typeof utilityNames)[number];

const known: ReadonlySet<string> = new Set(utilityNames);

export function isUtilityName(name: string): name is UtilityName {
  return known.has(name);
}
