/** The utilities' names, apart from their code, which a shell need not load. */
export const utilityNames = [
  'basename',
  'cat',
  'cmp',
  'cut',
  'dirname',
  'head',
  'seq',
  'tail',
  'tee',
  'tr',
  'uniq',
  'wc',
] as const;

export type UtilityName = (typeof utilityNames)[number];

const known: ReadonlySet<string> = new Set(utilityNames);

export function isUtilityName(name: string): name is UtilityName {
  return known.has(name);
}
