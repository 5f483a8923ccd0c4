import type { Arith } from '../../syntax/words.ts';
import type { Rewrite } from './rewrite.ts';

const comparisons: Record<string, string | undefined> = {
  '==': '===',
  '!=': '!==',
  '<': '<',
  '>': '>',
  '<=': '<=',
  '>=': '>=',
};

/**
 * The same sum as a YSH expression, if it has only integers and variables that surely hold them.
 * As a `condition`, it must be one comparison.
 */
export function expressionOf(r: Rewrite, expr: Arith, as: 'value' | 'condition'): string | null {
  const text = r.subject
    .text(expr)
    .replace(/\$\{(\w+)\}|\$(?=[A-Za-z_])/g, '$1')
    .trim();
  const tokens = text.match(/\w+|[<>=!]=|\+\+|--|\*\*|\s+|[^]/g) ?? [];
  const translated = tokens.map((token, at) => {
    if (/^(\s+|[-+*()]|0|[1-9]\d{0,8})$/.test(token) || r.plan.variables.isNumber(token))
      return token;
    // Division by a constant cannot fail, as the two languages would in different ways.
    if (/^[/%]$/.test(token) && /^\s*[1-9]/.test(tokens.slice(at + 1).join('')))
      return token === '/' ? '//' : token;
    return as === 'condition' ? comparisons[token] : undefined;
  });
  const compares = tokens.filter((token) => comparisons[token] !== undefined).length;
  const isWhole =
    /[\w)]$/.test(text) && !/[\w)]\s+[\w(]/.test(text) && compares === (as === 'value' ? 0 : 1);
  return isWhole && !translated.includes(undefined) ? translated.join('') : null;
}
