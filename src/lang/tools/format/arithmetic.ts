import type { Arith, WordPart } from '../../syntax/words.ts';
import type { Source } from '../../text/source.ts';
import type { Printer } from './printer.ts';

const token = /[\w#@]+|\+\+|--|\*\*|&&|\|\||<<=?|>>=?|[-+*/%&|^<>=!]=?|\s+|[^]/g;
const operator = /^[-+*/%&|^<>=!~?:,()]/;

export function printArith(p: Printer, opener: string, expr: Arith, closer: string): void {
  const spaced = spacedArith(p, expr);
  p.write(opener);
  if (spaced === null) p.copy(expr);
  else p.write(spaced);
  p.write(closer);
}

/** The expression with blanks around its binary operators, or null if it is not plainly one. */
export function spacedArith(p: Printer, expr: Arith): string | null {
  if (p.layout.breaksLine(expr.start, expr.end)) return null;
  if (!hasFixedTokens(expr)) return p.source.slice(expr).replace(/^[ \t]+|(?<!\\)[ \t]+$/g, '');
  const tokens = tokensOf(p.source, expr);
  if (tokens === null) return null;
  let text = '';
  let wantsOperand = true;
  for (const next of tokens) {
    const isStep = next === '++' || next === '--';
    if (!operator.test(next) || next === '(') {
      if (!wantsOperand) return null;
      wantsOperand = next === '(';
      text += next;
    } else if (wantsOperand) {
      if (!isStep && !/^[-+!~]$/.test(next)) return null;
      text += text.endsWith(next[0]) && next !== '!' ? ` ${next}` : next;
    } else if (isStep || next === ')') text += next;
    else {
      text += next === ',' ? ', ' : ` ${next} `;
      wantsOperand = true;
    }
  }
  return wantsOperand && text !== '' ? null : text;
}

function isUnsignedNumber(part: WordPart): boolean {
  return (
    part.kind === 'param' &&
    (part.prefix === '#' || (part.op === null && part.prefix === '' && /^[#?$]$/.test(part.name)))
  );
}

/**
 * Arithmetic is expanded before it is cut into tokens. An expansion may hold a sign or half of an
 * operator, so the blanks in an expression that has one are part of its meaning.
 */
export function hasFixedTokens({ parts }: Arith): boolean {
  return parts.every((part) => part.kind === 'literal' || isUnsignedNumber(part));
}

/** Operators and operands. An operand is all that is written together, with its subscript. */
export function tokensOf(source: Source, expr: Arith): string[] | null {
  const pieces = expr.parts.flatMap((part) =>
    part.kind === 'literal' ? (part.text.match(token) ?? []) : [source.slice(part)],
  );
  const tokens: string[] = [];
  let depth = 0;
  let joins = false;
  for (const piece of pieces) {
    const isOperand: boolean = depth > 0 || !(operator.test(piece) || /^\s/.test(piece));
    if (piece === '[') depth++;
    else if (piece === ']') depth--;
    if (isOperand && joins) tokens[tokens.length - 1] += piece;
    else if (!/^\s/.test(piece)) tokens.push(piece);
    joins = isOperand;
  }
  return depth === 0 ? tokens : null;
}
