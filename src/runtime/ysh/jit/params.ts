/** `$x`, and the forms of `${x…}` that scripts in the shell's style use in their loops. */

import { formatInt } from '../../../lang/data/numbers.ts';
import type { Arith, Param, ParamOp, Word } from '../../../lang/syntax/words.ts';
import { measure } from '../../interpreter/words/param-lengths.ts';
import { compileOperation } from '../../interpreter/words/param-ops.ts';
import { checked, mayBeBuiltin, whenUnset } from '../../interpreter/words/param-values.ts';
import { type Term, textTerm } from '../../jit/emitter.ts';
import { live } from '../../jit/members.ts';
import { isName } from '../../state/cell.ts';
import { isPlainParam } from '../compile/filters.ts';
import { formatted, quickFormat } from '../compile/formats.ts';
import { compileSubstitution } from '../compile/substitutions.ts';
import type { Emitter } from './emitter.ts';
import { joinedText } from './expressions.ts';
import { isFixed, stripped } from './patterns.ts';
import type { JitScope } from './scopes.ts';

/** `otherwise` is for what is neither a string nor a number, and finds that in `value`. */
export function scalarTerm(emit: Emitter, value: string, js: string, otherwise: string): Term {
  const spelled = (number: string): string =>
    `(typeof (${value} = ${js}) === 'string' ? ${value} : typeof ${value} === 'number' ? ${number} : ${otherwise})`;
  return { scalar: spelled(value), text: () => spelled(emit.call(formatInt, value)) };
}

/** Leaves what the variable holds in `value`. If it is unset, this gives `unset`. */
function variableTerm(scope: JitScope, param: Param, value: string, unset: string): Term {
  const { emit, unit } = scope;
  const [compiler, node] = [emit.constant(unit.compiler), emit.constant(param)];
  const scalar = emit.call(checked, compiler, node, value, 'false');
  const otherwise = `${live.vars.textOf}(${scalar}) ?? ${unset}`;
  return scalarTerm(emit, value, scope.stored(param.name), otherwise);
}

function isNumber(operand: Arith | null): boolean {
  const isDigits = (part: Arith['parts'][number]): boolean =>
    part.kind === 'literal' && /^[- \d]*$/.test(part.text);
  return operand === null || operand.parts.every(isDigits);
}

/** Gives code for what the operator makes of the atom `text`, or null if that takes a frame. */
function operated(scope: JitScope, op: ParamOp, text: string): string | null {
  const { emit, unit } = scope;
  const areFixed = (...words: (Word | null)[]): boolean =>
    words.every((word) => word === null || isFixed(word));
  let needsFrame: boolean;
  if (op.kind === 'strip' || op.kind === 'case') needsFrame = !areFixed(op.pattern);
  else if (op.kind === 'replace') needsFrame = !areFixed(op.pattern, op.replacement);
  else if (op.kind === 'slice') needsFrame = !isNumber(op.offset) || !isNumber(op.length);
  else return null;
  if (needsFrame && !scope.hasFrame) return null;
  const quickly = op.kind === 'strip' ? stripped(emit, op.op, op.pattern, text) : null;
  return quickly ?? `${emit.call(compileOperation(unit.compiler, op))}(${text})`;
}

/** `${x:-word}` and `${x:+word}`, with or without the colon. `found` gives the text or undefined. */
function withFallback(
  scope: JitScope,
  { op, colon, word }: Extract<ParamOp, { kind: 'test' }>,
  found: string,
): string | null {
  // Whether these are special depends on the quotes around the whole.
  const isPlain = word.parts.every((part) => part.kind !== 'literal' || !/[~*?[(]/.test(part.text));
  const fallback = isPlain && (op === '-' || op === '+') ? joinedText(scope, word.parts) : null;
  if (fallback === null) return null;
  const [text, first] = scope.emit.held(found);
  const isWanting = `${first} === undefined${colon ? ` || ${text} === ''` : ''}`;
  return `(${isWanting} ? ${op === '-' ? `${fallback} : ${text}` : `'' : ${fallback}`})`;
}

function formattedText(scope: JitScope, param: Param, spec: string): string | null {
  const { emit, unit } = scope;
  const bare = { ...param, op: null };
  const plain = joinedText(scope, [bare]);
  if (plain === null) return null;
  const value = emit.local();
  const stored = `${value} = ${isPlainParam(bare) ? scope.stored(param.name) : 'undefined'}`;
  const site = emit.constant(unit.site(param));
  const general = emit.call(formatted, 'shell', emit.constant(spec), plain, value, site);
  return `(${emit.call(quickFormat(spec), stored)} ?? ${general})`;
}

/** Null for a form that only the core can expand. */
export function paramTerm(scope: JitScope, param: Param): Term | null {
  const { emit, unit } = scope;
  const { name, prefix, subscript, op } = param;
  const asTerm = (js: string | null): Term | null => (js === null ? null : textTerm(js));
  if (subscript !== null || prefix === '!') return null;
  if (op?.kind === 'format') return asTerm(formattedText(scope, param, op.spec));
  // `$1` and its like belong to no frame.
  if (/^\d+$/.test(name) && op === null)
    return textTerm(emit.call(compileSubstitution(unit, param)));
  if (!isName(name) || mayBeBuiltin(unit.compiler.shell, name)) return null;
  const value = emit.local();
  const unset = emit.call(whenUnset, emit.constant(unit.compiler), emit.constant(param));
  if (op === null) {
    const term = variableTerm(scope, param, value, unset);
    if (prefix === '') return term;
    const length = emit.call(measure, 'shell', term.text(), value);
    return { scalar: length, text: () => emit.call(formatInt, length) };
  }
  if (prefix !== '') return null;
  const found = variableTerm(scope, param, value, 'undefined').text();
  if (op.kind === 'test') return asTerm(withFallback(scope, op, found));
  const [text, first] = emit.held(found);
  const result = operated(scope, op, text);
  return asTerm(result && `(${first} === undefined ? ${unset} : ${result})`);
}
