/** List and Dict literals, and comprehensions. */

import type { Comprehension, DictEntry, Expr } from '../../syntax/ysh.ts';
import { parseExpr, parseTuple } from './expressions.ts';
import { acceptString } from './strings.ts';
import type { Tokens } from './tokens.ts';

type Clauses = Pick<Comprehension, 'names' | 'iterable' | 'condition'>;

export function parseListLiteral(t: Tokens): Expr {
  const { start } = t;
  const items: Expr[] = [];
  const clauses = parseItems(t, '[]', items, parseExpr);
  if (clauses === null) return { kind: 'list-literal', start, end: t.end, items };
  return { kind: 'comprehension', start, end: t.end, item: items[0], ...clauses };
}

export function parseDictLiteral(t: Tokens): Expr {
  const { start } = t;
  const entries: DictEntry[] = [];
  const clauses = parseItems(t, '{}', entries, parseEntry);
  if (clauses === null) return { kind: 'dict-literal', start, end: t.end, entries };
  return { kind: 'comprehension', start, end: t.end, item: entries[0], ...clauses };
}

/** Fills `items`, and gives the clauses that follow the only one, if there are any. */
function parseItems<T>(
  t: Tokens,
  [opener, closer]: string,
  items: T[],
  parse: (t: Tokens) => T,
): Clauses | null {
  // In a Dict, `for` may also be a key.
  const seesLoop = (): boolean => t.peek() === 'for' && t.s.match(/for\s*:/y) === null;
  return t.enclosed(opener, closer, () => {
    while (t.peek() !== closer) {
      items.push(parse(t));
      if (items.length === 1 && seesLoop()) return parseClauses(t);
      if (!t.accept(',') && !t.atNewEntry) break;
    }
    return null;
  });
}

function parseClauses(t: Tokens): Clauses {
  t.take();
  const names = [t.name()];
  while (names.length < 3 && t.accept(',')) names.push(t.name());
  t.expect('in');
  if (t.peek() !== '(') {
    throw t.s.unexpected("'('", 'as in a loop, write: for item in (list)', t.peek());
  }
  const iterable = t.enclosed('(', ')', () => parseTuple(t));
  return { names, iterable, condition: t.accept('if') ? parseExpr(t) : null };
}

function parseEntry(t: Tokens): DictEntry {
  const { s, start } = t;
  let key: Expr | null = t.sees('[') ? t.enclosed('[', ']', () => parseTuple(t)) : null;
  key ??= acceptString(s, 'expression');
  if (key === null) {
    const name = t.word('property');
    key = { kind: 'single-quoted', start, end: name.end, text: name.name };
    if (t.peek() !== ':') return { kind: 'dict-entry', start, end: name.end, key, value: name };
  }
  t.expect(':');
  const value = parseExpr(t);
  return { kind: 'dict-entry', start, end: t.end, key, value };
}
