import { TextCursors } from '../value/text-cursors.ts';
import defer * as collation from './collation.ts';
import { type Rules, Rule } from './subshell-rules.ts';
import type { Variables } from './variables.ts';

export const localeVariables = ['LC_ALL', 'LC_CTYPE', 'LC_COLLATE', 'LANG'];

/** What LC_ALL, LC_CTYPE, LC_COLLATE and LANG say about characters and their order. */
export class Locale {
  utf8 = false;
  /** YSH's strings are UTF-8 whatever the environment says. */
  alwaysUtf8 = false;
  readonly cursors = new TextCursors();
  private collating = 'C';
  private order: ((a: string, b: string) => number) | null = null;

  static readonly rules: Rules<Locale, 'collating' | 'order' | 'vars'> = {
    // A locale that is not installed leaves this as it was, so the variables alone do not decide it.
    utf8: Rule.Restored,
    alwaysUtf8: Rule.ForksFirst,
    cursors: Rule.Derived,
    collating: Rule.Derived,
    order: Rule.Derived,
    vars: Rule.Fixed,
  };

  constructor(private readonly vars: Variables) {}

  /** As with `setlocale`, naming a locale that does not exist changes nothing. */
  update(): void {
    const characters = this.nameFor('LC_CTYPE');
    if (this.alwaysUtf8 || /utf-?8/i.test(characters)) this.utf8 = true;
    else if (this.utf8)
      this.utf8 = !/^(C|POSIX)$/.test(characters) && !collation.isInstalled(characters);
    this.collating = this.nameFor('LC_COLLATE');
    this.order = null;
  }

  readonly compare = (a: string, b: string): number => {
    this.order ??= /^(C|POSIX)(\.|$)/.test(this.collating)
      ? compareBytes
      : (collation.orderOf(this.collating) ?? compareBytes);
    return this.order(a, b);
  };

  private nameFor(category: string): string {
    return this.vars.get('LC_ALL') || this.vars.get(category) || this.vars.get('LANG') || 'C';
  }
}

export function compareBytes(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
