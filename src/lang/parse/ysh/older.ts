/** Spellings from earlier versions of YSH. They work in YSH itself, and mean nothing in OSH. */

import type { CompareOp, ExprSub, Splice } from '../../syntax/ysh.ts';
import type { Scanner } from '../scanner.ts';
import { parseCall } from './expressions.ts';
import { Tokens } from './tokens.ts';

export function allowsOlderSpellings(s: Scanner): boolean {
  return s.options.parse_at_all;
}

export function olderComparison(s: Scanner, token: string): CompareOp | null {
  if (token !== '==' && token !== '!=') return null;
  return allowsOlderSpellings(s) ? `${token}=` : null;
}

/** After `<<`: triple quotes that end their line make it `<<<`. */
export function isOlderHereString(s: Scanner): boolean {
  return s.options.parse_triple_quote && s.match(/[ \t]*('''|""")[ \t\r]*\n/y) !== null;
}

/** `$len(x)` or `@split(x)` */
export function acceptOlderCall(s: Scanner): ExprSub | Splice | null {
  const start = s.pos;
  const opening = allowsOlderSpellings(s) ? s.match(/[$@][A-Za-z_]\w*\(/y) : null;
  if (opening === null) return null;
  s.take(1, 'operator');
  const t = new Tokens(s);
  const expr = parseCall(t, t.name(), start + 1);
  return { kind: opening[0] === '$' ? 'expr-sub' : 'splice', start, end: t.end, expr };
}
