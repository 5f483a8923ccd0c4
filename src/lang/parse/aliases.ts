import { Char } from './chars.ts';
import { isReservedWord } from './reserved.ts';
import type { Scanner } from './scanner.ts';

/** The text that replaced an alias. Inside it, that alias is not expanded again. */
export interface AliasRegion {
  name: string;
  end: number;
  endsInBlank: boolean;
}

/** Replaces the next word, again and again, while it names an alias. Says whether it did. */
export function expandAliases(s: Scanner): boolean {
  let expanded = false;
  while (s.expandsAliases && expandOnce(s)) {
    expanded = true;
    s.skipBlanks();
  }
  return expanded;
}

/** The word after an alias that ends in a blank may be an alias too. */
export function expandAfterAlias(s: Scanner): boolean {
  const regions = s.aliasRegions;
  let endsInBlank = false;
  while (regions.length > 0 && regions[regions.length - 1].end <= s.pos) {
    endsInBlank = regions.pop()?.endsInBlank ?? false;
  }
  return endsInBlank && expandAliases(s);
}

function expandOnce(s: Scanner): boolean {
  const name = s.plainWord();
  const value = s.session.context.aliases.get(name);
  if (value === undefined || s.aliasRegions.some((region) => region.name === name)) return false;
  if (s.options.posix && isReservedWord(name)) return false;

  // A digit that ends the alias must not become the descriptor of a redirect after it.
  const next = s.ahead(s.plainEnd - s.pos);
  const text = next === Char.Less || next === Char.Greater ? `${value} ` : value;
  for (const region of s.aliasRegions) region.end += text.length - (s.plainEnd - s.pos);
  s.aliasRegions.push({ name, end: s.pos + text.length, endsInBlank: /[ \t]$/.test(value) });
  s.replacePlain(text);
  return true;
}
