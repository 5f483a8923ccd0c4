import type { Param, ParamOp, Word } from '../../lang/syntax/words.ts';
import { isValidUtf8 } from '../../lang/text/utf8.ts';
import { lengthOf } from '../expand/characters.ts';
import { convertCase, substring } from '../expand/string-ops.ts';
import { indexParts } from '../interpreter/arith/subscripts.ts';
import { compileOperation } from '../interpreter/words/param-ops.ts';
import { isList } from '../interpreter/words/param-values.ts';
import { Assumption } from '../state/assumptions.ts';
import { isName } from '../state/cell.ts';
import type { ShellArray } from '../value/shell-array.ts';
import { arithValue } from './arith.ts';
import { type Attempt, type Operand, unsupported, type Variable } from './attempt.ts';
import { live, membersOf } from './members.ts';
import { stripped } from './patterns.ts';
import { variableNamed } from './support.ts';
import { arrayIn, asString, Element, holdsAssoc, storedIn } from './variables.ts';
import { partsValue, wordValue } from './words.ts';

export function elementOf(a: Attempt, name: string, subscript: Word): Element {
  if (subscript.parts.length === 0) unsupported();
  const index = (): string => arithValue(a, indexParts(a.c, subscript));
  return new Element(a, a.variable(name), () => partsValue(a, subscript.parts), index);
}

/** The parameter's value, which may still be undefined. */
function lookUp(a: Attempt, param: Param): Operand {
  const { name, subscript } = param;
  if (param.prefix === '!') {
    if (isName(name) && a.variable(name).isFound) unsupported();
    const target = asString(a, required(a, { ...param, prefix: '' }, false));
    return scalarIn(a, a.variableAt(a.defined(a.emit.call(variableNamed, 'shell', target))));
  }
  if (name === '#')
    return { js: a.let(`${live.params.args}.length - ${live.params.shifted}`), type: 'number' };
  if (name === '?') return { js: a.let(live.status.last), type: 'number' };
  if (/^[1-9]\d{0,5}$/.test(name)) {
    const at = a.let(`${live.params.shifted} + ${Number(name) - 1}`);
    return {
      js: a.let(`${at} < ${live.params.args}.length ? ${live.params.args}[${at}] : undefined`),
      type: 'string',
    };
  }
  if (!isName(name) || typeof subscript === 'string') unsupported();
  if (subscript !== null) return { js: elementOf(a, name, subscript).read(), type: 'scalar' };
  return scalarIn(a, a.variable(name));
}

function scalarIn(a: Attempt, variable: Variable): Operand {
  const pending = a.pendingIn(variable);
  if (pending !== undefined) return pending;
  const js = storedIn(a, variable);
  a.require(`typeof ${js} === 'string' || typeof ${js} === 'number' || ${js} === undefined`);
  return { js, type: 'scalar' };
}

/** With `emptyIfUnset`, an unset parameter is empty unless `set -u` objects. */
function required(a: Attempt, param: Param, emptyIfUnset: boolean): Operand {
  const value = lookUp(a, param);
  if (value.type === 'number') return value;
  const remedy =
    emptyIfUnset && !a.assumes(Assumption.StrictNameref)
      ? `{ if (${live.options.nounset}) ${a.giveUp} ${value.js} = ''; }`
      : a.giveUp;
  if (value.js.startsWith('v')) a.line(`if (${value.js} === undefined) ${remedy}`);
  return value;
}

function withDefault(a: Attempt, param: Param, op: Extract<ParamOp, { kind: 'test' }>): Operand {
  const { js } = lookUp(a, param);
  const result = a.let(op.op === '+' ? "''" : js);
  const isWanting = `(${js} === undefined${op.colon ? ` || ${js} === ''` : ''})`;
  if (op.op === '=' || op.op === '?') a.require(`!${isWanting}`);
  else
    a.line(
      `if (${op.op === '+' ? '!' : ''}${isWanting}) ${a.branch(result, () => wordValue(a, op.word).js)}`,
    );
  return { js: result, type: 'scalar' };
}

/** With strict_word_eval, only valid UTF-8 has characters to count. */
function countable(a: Attempt, text: string): string {
  if (a.assumes(Assumption.StrictWordEval)) a.require(a.emit.call(isValidUtf8, text));
  return text;
}

function lengthValue(a: Attempt, param: Param): string {
  if (!isList(param))
    return a.emit.call(lengthOf, countable(a, asString(a, required(a, param, true))), 'locale');
  if (param.subscript === null) return `${live.params.args}.length - ${live.params.shifted}`;
  const variable = a.variable(param.name);
  return `${membersOf<ShellArray>(arrayIn(a, variable, holdsAssoc(variable))).size}`;
}

function isConstant(word: Word | null): boolean {
  return word === null || word.parts.every((part) => 'text' in part && !part.text.startsWith('~'));
}

function operate(a: Attempt, text: string, op: ParamOp): string {
  const { emit } = a;
  if (op.kind === 'strip') return stripped(a, text, op.op, op.pattern);
  if (op.kind === 'case' && op.pattern.parts.length === 0) {
    return emit.call(convertCase, text, emit.constant(op.op), 'null', live.locale.utf8);
  }
  if (op.kind === 'replace' && isConstant(op.pattern) && isConstant(op.replacement)) {
    return `${emit.constant(compileOperation(a.c, op))}()(${text})`;
  }
  if (op.kind !== 'slice') return unsupported();
  const offset = arithValue(a, op.offset.parts);
  const length = op.length === null ? 'null' : arithValue(a, op.length.parts);
  if (op.length !== null) a.require(`${length} >= 0`);
  // What computing the length assigns must not take effect if the offset lies outside the text.
  if (op.length !== null && Number.isNaN(Number(length)))
    a.require(`Math.abs(${offset}) <= ${emit.call(lengthOf, text, 'locale')}`);
  return emit.call(substring, countable(a, text), offset, length, 'locale');
}

export function paramValue(a: Attempt, param: Param): Operand {
  const { op, prefix } = param;
  if (prefix === '#' && op === null) return { js: a.let(lengthValue(a, param)), type: 'number' };
  if (prefix === '#' || isList(param)) unsupported();
  if (op === null) return required(a, param, true);
  if (op.kind === 'test') return withDefault(a, param, op);
  return { js: a.let(operate(a, asString(a, required(a, param, false)), op)), type: 'string' };
}
