/** How the items of `$@`, `${a[*]}` and their like become fields, or one string. */

import type { Param } from '../../../lang/syntax/words.ts';
import { Mode } from '../../expand/piece.ts';
import type { Sink } from '../../expand/sink.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import { isStar } from './param-values.ts';

/** The rule is that `*` joins with IFS and `@` with a space. These are bash's exceptions to it. */
function joinsWithIfs(c: Compiler, { name, op }: Param, star: boolean, mode: Mode): boolean {
  const kind = op?.kind ?? 'test';
  const rebuildsList = kind === 'strip' || kind === 'transform';
  if (!star) return c.inValue && kind !== 'test' && (rebuildsList || mode === Mode.Quoted);
  return !c.inHereDoc || !(rebuildsList || kind === 'slice' || (kind === 'test' && name === '*'));
}

export class ListExpansion {
  readonly star: boolean;
  private readonly shell: Shell;
  private readonly usesIfs: boolean;
  private readonly isInOperand: boolean;

  constructor(
    c: Compiler,
    param: Param,
    private readonly mode: Mode,
  ) {
    this.shell = c.shell;
    this.isInOperand = c.inOperand;
    this.star = isStar(param) || (param.op?.kind === 'names' && param.op.join === '*');
    this.usesIfs = joinsWithIfs(c, param, this.star, mode);
  }

  join(items: readonly string[]): string {
    const joiner = this.usesIfs ? this.shell.splitter().joiner : ' ';
    return items.join(this.star ? joiner : joiner || ' ');
  }

  send(sink: Sink, items: readonly string[]): void {
    const isQuoted = this.mode === Mode.Quoted;
    if (this.star && isQuoted) sink.quoted(this.join(items));
    else if (this.isInOperand && !this.star && !isQuoted && this.staysJoined(items))
      sink.quoted(items.join(' '));
    else sink.list(items, isQuoted, this.star);
  }

  /** In `${x-$@}` bash joins the items with spaces, and only a space in IFS parts them again. */
  private staysJoined(items: readonly string[]): boolean {
    const { ifs = ' ' } = this.shell.splitter();
    return (
      items.length > 1 && ifs !== '' && !ifs.includes(' ') && !this.shell.options.simple_word_eval
    );
  }
}
