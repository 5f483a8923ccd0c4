/** Brace expansion: `a{b,c}` and `{1..9}`. */

import type { WordPart } from '../syntax/words.ts';
import type { Span } from '../text/source.ts';
import type { Range } from './brace-range.ts';
import { parseRange } from './brace-range.ts';

export const MAX_BRACE_WORDS = 10_000_000;

const MAX_BRACE_DEPTH = 1000;

export class BraceLimitError extends Error {}

/** One unquoted character, or a part that brace expansion does not look into. */
type Item = string | WordPart;

type Factor =
  | { kind: 'fixed'; items: Item[] }
  | { kind: 'range'; range: Range }
  | { kind: 'choice'; branches: Factor[][] };

/** The first `}` outside inner braces that follows a `,` or `..`, and those commas. */
function findClose(items: Item[], open: number): { close: number; commas: number[] } | null {
  const commas: number[] = [];
  let dots = false;
  for (let at = open + 1, depth = 0; at < items.length; at++) {
    const item = items[at];
    if (item === '{') depth++;
    else if (item === '}' && depth > 0) depth--;
    else if (depth > MAX_BRACE_DEPTH) throw new BraceLimitError('braces are nested too deeply');
    else if (depth > 0) continue;
    else if (item === ',') commas.push(at);
    else if (item === '.') dots ||= items[at + 1] === '.' && items[at + 2] !== '}';
    else if (item === '}' && (dots || commas.length > 0)) return { close: at, commas };
  }
  return null;
}

function textOf(items: Item[]): string | null {
  return items.every((item) => typeof item === 'string') ? items.join('') : null;
}

function parseFactors(items: Item[]): Factor[] {
  const factors: Factor[] = [];
  let done = 0;
  const lastClose = items.lastIndexOf('}');
  for (let open = 0; (open = items.indexOf('{', open)) >= 0 && open < lastClose; open++) {
    // A leading {} is left alone for the sake of find and xargs.
    const found = open === done && items[open + 1] === '}' ? null : findClose(items, open);
    if (!found) continue;
    const { close, commas } = found;
    const inside = items.slice(open + 1, close);
    const range = parseRange(textOf(inside) ?? '');
    factors.push({ kind: 'fixed', items: items.slice(done, open) });
    if (range) factors.push({ kind: 'range', range });
    else if (inside.includes(',')) {
      const cuts = [...commas, close];
      const branches = [open, ...commas].map((at, i) => parseFactors(items.slice(at + 1, cuts[i])));
      factors.push({ kind: 'choice', branches });
    } else factors.push({ kind: 'fixed', items: items.slice(open, close + 1) });
    open = close;
    done = close + 1;
  }
  factors.push({ kind: 'fixed', items: items.slice(done) });
  return factors.filter((factor) => factor.kind !== 'fixed' || factor.items.length > 0);
}

function countWords(factors: Factor[]): number {
  let count = 1;
  for (const factor of factors) {
    if (factor.kind === 'range') count *= factor.range.count;
    if (factor.kind === 'choice') count *= factor.branches.reduce((n, b) => n + countWords(b), 0);
  }
  return count;
}

function parse(items: Item[]): Factor[] | null {
  const factors = parseFactors(items);
  if (factors.every((factor) => factor.kind === 'fixed')) return null;
  if (countWords(factors) > MAX_BRACE_WORDS) {
    throw new BraceLimitError(`brace expansion would make more than ${MAX_BRACE_WORDS} words`);
  }
  return factors;
}

/** How to make words of some type. */
interface Builder<T> {
  fromText(text: string): T;
  fromItems(items: Item[]): T;
  join(left: T, right: T): T;
}

function multiply<T>(factors: Factor[], builder: Builder<T>): T[] {
  const lists = factors.map((factor) => {
    if (factor.kind === 'fixed') return [builder.fromItems(factor.items)];
    if (factor.kind === 'choice') return factor.branches.flatMap((b) => multiply(b, builder));
    const words: T[] = [];
    for (let i = 0; i < factor.range.count; i++) words.push(builder.fromText(factor.range.at(i)));
    return words;
  });
  if (lists.length === 0) return [builder.fromItems([])];
  return lists.reduce((lefts, rights) => {
    const words: T[] = [];
    for (const left of lefts) for (const right of rights) words.push(builder.join(left, right));
    return words;
  });
}

/** Bash expands braces in the text of a word, so `{$a,b}c` mentions `$ac`. */
function joinParts(left: WordPart[], right: WordPart[]): WordPart[] {
  const [last, first] = [left.at(-1), right.at(0)];
  if (first?.kind !== 'literal' || !last) return [...left, ...right];
  const joint: WordPart[] = [last, first];
  if (last.kind === 'literal') joint.splice(0, 2, { ...last, text: last.text + first.text });
  else if (last.kind === 'param' && !last.braced && /^[A-Za-z_]/.test(last.name)) {
    const text = first.text.replace(/^\w+/, '');
    joint[0] = { ...last, name: last.name + first.text.slice(0, first.text.length - text.length) };
    joint.splice(1, 1, ...(text ? [{ ...first, text }] : []));
  }
  return [...left.slice(0, -1), ...joint, ...right.slice(1)];
}

function partsBuilder({ start, end }: Span): Builder<WordPart[]> {
  const literal = (text: string): WordPart => ({ kind: 'literal', text, start, end });
  return {
    // A range of letters can pass the backslash, which quote removal then drops.
    fromText: (text) => [
      text === '\\' ? { kind: 'single-quoted', text: '', start, end } : literal(text),
    ],
    fromItems(items) {
      const parts: WordPart[] = [];
      for (const item of items) {
        const last = parts.at(-1);
        if (typeof item !== 'string') parts.push(item);
        else if (last?.kind === 'literal') last.text += item;
        else parts.push(literal(item));
      }
      return parts;
    },
    join: joinParts,
  };
}

/** The words that `parts` stands for, or null if it has no braces to expand. */
export function expandBraces(parts: WordPart[]): WordPart[][] | null {
  const opener = parts.find((part) => part.kind === 'literal' && part.text.includes('{'));
  if (!opener) return null;
  const factors = parse(
    parts.flatMap((part): Item[] => (part.kind === 'literal' ? part.text.split('') : [part])),
  );
  return factors && multiply(factors, partsBuilder(opener));
}

/** The same for a word that is all unquoted text, at a fraction of the cost. */
export function expandBraceText(text: string): string[] | null {
  const factors = parse(text.split(''));
  const builder: Builder<string> = {
    fromText: (word) => word,
    fromItems: (items) => textOf(items) ?? '',
    join: (left, right) => left + right,
  };
  return factors && multiply(factors, builder);
}
