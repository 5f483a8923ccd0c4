import { escapeGlob, type Glob } from '../../../lang/pattern/glob.ts';
import type { Word } from '../../../lang/syntax/words.ts';
import type { Text } from '../../expand/piece.ts';
import { Matching } from '../../state/modes.ts';
import type { Compiler } from '../compiler.ts';
import { compileWord, escapedText } from './words.ts';

/** Which of the shell's settings a kind of pattern heeds, and which it forces. */
export const PatternUse = {
  strip: { heeds: Matching.Extglob | Matching.Utf8, forces: 0 },
  match: { heeds: Matching.Extglob | Matching.IgnoreCase | Matching.Utf8, forces: 0 },
  cond: { heeds: Matching.IgnoreCase | Matching.Utf8, forces: Matching.Extglob },
} as const;
export type PatternUse = (typeof PatternUse)[keyof typeof PatternUse];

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
    return glob !== null && this.matching === this.c.shell.modes.matching ? glob : this.compile();
  }

  private compile(): Glob {
    this.text = this.expand();
    this.matching = this.c.shell.modes.matching;
    const glob = this.c.shell.caches.patterns.glob(
      this.text,
      (this.matching & this.use.heeds) | this.use.forces,
    );
    if (this.isConstant) this.glob = glob;
    return glob;
  }
}
