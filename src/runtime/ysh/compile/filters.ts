/** Tagged strings, and a substitution with a filter or a format, such as `${x|html}`. */

import { breakingOut, escapers } from '../../../lang/data/escapers.ts';
import type { Param, WordPart } from '../../../lang/syntax/words.ts';
import { Mode } from '../../expand/piece.ts';
import { compileParts } from '../../interpreter/words/pieces.ts';
import { Attr, isName } from '../../state/cell.ts';
import { isInt, stringify } from '../../value/convert.ts';
import { didYouMean, exprError } from '../../value/expr-error.ts';
import { valueEncoder } from '../../value/json.ts';
import { Entity, Float, type Value } from '../../value/value.ts';
import { withCodecErrors } from '../functions/text.ts';
import { compileExpr, type Evaluate } from './expressions.ts';
import { formatted, quickFormat } from './formats.ts';
import type { Unit } from './unit.ts';

/** Undefined if the language has nothing better for the value than its text. */
type Literal = (value: Value, escape: (value: Value) => string) => string | undefined;

const sqlLiteral: Literal = (value, escape) => {
  if (value === null || typeof value === 'boolean') return `${value}`.toUpperCase();
  if (Array.isArray(value)) return value.map(escape).join(', ');
  if (!isInt(value) && !(value instanceof Float && Number.isFinite(value.value))) return undefined;
  // After another minus sign, a bare one would start a comment.
  return stringify(value).replace(/^-.*/, '($&)');
};

const literals = new Map<string, Literal>([
  ['json', (value) => withCodecErrors(() => valueEncoder({}).encode(value))],
  ['sh', (value, escape) => (Array.isArray(value) ? value.map(escape).join(' ') : undefined)],
  ['sql', sqlLiteral],
]);

/** `$x` and `$[x]` keep their type; any other substitution is text. */
function compileValue(unit: Unit, part: WordPart): Evaluate {
  if (part.kind === 'expr-sub' && part.format === undefined) return compileExpr(unit, part.expr);
  const { text } = compileParts(unit.compiler, [part], Mode.Quoted);
  if (part.kind !== 'param' || part.op !== null || part.subscript !== null) return text;
  if (part.prefix !== '' || !/^[A-Za-z_]/.test(part.name)) return text;
  const variable = unit.variable(part.name);
  return () => {
    const cell = variable.find(unit.ysh.frame);
    return (cell.flags & Attr.Typed) !== 0 ? (cell.value as Value) : text();
  };
}

/** One substitution, written as a literal of another language. `before` is the fixed text so far. */
export function compileEscaped(
  unit: Unit,
  part: WordPart,
  language: string,
  before = '',
): () => string {
  const site = unit.site(part);
  const [escapeText, spellData] = [escapers.get(language), literals.get(language)];
  const escape = (value: Value): string => {
    if (escapeText === undefined) {
      const known = [...escapers.keys()];
      const hint = didYouMean(language, known) ?? `the filters are ${known.join(', ')}`;
      throw exprError(`there is no filter '${language}'`, site, hint);
    }
    const isData = typeof value !== 'string' && !(value instanceof Entity);
    return (isData ? spellData?.(value, escape) : undefined) ?? escapeText(stringify(value, site));
  };
  const evaluate = compileValue(unit, part);
  const unsafe = breakingOut(language, before);
  return () => {
    const literal = escape(evaluate());
    if (unsafe?.test(literal) !== true) return literal;
    const hint = `remove the quotes around it, since ${language} writes its own`;
    throw exprError('this value would break out of the quotes that it stands in', site, hint);
  };
}

export function isPlainParam({ name, prefix, subscript, op }: Param): boolean {
  return isName(name) && prefix === '' && subscript === null && op === null;
}

export function compileFormattedParam(unit: Unit, node: Param): () => string {
  const { op } = node;
  const plain = { ...node, op: null };
  if (op?.kind === 'filter') return compileEscaped(unit, plain, op.name);
  const { text } = compileParts(unit.compiler, [plain], Mode.Quoted);
  if (op?.kind !== 'format') return text;
  const variable = isPlainParam(plain) ? unit.variable(node.name) : null;
  const { ysh } = unit;
  const site = unit.site(node);
  const quickly = quickFormat(op.spec);
  return () => {
    const value = variable?.find(ysh.frame).value;
    return quickly(value) ?? formatted(ysh.shell, op.spec, text(), value, site);
  };
}
