import { compileGlob, escapeGlob, type Glob, type GlobOptions } from '../../../lang/pattern/glob.ts';
import type { Word } from '../../../lang/syntax/words.ts';
import type { Compiler } from '../compiler.ts';
import type { Text } from './pieces.ts';
import { TextCache } from '../../value/text-cache.ts';
import { compileWord, escapedText } from './words.ts';

/** What a pattern's meaning depends on, beside its text. */
export enum Matching {
  Extglob = 1,
  IgnoreCase = 2,
  Utf8 = 4,
}

/** Which of the shell's settings a kind of pattern heeds, and which it forces. */
export const PatternUse = {
  strip: { heeds: Matching.Extglob | Matching.Utf8, forces: 0 },
  match: { heeds: Matching.Extglob | Matching.IgnoreCase | Matching.Utf8, forces: 0 },
  cond: { heeds: Matching.IgnoreCase | Matching.Utf8, forces: Matching.Extglob },
} as const;
export type PatternUse = (typeof PatternUse)[keyof typeof PatternUse];

const globs: (TextCache<Glob> | undefined)[] = [];

export function globOptions(matching: number): GlobOptions {
  return {
    extglob: (matching & Matching.Extglob) !== 0,
    ignoreCase: (matching & Matching.IgnoreCase) !== 0,
    utf8: (matching & Matching.Utf8) !== 0,
  };
}

export function globFor(text: string, matching: number): Glob {
  const cache = (globs[matching] ??= new TextCache());
  return cache.get(text) ?? cache.keep(text, compileGlob(text, globOptions(matching)));
}

/** A pattern in a program. It is compiled again only if its text or the settings change. */
export class Pattern {
  /** The text of the last `get`. */
  text = '';
  private readonly expand: Text;
  private readonly isConstant: boolean;
  private matching = -1;
  private glob: Glob | null = null;

  constructor(
    private readonly c: Compiler,
    word: Word,
    private readonly use: PatternUse,
  ) {
    const piece = compileWord(c, word);
    this.expand = escapedText(c, piece, escapeGlob);
    this.isConstant = piece.constant !== null;
  }

  get(): Glob {
    const { glob } = this;
    return glob !== null && this.matching === this.c.shell.matching ? glob : this.compile();
  }

  private compile(): Glob {
    this.text = this.expand();
    this.matching = this.c.shell.matching;
    const glob = globFor(this.text, (this.matching & this.use.heeds) | this.use.forces);
    if (this.isConstant) this.glob = glob;
    return glob;
  }
}
