import defer * as ere from '../../lang/pattern/ere.ts';
import { compileGlob, type Glob, type GlobOptions } from '../../lang/pattern/glob.ts';
import { Matching } from '../state/modes.ts';
import { ShellError } from '../value/errors.ts';
import { TextCache } from '../value/text-cache.ts';

export function globOptions(matching: number): GlobOptions {
  return {
    extglob: (matching & Matching.Extglob) !== 0,
    ignoreCase: (matching & Matching.IgnoreCase) !== 0,
    utf8: (matching & Matching.Utf8) !== 0,
  };
}

/** Compiled patterns, for each combination of Matching bits. */
export class PatternCache {
  private readonly globs: (TextCache<Glob> | undefined)[] = [];
  private readonly regexes: (TextCache<ere.Ere> | undefined)[] = [];

  glob(text: string, matching: number): Glob {
    this.globs[matching] ??= new TextCache();
    const cache = this.globs[matching];
    return cache.get(text) ?? cache.keep(text, compileGlob(text, globOptions(matching)));
  }

  regex(text: string, matching: number): ere.Ere {
    this.regexes[matching] ??= new TextCache();
    const cache = this.regexes[matching];
    try {
      return cache.get(text) ?? cache.keep(text, ere.compileEre(text, globOptions(matching)));
    } catch (error) {
      if (!(error instanceof ere.EreError)) throw error;
      throw new ShellError(`${text}: invalid regular expression: ${error.message}`, { status: 2 });
    }
  }
}
