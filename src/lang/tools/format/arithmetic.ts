import type { Arith } from '../../syntax/words.ts';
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
  const tokens = tokensOf(p, expr);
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

/** Operators and operands. An operand is all that is written together, with its subscript. */
function tokensOf(p: Printer, expr: Arith): string[] | null {
  if (p.layout.breaksLine(expr.start, expr.end)) return null;
  const pieces = expr.parts.flatMap((part) =>
    part.kind === 'literal' ? (part.text.match(token) ?? []) : [p.source.slice(part)],
  );
  const tokens: string[] = [];
  let depth = 0;
  let joins = false;
  for (const [index, piece] of pieces.entries()) {
    // In `a$op=1`, the variable may hold the first half of an operator.
    if (joins && depth === 0 && piece[0] === '$' && pieces[index + 1] === '=') return null;
    const isOperand: boolean = depth > 0 || !(operator.test(piece) || /^\s/.test(piece));
    if (piece === '[') depth++;
    else if (piece === ']') depth--;
    if (isOperand && joins) tokens[tokens.length - 1] += piece;
    else if (!/^\s/.test(piece)) tokens.push(piece);
    joins = isOperand;
  }
  return depth === 0 ? tokens : null;
}
