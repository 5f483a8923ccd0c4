/** Regular expressions as `grep`, `sed` and `expr` take them. */

import { rewriteAsEre } from '../../lang/pattern/ere-dialects.ts';
import { Search } from '../../lang/pattern/ere-search.ts';
import type { EreOptions } from '../../lang/pattern/ere-syntax.ts';
import { EreError, escapeEre } from '../../lang/pattern/ere.ts';
import { isAscii } from '../../lang/text/primitives.ts';
import { isValidUtf8 } from '../../lang/text/utf8.ts';
import { fatal, type Io } from './io.ts';

export interface RegexStyle {
  syntax: 'basic' | 'extended' | 'fixed';
  ignoreCase: boolean;
  /** `^` and `$` match at each line of the text. */
  multiline: boolean;
  whole: EreOptions['whole'] | null;
}

export const basicStyle: RegexStyle = {
  syntax: 'basic',
  ignoreCase: false,
  multiline: false,
  whole: null,
};

const MOST_REMEMBERED = 500;

export class Regex {
  constructor(
    readonly search: Search,
    readonly hasStrayBackslash: boolean,
    /** The texts on which the system's matcher is sure to agree. */
    private readonly trusts: 'ascii' | 'utf8' | 'bytes',
  ) {}

  /** A stand-in calls this on a text before it searches it. */
  vet(io: Io, text: string): void {
    if (!io.host.isStandIn || this.trusts === 'bytes') return;
    if (!(this.trusts === 'utf8' ? isValidUtf8(text) : isAscii(text))) io.host.doubt();
  }
}

function compile(io: Io, patterns: readonly string[], style: RegexStyle): Regex {
  const { syntax, ignoreCase, multiline, whole } = style;
  const rewritten = patterns.map((pattern) =>
    syntax === 'fixed'
      ? rewriteAsEre(escapeEre(pattern), true)
      : rewriteAsEre(pattern, syntax === 'extended'),
  );
  const source = rewritten.map((each) => each.source).join('|');
  const utf8 = io.isUtf8();
  const search = new Search(source, {
    ignoreCase,
    utf8,
    newline: multiline,
    whole: whole ?? undefined,
  });
  if (!search.isSettled || rewritten.some((each) => !each.isPortable)) io.host.doubt();
  const isOwn = io.hasOwnLocale('LC_CTYPE') && io.hasOwnLocale('LC_COLLATE');
  // Other locales have their own order for ranges, and their own pairs of cases.
  const hasRange = source.includes('[') && /\[.*[^[^]-[^\]]/s.test(source.replaceAll('0-9', ''));
  if (hasRange ? !isOwn || ignoreCase : ignoreCase && !isOwn) io.host.doubt();
  const usesClasses = ignoreCase || whole === 'words' || /\[:|\\[wWsSb<>]/.test(source);
  if (!isAscii(source) && (!isOwn || usesClasses || source.includes('[') || !isValidUtf8(source)))
    io.host.doubt();
  const trusts = !isOwn || (utf8 && (usesClasses || hasRange)) ? 'ascii' : utf8 ? 'utf8' : 'bytes';
  return new Regex(
    search,
    rewritten.some((each) => each.hasStrayBackslash),
    trusts,
  );
}

/** One expression that matches where any of the patterns does. They must not hold back-references unless alone. */
export function compileRegex(io: Io, patterns: readonly string[], style: RegexStyle): Regex {
  const { regexes } = io.host;
  const key = `${style.syntax} ${style.ignoreCase} ${style.multiline} ${style.whole} ${io.localeKey()} ${patterns.join('\0')}`;
  try {
    const regex = regexes.get(key) ?? compile(io, patterns, style);
    if (regexes.size >= MOST_REMEMBERED) regexes.clear();
    regexes.set(key, regex);
    return regex;
  } catch (error) {
    if (error instanceof EreError) fatal(error.message);
    throw error;
  }
}
